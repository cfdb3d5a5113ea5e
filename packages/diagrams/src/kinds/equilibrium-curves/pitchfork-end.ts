// A curve of folds ends where a pitchfork changes sides. Its equations are singular there, and beyond lies its own mirror
// image, so that point is solved for on the curve of branch points.
import { BranchingCurve, type Critical, pitchforkCoefficient, sheetsMeet } from '@bautin/bifurcations';
import { type Detection, errorOf, type Point, Scales, zeroNear } from '@bautin/continuation';
import { maxAbs } from '@bautin/linalg';
import type { Problem } from '../../options/problem.ts';
import type { End, Site } from '../../planner/branch-kind.ts';
import { isInRanges } from '../../planner/limits.ts';
import { pointNear } from '../two-parameters.ts';

/** How near the end is, along the curve, when it is solved for. The parameters are then within about the square of it. */
export const NEAR_PITCHFORK: number = 5e-3;
/** The same for a curve that rounding has stopped before that. */
export const PITCHFORK_IN_SIGHT: number = 0.1;
/** The parameters come to rest at the end, so they have less than this part of the state's way to go. */
const AT_REST = 0.5;
/** How exactly the end is solved for, if the derivatives are exact. */
const TOLERANCE = 1e-12;

/** The end that a curve of folds, of a flow or a map, is about to reach, if that is no further than `within`. */
export function endAtPitchfork(
  problem: Problem,
  { solution: { toBranching = Infinity, expansion } }: Point<Critical>,
  within: number,
  siteAt: (problem: Problem, point: Point<Critical>, detection: Detection<Critical>) => Site,
): End | undefined {
  if (!(toBranching < within)) return undefined;
  const { n, z, scales, system } = expansion;
  const curve = new BranchingCurve(
    system,
    new Scales(scales.slice(0, n), problem.ranges, z, system.angles),
    problem.work,
  );
  const near = curve.anchor(z) && pointNear(curve, z);
  const tolerance = TOLERANCE + system.derivativeError[2] / 100;
  const root = near && sheetsMeet(near) && zeroNear(curve, near, pitchforkCoefficient, tolerance);
  if (!root || !isInRanges(problem, curve, root.point)) return undefined;
  const { point, uncertainty } = root;
  const way = point.u.map((value, i) => (value - z[i]) / scales[i]);
  if (!(maxAbs(way.subarray(n)) < AT_REST * maxAbs(way.subarray(0, n)))) return undefined;
  return {
    reason: 'DBP',
    site: siteAt(problem, point, { type: 'DBP', error: errorOf(curve.weights, point, uncertainty) }),
  };
}
