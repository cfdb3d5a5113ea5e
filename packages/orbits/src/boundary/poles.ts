// A rate such as u / (K + u), with a small K, looks constant at every node on either side of its pole. Collocation then
// has a solution through the pole, and the equations have none.
import { jacobianAt, type Point } from '@bautin/continuation';
import type { BoundarySolution } from './boundary-curve.ts';

/** A slope at 0 that is this many times those at the nodes beside it belongs to something that the mesh has not seen. */
const UNSEEN = 100;

/** The name of a variable that passes through 0 between two nodes, where the equations are far steeper in it than at either. */
export function unseenAtZero({ u, solution: { curve, mesh } }: Point<BoundarySolution>): string | undefined {
  const { n, size, stride } = mesh;
  const { scales } = curve;
  const { system } = curve.problem;
  const steepness = (z: Float64Array, i: number): number => {
    const jacobian = jacobianAt(system, z);
    return Math.max(
      ...Array.from({ length: n }, (_, row) => (Math.abs(jacobian[row * z.length + i]) * scales[i]) / scales[row]),
    );
  };
  for (let e = 0; e + n < size; e++) {
    if (!(u[e] * u[e + n] < 0)) continue;
    const i = e % n;
    const [before, after] = [e, e + n].map((at) => mesh.withParameters(u, u, at - i));
    const seen = Math.max(steepness(before, i), steepness(after, i), 1 / mesh.duration(u, Math.floor(e / stride)));
    if (steepness(before.with(i, 0), i) > UNSEEN * seen) return system.names[i];
  }
  return undefined;
}
