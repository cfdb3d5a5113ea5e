// `delay(e, τ)` in a model's graph. Each distinct pair of a variable and a lag is a further input.
import type { Graph, Node } from '../graph/graph.ts';
import { type PerNode, reachable, substitution } from '../graph/traverse.ts';

export const DELAY: string = 'delay';

/** Above the indices of a model's values, and of those that are appended to them. */
const FIRST_INDEX = 2 ** 30;

/** The value that the input `source` had a time `lag` ago. The lag may use earlier delayed values. */
export interface DelayedValue {
  readonly input: Node;
  readonly source: Node;
  readonly lag: Node;
}

/** A model's formulas with their delayed values. */
export interface DelayedForm {
  readonly values: readonly DelayedValue[];
  readonly equations: ReadonlyMap<string, Node>;
  readonly aux: ReadonlyMap<string, Node>;
  readonly events: ReadonlyMap<string, Node>;
  /** For the variables that have one, in the time and the parameters. */
  readonly history: ReadonlyMap<string, Node>;
}

export class DelayedValues {
  readonly all: DelayedValue[] = [];
  private readonly graph: Graph;
  private readonly time: Node;
  private readonly moving: ReadonlySet<Node>;
  private readonly known: Map<string, Node> = new Map();

  /** `moving` are the inputs that change in a run: the variables, and the parameters that events set. */
  constructor(graph: Graph, time: Node, moving: readonly Node[]) {
    this.graph = graph;
    this.time = time;
    this.moving = new Set(moving);
  }

  /** The value of `node` a time `lag` ago. A lag below 0 counts as 0. */
  shift(node: Node, lag: Node): Node {
    const { graph } = this;
    if (lag.op === 'constant' && lag.value <= 0) return node;
    const atLeastZero = (length: Node): Node => graph.apply('max', length, graph.zero);
    const earlier = (input: Node): Node => {
      if (input === this.time) return graph.subtract(input, atLeastZero(lag));
      if (this.moving.has(input)) return this.inputFor(input, lag);
      const inner: DelayedValue | undefined = this.all[input.value - FIRST_INDEX];
      if (!inner) return input;
      return this.inputFor(inner.source, graph.add(atLeastZero(lag), atLeastZero(this.shift(inner.lag, lag))));
    };
    const inputs = reachable([node]).filter(({ op }) => op === 'input');
    return substitution(graph, new Map(inputs.map((input) => [input, earlier(input)])))(node);
  }

  private inputFor(source: Node, lag: Node): Node {
    const key = `${source.id} ${lag.id}`;
    const known = this.known.get(key);
    if (known) return known;
    const input = this.graph.input(FIRST_INDEX + this.all.length);
    this.all.push({ input, source, lag });
    this.known.set(key, input);
    return input;
  }
}

/** Nodes with every delayed value at the present one. */
export function atPresent(graph: Graph, values: readonly DelayedValue[]): PerNode<Node> {
  return substitution(graph, new Map(values.map(({ input, source }) => [input, source])));
}

/** Those of `values` that the roots use, directly or in a lag, in their order. */
export function usedBy(roots: readonly Node[], values: readonly DelayedValue[]): DelayedValue[] {
  const byInput = new Map(values.map((value) => [value.input, value]));
  const found = new Set(roots);
  for (const node of found) {
    const value = byInput.get(node);
    for (const next of value ? [value.lag] : node.args) found.add(next);
  }
  return values.filter(({ input }) => found.has(input));
}
