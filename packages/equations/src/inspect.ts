import { named } from './by-name.ts';
import { type Total, totalsOf } from './conservation/totals.ts';
import { consistentValues } from './constraints/residuals.ts';
import { defineModel, expressionsOf } from './define-model.ts';
import { inputsAtStart, type ListedDelay, listDelays } from './delays/at-start.ts';
import { plainPeriod } from './forcing/plain-period.ts';
import { delayedInputs } from './formula/lower.ts';
import type { Node } from './graph/graph.ts';
import { dependence, evaluator, type PerNode } from './graph/traverse.ts';
import { InputError } from './input-error.ts';
import type { FormulaModel, Model } from './model.ts';
import { TIME } from './names.ts';
import { noiseWarnings } from './noise/survey.ts';
import { functionSystem } from './systems/function-system.ts';
import { stabiliser } from './systems/stabilise.ts';

/** What was read from a model, at its initial state and held time. */
export interface Inspection {
  readonly variables: Readonly<Record<string, number>>;
  readonly parameters: Readonly<Record<string, number>>;
  readonly rhs: Readonly<Record<string, number>>;
  readonly aux: Readonly<Record<string, number>>;
  /** The linear conservation laws at the model's own parameter values. None are sought in a plain function. */
  readonly conserved: Total[];
  /** If it has any. In `rhs` and `aux` they read the history. */
  readonly delays?: ListedDelay[];
  readonly warnings: string[];
}

/** Longer sub-formulas are cut short in messages. */
const MAX_QUOTED = 80;

export function inspectModel(definition: Model): Inspection {
  const model = defineModel(definition);
  const { parameters } = model;
  const start = model.rhs ? Object.values(model.variables) : consistentValues(model);
  const variables = named(Object.keys(model.variables), Float64Array.from(start));
  // The equation of a Markov variable is 0, but it is not conserved.
  const conserved = model.rhs || model.noise?.markov ? [] : totalsOf(model, expressionsOf(model));
  const values = valuesAtStart(model);
  const delays = listDelays(model);
  const fault = faultAtStart(model, values.rhs);
  return {
    variables,
    parameters,
    ...values,
    conserved,
    ...(delays.length > 0 && { delays }),
    warnings: [...modelWarnings(model, model.boundary !== undefined), ...(fault ? [fault] : [])],
  };
}

/** The warnings of the model's reader, and those about time and events, which only simulations follow. With `timeRuns`, time is not held. */
export function modelWarnings(definition: Model, timeRuns: boolean = false): string[] {
  const model = defineModel(definition);
  const warnings = [...(model.warnings ?? [])];
  if (model.rhs) return warnings;
  const { inputs, equations, usesTime: namesTime } = expressionsOf(model);
  warnings.push(...noiseWarnings(model));
  if (model.events?.length)
    warnings.push('Diagrams and phase planes ignore the events of the model. Simulations apply them.');
  // A draw depends on the time without naming it.
  const usesTime = namesTime && [...equations.values()].some(dependence([inputs.get(TIME) as Node]));
  if (!usesTime || timeRuns || model.forcing !== undefined) return warnings;
  const period = model.heldTime === undefined && !model.discrete ? plainPeriod(model) : undefined;
  const other = period ? ` They are periodic in ${TIME}: for the response to that, give --forcing "${period}".` : '';
  const hint = model.heldTime === undefined ? ` To choose another, set ${TIME} like a parameter.${other}` : '';
  return [
    ...warnings,
    `The equations use the time ${TIME}, which in diagrams and phase planes is held at ${model.heldTime ?? 0}.${hint}`,
  ];
}

/** A sentence on the first equation that is not finite at the initial state, and the cause in it. */
function faultAtStart(model: Model, rhs: Inspection['rhs']): string | undefined {
  const [name, value] = Object.entries(rhs).find(([, rate]) => !Number.isFinite(rate)) ?? [];
  if (name === undefined) return undefined;
  const cause = model.rhs ? `rhs returns ${value}` : explain(model, name);
  return `The equation for "${name}" is not finite at the initial state: ${cause}.`;
}

export function assertFiniteAtStart(definition: Model): void {
  const model = defineModel(definition);
  const fault = faultAtStart(model, valuesAtStart(model).rhs);
  if (fault) throw new InputError(fault);
}

function valuesAtStart(model: Model): Pick<Inspection, 'rhs' | 'aux'> {
  if (model.rhs) {
    const names = Object.keys(model.variables);
    const system = functionSystem(model, names, []);
    const f = new Float64Array(names.length);
    system.rhs(system.start, f);
    return { rhs: Object.fromEntries(names.map((name, i) => [name, f[i]])), aux: {} };
  }
  const read = startEvaluator(model);
  const { equations, aux } = expressionsOf(model).delayed ?? expressionsOf(model);
  const [rates, outputs] = [equations, aux].map((nodes) =>
    Object.fromEntries([...nodes].map(([name, node]) => [name, read(node)])),
  );
  return { rhs: rates, aux: outputs };
}

function startEvaluator(model: FormulaModel): PerNode<number> {
  const expressions = expressionsOf(model);
  const { graph, inputs, equations } = expressions;
  const values = consistentValues(model);
  const state = [...inputs.values()].slice(0, equations.size).concat(delayedInputs(expressions));
  const stable = stabiliser(graph, state, values);
  const read = evaluator(inputsAtStart(model, values));
  return (node) => read(stable(node));
}

/** Follows values that are not finite down to the smallest sub-formula that has one. */
function explain(model: FormulaModel, variable: string): string {
  const { equations, origins, delayed } = expressionsOf(model);
  const read = startEvaluator(model);
  let cause = '';
  let node = (delayed?.equations ?? equations).get(variable);
  while (node) {
    const origin = origins.get(node);
    if (origin) {
      const { section, name, text } = origin.declaration;
      const part = text.slice(origin.step.start, origin.step.end);
      const place = section === 'definitions' || section === 'functions' ? ` in "${name}"` : '';
      cause = `${part.length > MAX_QUOTED ? `${part.slice(0, MAX_QUOTED)}...` : part}${place} is ${read(node)}`;
    }
    const used: readonly Node[] = node.op === 'select' ? [node.args[read(node.args[0]) !== 0 ? 1 : 2]] : node.args;
    node = used.find((arg) => !Number.isFinite(read(arg)));
  }
  return cause;
}
