// A rate such as u / (K + u), with a small K, looks constant at every node on either side of its pole. Collocation then
// has a solution through the pole, and the equations have none.
import { jacobianAt, type Point } from '@bautin/continuation';
import type { System } from '@bautin/equations';
import { maxAbs, tabulate } from '@bautin/linalg';
import type { BoundaryProblem, Collocated, OnMesh } from './problem.ts';

/** A slope at 0 that is this many times those at the nodes beside it belongs to something that the mesh has not seen. */
const UNSEEN = 100;
/** Below this part of its scale a variable may pass through 0, or be the tail of a layer. */
const CLEAR_OF_ZERO = 1e-6;
/** With slopes at 0 of less than this many times those at a node, the node is over 20 times nearer to 0 than the pole is. */
const STEEPER = 1.1;

/** The size of each rate's slope in variable `i`. */
function slopesIn(system: System, z: Float64Array, i: number): Float64Array {
  const jacobian = jacobianAt(system, z);
  return tabulate(system.dimension, (row) => Math.abs(jacobian[row * z.length + i]));
}

/**
 * How far along `tangent` a variable that is clear of 0 over the whole interval first reaches it, if the equations grow
 * steeper on the way. If they do not, 0 may well be a branch point, which short steps would meet too closely.
 */
export function distanceToSteepZero(
  system: System,
  { mesh, u }: OnMesh,
  tangent: Float64Array,
  scales: Float64Array,
): number {
  const { n, size } = mesh;
  const { low, high } = mesh.bounds(u);
  const distanceAt = (e: number): number => (u[e] * tangent[e] < 0 ? -u[e] / tangent[e] : Infinity);
  let distance = Infinity;
  for (let i = 0; i < n; i++) {
    if (Math.max(low[i], -high[i]) < CLEAR_OF_ZERO * scales[i]) continue;
    let first = i;
    for (let e = i; e < size; e += n) if (distanceAt(e) < distanceAt(first)) first = e;
    if (distanceAt(first) >= distance) continue;
    const z = mesh.withParameters(u, u, first - i);
    const [here, atZero] = [z, z.with(i, 0)].map((place) => slopesIn(system, place, i));
    if (!atZero.every((slope, row) => slope <= STEEPER * here[row])) distance = distanceAt(first);
  }
  return distance;
}

/** What is read of a solution. */
type Scaled = Collocated & { readonly curve: { readonly scales: Float64Array; readonly problem: BoundaryProblem } };

/** The name of a variable that passes through 0 between two nodes, where the equations are far steeper in it than at either. */
export function unseenAtZero({ u, solution: { curve, mesh } }: Point<Scaled>): string | undefined {
  const { n, size, stride } = mesh;
  const { scales } = curve;
  const { system } = curve.problem;
  const steepness = (z: Float64Array, i: number): number =>
    maxAbs(slopesIn(system, z, i).map((slope, row) => (slope * scales[i]) / scales[row]));
  for (let e = 0; e + n < size; e++) {
    if (!(u[e] * u[e + n] < 0)) continue;
    const i = e % n;
    const [before, after] = [e, e + n].map((at) => mesh.withParameters(u, u, at - i));
    const seen = Math.max(steepness(before, i), steepness(after, i), 1 / mesh.duration(u, Math.floor(e / stride)));
    if (steepness(before.with(i, 0), i) > UNSEEN * seen) return system.names[i];
  }
  return undefined;
}
