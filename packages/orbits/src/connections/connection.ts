// What is known of a connecting orbit at a point of its curve.
import type { BoundarySolution } from '../boundary/boundary-curve.ts';
import type { OnMesh } from '../boundary/problem.ts';
import type { Connecting } from './problem.ts';
import type { Rest } from './rest.ts';

/** `u` are the unknowns on its own mesh. A point keeps its solution when the curve adapts, and its own `u` then differ. */
export interface Connection extends OnMesh {
  readonly family: Connecting;
  readonly orbit: BoundarySolution;
  /** The equilibrium that it leaves, and that at which it arrives. */
  readonly rests: readonly [Rest, Rest];
  /** Of the model's z, by the extent of the orbit. */
  readonly scales: Float64Array;
}

/** Unknowns of a connection, or a change of them, without the equilibria: as the model's own system takes them. */
export function withoutEquilibria({ mesh, family }: Connection, values: Float64Array): Float64Array {
  const out = values.slice(0, mesh.parametersAt + family.ranges.length);
  out.set(values.subarray(-family.ranges.length), mesh.parametersAt);
  return out;
}
