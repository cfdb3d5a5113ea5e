// The equations of a `System` with its delayed states as further free parameters.
import type { Expressions } from '../formula/lower.ts';
import type { Node } from '../graph/graph.ts';
import { dependence, type PerNode, substitution } from '../graph/traverse.ts';
import { InputError } from '../input-error.ts';
import { TIME } from '../names.ts';
import { stabiliser } from '../systems/stabilise.ts';
import { usedBy } from './delayed-values.ts';
import { textOf } from './describe.ts';

/** How a system is made of a model's variables. */
export interface Reduction {
  /** Those that are not frozen, and those of them that no conservation law determines. */
  readonly moving: readonly string[];
  readonly independent: readonly string[];
  /** The inputs of the free parameters, without conserved totals. */
  readonly free: readonly Node[];
  /** Replaces the variables that laws determine. */
  readonly reduce: PerNode<Node>;
}

export interface ConstantDelays {
  readonly lags: readonly Node[];
  /** The independent variables at each lag in turn. */
  readonly states: readonly Node[];
  readonly names: readonly string[];
  readonly f: readonly Node[];
}

/** Nothing if the equations have no delay. The values of the new inputs are appended to `values`. */
export function constantDelays(
  expressions: Expressions,
  { moving, independent, free, reduce }: Reduction,
  values: number[],
): ConstantDelays | undefined {
  const { graph, inputs, delayed } = expressions;
  if (!delayed) return undefined;
  const inputOf = (name: string): Node => inputs.get(name) as Node;
  const variables = new Set(moving.map(inputOf));
  const equations = independent.map((name) => delayed.equations.get(name) as Node);
  const all = usedBy(equations, delayed.values);
  const used = all.filter(({ source }) => variables.has(source));
  if (used.length === 0) return undefined;
  // What is frozen, or set only by events, has its present value at all times.
  const still = all.filter(({ source }) => !variables.has(source));
  const hold = substitution(graph, new Map(still.map(({ input, source }) => [input, source])));
  const lags = [...new Set(used.map(({ lag }) => lag))];
  const changing = [...variables, ...used.map(({ input }) => input)];
  const [onState, onTime] = [dependence(changing), dependence([inputOf(TIME)])];
  for (const lag of lags) {
    const cause = onState(lag) ? 'the state' : onTime(lag) && 'the time';
    if (!cause) continue;
    throw new InputError(
      `The delay "${textOf(lag, expressions)}" depends on ${cause}. Such a model can be simulated; all else needs constant delays.`,
    );
  }
  const present = independent.map(inputOf);
  const states = lags.map(() => present.map(({ value }) => graph.input(values.push(values[value]) - 1)));
  const moves = new Map(
    lags.map((lag, k) => [lag, substitution(graph, new Map(present.map((input, i) => [input, states[k][i]])))]),
  );
  const place = substitution(
    graph,
    new Map(used.map(({ input, source, lag }) => [input, (moves.get(lag) as PerNode<Node>)(reduce(source))])),
  );
  const stabilise = stabiliser(graph, [...changing, ...free], values);
  return {
    lags: lags.map(hold),
    states: states.flat(),
    names: lags.flatMap((_, k) => independent.map((name) => `${name}(t-τ${k + 1})`)),
    f: equations.map((node) => place(reduce(stabilise(hold(node))))),
  };
}
