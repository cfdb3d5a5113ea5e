// An orbit that passes an equilibrium on its way is about to become two connections.
import { dampedNewton } from '@bautin/continuation';
import { maxAbs, tabulate } from '@bautin/linalg';
import type { Connection } from './connection.ts';
import { offsetOf } from './rest.ts';

/** The parameters are within about this of those of the two connections, if the orbit passes within this part of its extent. */
const CLOSEST = 1e-6;
/** The tails are where the orbit is within this part of its extent from its own equilibria. */
const TAIL = 0.2;
/** An equilibrium is looked for only if an interval covers less than this part of the extent. */
const LINGERING = 1e-3;

export function passedEquilibrium({ family, mesh, u, rests, scales }: Connection): boolean {
  const { n, stride } = mesh;
  const knots = Array.from(mesh.widths, (_, j) => u.subarray(j * stride, j * stride + n));
  const distance = (a: Float64Array, b: Float64Array): number => maxAbs(tabulate(n, (i) => (a[i] - b[i]) / scales[i]));
  const isAway =
    (end: number) =>
    (knot: Float64Array): boolean =>
      maxAbs(offsetOf(rests[end], knot)) > TAIL;
  const between = knots.slice(knots.findIndex(isAway(0)), knots.findLastIndex(isAway(1)) + 1);
  const ways = between.slice(1).map((knot, j) => distance(knot, between[j]));
  const shortest = Math.min(...ways);
  if (!(shortest < LINGERING)) return false;
  const slow = Float64Array.of(...between[ways.indexOf(shortest)], ...rests[0].z.subarray(n));
  const z = dampedNewton(family.system, slow, scales.slice(0, n));
  return z !== undefined && between.some((knot) => distance(knot, z) < CLOSEST);
}
