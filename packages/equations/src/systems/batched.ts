// The model at many states in one call. For a small model, copying each state in and its Jacobian out costs more than
// the formulas do.
import { zeros } from '@bautin/linalg';
import { bind, generateRepeated, type Program, type RepeatedKernel } from '../graph/generate.ts';
import type { Graph, Node } from '../graph/graph.ts';
import type { PerNode } from '../graph/traverse.ts';
import type { Batched, System } from '../system.ts';

export type BatchedPrograms = Readonly<Record<keyof Batched, Program<RepeatedKernel>>>;

/** Where the entry at `at` of df/dz, with rows of `width`, lies in the n rows of [df/dx, f, df/dp]. */
export function placeInRows(at: number, n: number, width: number): number {
  return at + Math.floor(at / width) + (at % width < n ? 0 : 1);
}

/** The places in df/dz of the entries that are not always 0. */
export function entriesOf(system: System): Int32Array {
  return system.pattern?.() ?? Int32Array.from({ length: system.dimension * system.start.length }, (_, at) => at);
}

/** Nothing for a large model. */
export function batchedPrograms(
  graph: Graph,
  z: readonly Node[],
  f: readonly Node[],
  jacobian: readonly { at: number; node: Node }[],
): BatchedPrograms | undefined {
  const n = f.length;
  const columns = z.length + 1;
  // Inputs with negative indices, which no value of the model has.
  const factors = Array.from({ length: n * columns }, (_, place) => graph.input(-1 - place));
  const scaled = (place: number, node: Node): [number, Node] => [place, graph.multiply(node, factors[place])];
  const rows = new Map([
    ...jacobian.map(({ at, node }) => scaled(placeInRows(at, n, z.length), node)),
    ...f.map((node, i) => scaled(i * columns + n, node)),
  ]);
  const [state, parameters, rates] = [z.slice(0, n), z.slice(n), new Map(f.entries())];
  const linearise = generateRepeated([state, parameters, factors], [rates, rows], [n, 0, 0, n, n * columns]);
  const rhs = linearise && generateRepeated([state, parameters], [rates], [n, 0, n]);
  return rhs && { rhs, linearise };
}

/** With the values that `read` gives bound in. */
export function boundBatched(programs: BatchedPrograms, n: number, read: PerNode<number>): Batched {
  const [rates, slopes] = [programs.rhs, programs.linearise].map((program) => bind(program, read));
  return {
    rhs: (count, states, at, z, f) => rates.kernel(rates.bound, count, states, at, z, n, f, 0),
    linearise: (count, states, at, z, f, factors, rows, rowsAt) =>
      slopes.kernel(slopes.bound, count, states, at, z, n, factors, 0, f, 0, rows, rowsAt),
  };
}

/** One state after another. */
function looped(system: System): Batched {
  const n = system.dimension;
  const width = system.start.length;
  const [own, rates, jacobian] = [zeros(width), zeros(n), zeros(n * width)];
  const sources = entriesOf(system);
  const targets = sources.map((at) => placeInRows(at, n, width));
  const moveTo = (states: Float64Array, at: number, z: Float64Array): void => {
    for (let i = 0; i < width; i++) own[i] = i < n ? states[at + i] : z[i];
  };
  return {
    rhs(count, states, at, z, f) {
      for (let s = 0; s < count; s++) {
        moveTo(states, at + s * n, z);
        system.rhs(own, rates);
        for (let i = 0; i < n; i++) f[s * n + i] = rates[i];
      }
    },
    linearise(count, states, at, z, f, factors, rows, rowsAt) {
      for (let s = 0, first = rowsAt; s < count; s++, first += n * (width + 1)) {
        moveTo(states, at + s * n, z);
        system.linearise(own, rates, jacobian);
        for (let e = 0; e < sources.length; e++) rows[first + targets[e]] = jacobian[sources[e]] * factors[targets[e]];
        for (let i = 0, place = n; i < n; i++, place += width + 1) {
          f[s * n + i] = rates[i];
          rows[first + place] = rates[i] * factors[place];
        }
      }
    },
  };
}

export function batchedOf(system: System): Batched {
  return system.batched?.() ?? looped(system);
}
