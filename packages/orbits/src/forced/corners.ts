// Parameters at which jumps of the forcing meet, part or pass t = 0, as when a pulse grows to fill its period. No mesh has
// the knots for both sides, so a branch goes up to such a corner, and is taken up again just beyond it.
import { breaksOf, type System } from '@bautin/equations';
import { combine, maxAbs } from '@bautin/linalg';
import type { Response, ResponseCurve } from './response.ts';

/** The part of a parameter's scale that is left out on either side: ten times the step of the clock's differences. */
export const CORNER_GAP: number = 1e-5;
/** Corners are sought this part of the scale ahead, which is further than any step goes. */
const LOOK_AHEAD = 0.06;
/** A step goes at most this part of the way to one. */
const TOWARD_CORNER = 0.8;
/** It changes the logarithm of no duration by more than this, since the predictor is linear in that. */
const MOST_STRETCH = 1.5;

/** Whether the jumps at two places correspond. One that passes t = 0 changes their sum by a whole period. */
export function haveLikeJumps({ forcing }: System, a: Float64Array, b: Float64Array): boolean {
  if (!forcing?.landmarks.breaks) return true;
  const [own, other] = [a, b].map((z) => breaksOf(forcing, z).map((time) => time / forcing.period(z)));
  return own.length === other.length && Math.abs(own.reduce((sum, part, k) => sum + part - other[k], 0)) < 0.5;
}

/** The length along the tangent in which a parameter crosses its scale. */
function unitOf({ mesh, scales }: ResponseCurve, { tangent }: Response): number {
  return 1 / maxAbs(mesh.parameters(tangent).map((slope, k) => slope / scales[mesh.n + k]));
}

/** The length along the tangent to the next corner, if that is `within` this part of the parameters' scales. */
function wayToCorner(curve: ResponseCurve, point: Response, within: number): number {
  const { mesh, family } = curve;
  if (!family.system.forcing?.landmarks.breaks) return Infinity;
  const [z, direction] = [point.u, point.tangent].map((values) => mesh.withParameters(values, values));
  const isBefore = (way: number): boolean => haveLikeJumps(family.system, z, combine(z, way, direction));
  const unit = unitOf(curve, point);
  let [before, after] = [0, within * unit];
  if (unit === Infinity || isBefore(after)) return Infinity;
  while (after - before > (1 - TOWARD_CORNER) * Math.max(before, CORNER_GAP * unit)) {
    if (isBefore((before + after) / 2)) before = (before + after) / 2;
    else after = (before + after) / 2;
  }
  return (before + after) / 2;
}

export function limitBeforeCorner(curve: ResponseCurve, point: Response): number {
  const { mesh, family } = curve;
  if (!family.system.forcing?.landmarks.breaks) return Infinity;
  const stretch = maxAbs(point.tangent.subarray(mesh.size, mesh.periodAt));
  return Math.min(TOWARD_CORNER * wayToCorner(curve, point, LOOK_AHEAD), MOST_STRETCH / stretch);
}

/** If the point is just before a corner, a guess at the unknowns just beyond it. */
export function beyondCorner(curve: ResponseCurve, point: Response): Float64Array | undefined {
  const way = wayToCorner(curve, point, CORNER_GAP);
  if (way === Infinity) return undefined;
  const { size, periodAt } = curve.mesh;
  const u = combine(point.u, way + CORNER_GAP * unitOf(curve, point), point.tangent);
  u.set(point.u.subarray(size, periodAt + 1), size);
  return u;
}

/** The knots move otherwise beyond a corner, so of a direction along a branch only its parameter is carried over. */
export function acrossCorner<A extends { curve: ResponseCurve; direction(v: Float64Array): Float64Array }>(
  adaptation: A,
): A {
  const { mesh, family } = adaptation.curve;
  if (family.ranges.length > 1) return adaptation;
  return {
    ...adaptation,
    direction: (v: Float64Array) => adaptation.direction(v).slice().fill(0, 0, mesh.parametersAt),
  };
}

/** Whether the point is just before a corner on the edge of the ranges. */
export function isAtLastCorner(point: Response): boolean {
  const { curve } = point.solution;
  const u = beyondCorner(curve, point);
  const { ranges } = curve.family;
  return u !== undefined && curve.mesh.parameters(u).some((value, k) => value < ranges[k][0] || value > ranges[k][1]);
}
