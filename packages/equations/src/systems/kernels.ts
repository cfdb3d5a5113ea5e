import { directionalDerivative, gradients } from '../graph/derivatives.ts';
import { bind, generate, type Program } from '../graph/generate.ts';
import type { Graph, Node } from '../graph/graph.ts';
import type { PerNode } from '../graph/traverse.ts';
import type { BandedJacobian, System } from '../system.ts';
import { type BatchedPrograms, batchedPrograms } from './batched.ts';
import { bandedJacobian } from './sparsity.ts';

/** With fewer variables, a band is no faster to factor than the full matrix. */
const FEWEST_BANDED = 30;

/** The code of f(z) and of its derivatives, each generated when it is first asked for. */
export interface Kernels
  extends Readonly<Record<'rhs' | 'linearise' | 'second' | 'third' | 'fourth' | 'fifth', () => Program>> {
  pattern(): Int32Array;
  batched(): BatchedPrograms | undefined;
  banded(): ReturnType<typeof bandedJacobian>;
}

const cache = new WeakMap<Graph, Map<string, Kernels>>();

/** Values are not part of the graph, so the same nodes, and with them the same code, serve for all values. */
export function kernelsOf(graph: Graph, z: readonly Node[], f: readonly Node[]): Kernels {
  const known = cache.get(graph) ?? new Map<string, Kernels>();
  const key = [z, f].map((nodes) => nodes.map((node) => node.id)).join(';');
  const kernels = known.get(key) ?? createKernels(graph, z, f);
  cache.set(graph, known.set(key, kernels));
  return kernels;
}

/** Calls `create` once, at the first need. */
export function lazy<T>(create: () => T): () => T {
  let made: { value: T } | undefined;
  return () => {
    made ??= { value: create() };
    return made.value;
  };
}

/** The banded Jacobian of n variables, with the values that `read` gives bound in. */
export function boundBand(kernels: Kernels, n: number, read: PerNode<number>): System['banded'] {
  if (n < FEWEST_BANDED) return undefined;
  return lazy((): BandedJacobian | undefined => {
    const found = kernels.banded();
    if (!found) return undefined;
    // A second copy of so long an f would take longer to compile than its shared terms could save.
    const [rates, slopes] = [kernels.rhs(), found.program].map((program) => bind(program, read));
    const linearise: BandedJacobian['linearise'] = (at, out, entries) => {
      rates.kernel(rates.bound, at, out);
      slopes.kernel(slopes.bound, at, entries);
    };
    return { band: found.band, linearise };
  });
}

/** Whether `linearise` writes every entry, so that its caller need not clear them. A call of `fill` takes as long as a small Jacobian. */
export function writesZeros(f: readonly Node[], z: readonly Node[]): boolean {
  return f.length * z.length <= 100;
}

function createKernels(graph: Graph, z: readonly Node[], f: readonly Node[]): Kernels {
  const jacobian = lazy(() =>
    gradients(graph, f, z).flatMap((gradient, row) =>
      [...gradient].map(([column, node]) => ({ at: row * z.length + column, node })),
    ),
  );
  const linearise = (): Program => {
    const entries = new Map<number, Node>();
    if (writesZeros(f, z)) for (let at = 0; at < f.length * z.length; at++) entries.set(at, graph.zero);
    for (const { at, node } of jacobian()) entries.set(at, node);
    return generate([z], [new Map(f.entries()), entries]);
  };
  /** Along `order` directions; or, to keep the high orders small, that many times along a single one. */
  const derivative = (order: number, single: boolean = false): Program => {
    const reads = [z];
    let outputs = f;
    for (let k = 0; k < order; k++) {
      // Directions are inputs with negative indices, which no value of the model has.
      const direction = z.map((_, i) => graph.input(-1 - (single ? 0 : k) * z.length - i));
      outputs = outputs.map(directionalDerivative(graph, new Map(z.map((input, i) => [input, direction[i]]))));
      if (k === 0 || !single) reads.push(direction);
    }
    return generate(reads, [new Map(outputs.entries())]);
  };
  return {
    rhs: lazy(() => derivative(0)),
    linearise: lazy(linearise),
    pattern: lazy(() => Int32Array.from(jacobian(), ({ at }) => at).sort()),
    batched: lazy(() => batchedPrograms(graph, z, f, jacobian())),
    banded: lazy(() => bandedJacobian(graph, z, f)),
    second: lazy(() => derivative(2)),
    third: lazy(() => derivative(3)),
    fourth: lazy(() => derivative(4, true)),
    fifth: lazy(() => derivative(5, true)),
  };
}
