import { atPresent, type DelayedForm, DelayedValues, usedBy } from '../delays/delayed-values.ts';
import { Graph, type Node } from '../graph/graph.ts';
import { dependence } from '../graph/traverse.ts';
import { FieldError, InputError } from '../input-error.ts';
import type { FormulaModel } from '../model.ts';
import { TIME } from '../names.ts';
import { Draws } from '../noise/draws.ts';
import { inOrderOfUse } from '../start/order.ts';
import { type BuiltIn, callablesOf, INFIX_OPERATORS } from './built-ins.ts';
import { checkSize, type Declaration, fieldOf, readDeclarations } from './declarations.ts';
import type { Step } from './syntax.ts';
import { rememberedInputs, type View, Views } from './views.ts';

/** A model's formulas as one graph, with definitions and functions written out. It holds none of the model's values. */
export interface Expressions {
  readonly graph: Graph;
  /** By name, in the order of their indices: the variables, the parameters, then time. */
  readonly inputs: ReadonlyMap<string, Node>;
  /** In the order of the variables. */
  readonly equations: ReadonlyMap<string, Node>;
  /** What changes each variable: its equation, or for a map that less the variable. It keeps its delayed values. */
  readonly changes: ReadonlyMap<string, Node>;
  /** The variables whose equations are constraints. */
  readonly algebraic: ReadonlySet<string>;
  readonly aux: ReadonlyMap<string, Node>;
  /** The formulas of events, under `0.when` and `0.set.x`. */
  readonly events: ReadonlyMap<string, Node>;
  /** If any formula has a delay. `equations`, `aux` and `events` then have every delayed value at the present one. */
  readonly delayed?: DelayedForm;
  /** The formulas of the field `noise`, under `markov.z.0.1`. */
  readonly noise: ReadonlyMap<string, Node>;
  /** The formulas of the field `initial`, each after those that it uses. */
  readonly initial: ReadonlyMap<string, Node>;
  readonly volumes: ReadonlyMap<string, Node>;
  readonly draws: Pick<Draws, 'fresh' | 'constant'>;
  /** Whether any formula names the time. */
  readonly usesTime: boolean;
  /** Where each node was first written. */
  readonly origins: ReadonlyMap<Node, Origin>;
}

export interface Origin {
  readonly declaration: Declaration;
  readonly step: Step;
}

const MAX_CALL_DEPTH = 200;

export function lowerModel(model: FormulaModel): Expressions {
  const graph = new Graph();
  const variables = Object.keys(model.variables);
  const inputs = new Map(
    [...variables, ...Object.keys(model.parameters), TIME].map((name, i) => [name, graph.input(i)]),
  );
  const moving = [...variables, ...(model.events ?? []).flatMap(({ set }) => Object.keys(set))];
  const past = new DelayedValues(
    graph,
    inputs.get(TIME) as Node,
    moving.map((name) => inputs.get(name) as Node),
  );
  const views = new Views(model, graph, inputs);
  const draws = new Draws(graph, inputs, model);
  const onWiener = dependence((model.noise?.wiener ?? []).flatMap((name) => inputs.get(name) ?? []));
  const shift = (node: Node, lag: Node): Node => {
    if (onWiener(node) || onWiener(lag))
      throw new InputError('A Wiener term cannot be inside "delay". Delay a variable that it drives.');
    return past.shift(views.unassigned(node), views.unassigned(lag));
  };
  const callables = callablesOf(model, { shift }, () => draws.next());
  const lowering = new Lowering(graph, inputs, callables, views, draws);
  // They are inputs only in the model that a simulation steps.
  for (const name of model.noise?.wiener ?? []) if (!inputs.has(name)) lowering.values.set(name, graph.zero);
  const history = new Map<string, Node>();
  const outputs = {
    equations: new Map<string, Node>(),
    aux: new Map<string, Node>(),
    events: new Map<string, Node>(),
    noise: new Map<string, Node>(),
    initial: new Map<string, Node>(),
    volumes: new Map<string, Node>(),
  };
  for (const declaration of readDeclarations(model)) {
    const { section, name } = declaration;
    if (section === 'functions') lowering.functions.set(name, declaration);
    else {
      const nodes = section === 'definitions' ? lowering.values : section === 'history' ? history : outputs[section];
      const own = rememberedInputs(graph, variables.length, declaration.argumentNames.length);
      nodes.set(name, lowering.lower(declaration, own, 0, views.of(declaration)));
    }
  }
  const equations = new Map(variables.map((name) => [name, outputs.equations.get(name) as Node]));
  const changes = model.discrete
    ? new Map([...equations].map(([name, next]) => [name, graph.subtract(next, inputs.get(name) as Node)]))
    : equations;
  const { origins } = lowering;
  const usesTime = origins.has(inputs.get(TIME) as Node);
  const algebraic = new Set(model.algebraic);
  const written = {
    graph,
    inputs,
    equations,
    changes,
    algebraic,
    aux: outputs.aux,
    events: outputs.events,
    noise: outputs.noise,
    volumes: outputs.volumes,
    initial: inOrderOfUse(outputs.initial, inputs, atPresent(graph, past.all)),
    draws,
    usesTime,
    origins,
  };
  return withDelays(written, past, history);
}

/** Moves the formulas as they are written to `delayed`, if they have delays. */
function withDelays(written: Expressions, past: DelayedValues, history: ReadonlyMap<string, Node>): Expressions {
  const { graph, inputs, equations, aux, events, noise } = written;
  const state = [...inputs.values()].slice(0, equations.size);
  const onState = dependence([...state, ...past.all.map(({ input }) => input)]);
  for (const [name, node] of history) {
    if (onState(node)) throw new FieldError(`history.${name}`, 'A history can use t and parameters, but no variable.');
  }
  if (past.all.length === 0) return written;
  const values = usedBy([...equations.values(), ...aux.values(), ...events.values(), ...noise.values()], past.all);
  if (values.length === 0) return written;
  // Such an equation is neutral: its jumps never grow smoother.
  const isDelayed = dependence(values.map(({ input }) => input));
  const [neutral] = [...equations].find(([name, node]) => written.algebraic.has(name) && isDelayed(node)) ?? [];
  if (neutral) throw new FieldError(`equations.${neutral}`, 'An algebraic constraint cannot have a delay.');
  const present = atPresent(graph, past.all);
  const now = (nodes: ReadonlyMap<string, Node>): Map<string, Node> =>
    new Map([...nodes].map(([name, node]) => [name, present(node)]));
  const origins = new Map(written.origins);
  for (const [node, origin] of written.origins) if (!origins.has(present(node))) origins.set(present(node), origin);
  const delayed = { values, equations, aux, events, history };
  return { ...written, equations: now(equations), aux: now(aux), events: now(events), origins, delayed };
}

/** The inputs of `changes` that are not among `inputs`. A conservation law must hold whatever their values. */
export function delayedInputs({ delayed }: Expressions): Node[] {
  return delayed?.values.map(({ input }) => input) ?? [];
}

class Lowering {
  readonly values: Map<string, Node>;
  readonly functions: Map<string, Declaration> = new Map();
  readonly origins: Map<Node, Origin> = new Map();
  private readonly views: Views;
  private readonly graph: Graph;
  private readonly callables: ReadonlyMap<string, BuiltIn>;
  private readonly draws: Draws;
  private steps: number = 0;

  constructor(
    graph: Graph,
    inputs: ReadonlyMap<string, Node>,
    callables: ReadonlyMap<string, BuiltIn>,
    views: Views,
    draws: Draws,
  ) {
    this.draws = draws;
    this.views = views;
    this.callables = callables;
    this.graph = graph;
    this.values = new Map([['pi', graph.constant(Math.PI)], ...inputs]);
  }

  lower(declaration: Declaration, args: readonly Node[], depth: number, view: View): Node {
    this.steps += declaration.formula.length;
    // Functions that each call the next twice grow exponentially when written out.
    checkSize(this.steps, declaration);
    if (depth > MAX_CALL_DEPTH) {
      throw new FieldError(fieldOf(declaration), `Functions call each other more than ${MAX_CALL_DEPTH} deep.`);
    }
    const stack: Node[] = [];
    const owner = this.draws.enter(declaration, args);
    for (const step of declaration.formula) {
      const node =
        step.kind === 'name'
          ? (args[declaration.argumentNames.indexOf(step.name)] ??
            view.of(this.values.get(step.name) as Node, step.name))
          : this.build(step, stack, depth, view);
      // A whole power or a logical operator takes several nodes.
      checkSize(node.id, declaration);
      if (!this.origins.has(node)) this.origins.set(node, { declaration, step });
      stack.push(node);
    }
    this.draws.owner = owner;
    return stack[0];
  }

  /** Takes the step's operands off the stack. */
  private build(step: Exclude<Step, { kind: 'name' }>, stack: Node[], depth: number, view: View): Node {
    const { graph } = this;
    switch (step.kind) {
      case 'number':
        return graph.constant(step.value);
      case 'prefix':
        return step.symbol === '-' ? graph.negate(stack.pop() as Node) : (stack.pop() as Node);
      case 'infix':
        return (INFIX_OPERATORS.get(step.symbol) as BuiltIn).build(graph, stack.splice(-2));
      case 'call':
        return this.call(step.name, stack.splice(-step.count), depth, this.views.ofName(step.name) ?? view);
    }
  }

  private call(name: string, args: readonly Node[], depth: number, view: View): Node {
    const own = this.functions.get(name);
    if (!own) return (this.callables.get(name) as BuiltIn).build(this.graph, args);
    const key = `${name} ${args.map((arg) => arg.id)}`;
    const drawn = this.draws.owner?.count;
    const node = view.calls.get(key) ?? this.lower(own, args, depth + 1, view);
    // A function that draws does so anew at each call.
    if (this.draws.owner?.count === drawn) view.calls.set(key, node);
    return node;
  }
}
