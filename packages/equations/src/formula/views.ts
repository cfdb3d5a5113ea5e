// Formulas that do not see a model's present values: those within an event, and those that are fixed at the start.
import type { Graph, Node } from '../graph/graph.ts';
import { type PerNode, substitution } from '../graph/traverse.ts';
import type { FormulaModel } from '../model.ts';
import type { Declaration } from './declarations.ts';

/** What the model's names stand for in a formula and in the functions that it calls, with the calls made so far. */
export interface View {
  of(node: Node, name: string): Node;
  readonly calls: Map<string, Node>;
}

const viewOf = (of: View['of']): View => ({ of, calls: new Map() });

/** Inputs for the variables as an event has so far left them, while all else in its formulas is as before it. */
export function assignedInputs(graph: Graph, count: number): Node[] {
  return Array.from({ length: count }, (_, i) => graph.input(-1 - i));
}

/** Inputs for what an event remembers. They follow those of `assignedInputs`. */
export function rememberedInputs(graph: Graph, variables: number, count: number): Node[] {
  return Array.from({ length: count }, (_, i) => graph.input(-1 - variables - i));
}

export class Views {
  /** Puts the variables themselves back for `assignedInputs`. */
  readonly unassigned: PerNode<Node>;
  private readonly events: FormulaModel['events'];
  private readonly fixedNames: ReadonlySet<string>;
  private readonly plain: View = viewOf((node) => node);
  /** Each parameter that an event sets is marked as `initial`. */
  private readonly fixed: View;
  /** The variables that are named outright are `assignedInputs`. */
  private readonly inEvent: View;

  constructor(model: FormulaModel, graph: Graph, inputs: ReadonlyMap<string, Node>) {
    const { events = [], fixedAtStart, parameters, variables } = model;
    this.events = events;
    this.fixedNames = new Set(fixedAtStart);
    const jumping = (fixedAtStart ? events : [])
      .flatMap(({ set }) => Object.keys(set))
      .flatMap((name) => (Object.hasOwn(parameters, name) && inputs.get(name)) || []);
    this.fixed = viewOf(substitution(graph, new Map(jumping.map((node) => [node, graph.apply('initial', node)]))));
    const names = events.some(({ sees }) => sees === 'variables') ? Object.keys(variables) : [];
    const assigned = new Map(assignedInputs(graph, names.length).map((node, i) => [names[i], node]));
    this.inEvent = viewOf((node, name) => assigned.get(name) ?? node);
    this.unassigned = substitution(
      graph,
      new Map([...assigned].map(([name, node]) => [node, inputs.get(name) as Node])),
    );
  }

  /** Of a definition or a function, if it has one of its own. */
  ofName(name: string): View | undefined {
    return this.fixedNames.has(name) ? this.fixed : undefined;
  }

  of({ section, name }: Declaration): View {
    if (section === 'definitions') return this.ofName(name) ?? this.plain;
    const [event, part] = section === 'events' ? name.split('.') : [];
    return part === 'set' && this.events?.[Number(event)].sees === 'variables' ? this.inEvent : this.plain;
  }
}
