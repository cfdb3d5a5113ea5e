// The points of equilibria in which curves of special cycles end, solved for from the last cycle.
import type { Critical, SingularCurve } from '@bautin/bifurcations';
import { errorOf, type Point, zeroNear } from '@bautin/continuation';
import { dot } from '@bautin/linalg';
import { type Cycle, parameterValues, periodOf } from '@bautin/orbits';
import type { Problem } from '../../options/problem.ts';
import type { Site } from '../../planner/branch-kind.ts';
import type { Fingerprint } from '../../planner/fingerprint.ts';
import { curveThrough } from '../equilibrium-curves/open.ts';
import { criticalFingerprint, criticalPoint, describeCritical } from '../equilibrium-curves/records.ts';
import { pointNear } from '../two-parameters.ts';

/** The last cycle is small, and the sizes of its centre are at least this many times its scales. */
const SIZE_PER_SCALE = 4;
/** How exactly the point is solved for, if the derivatives are exact. */
const TOLERANCE = 1e-12;

/** A test that is 0 at the point of a Hopf curve that has this period. */
export function hopfOfPeriod(period: number): (point: Point<Critical>) => number {
  return ({ solution }) => ((solution.critical[0].im * period) / (2 * Math.PI)) ** 2 - 1;
}

/** The curve on which each of these points lies, a test that is 0 there, and how near, in the parameters' scales, the cycles come. */
const END_POINTS = {
  HB: {
    kind: 'HB',
    test: (point: Point<Critical>, last: Point<Cycle>): number => hopfOfPeriod(periodOf(last))(point),
    within: 1e-3,
  },
  GH: {
    kind: 'HB',
    test: ({ solution }: Point<Critical>): number => solution.hopf?.lyapunov ?? Number.NaN,
    within: 1e-3,
  },
  BT: {
    kind: 'LP',
    test: ({ solution: { nullSpaces } }: Point<Critical>): number => dot(nullSpaces.left[0], nullSpaces.right[0]),
    within: 2e-2,
  },
} as const;

/** The point of a curve of folds or Hopf points near `state`, at about the parameters of a cycle. */
export function criticalNear(
  problem: Problem,
  kind: 'LP' | 'HB',
  state: Float64Array,
  cycle: Point<Cycle>,
): { curve: SingularCurve; point: Point<Critical> } | undefined {
  const { scales } = cycle.solution.curve;
  const sizes = state.map((value, i) => Math.max(Math.abs(value), SIZE_PER_SCALE * scales[i]));
  const made = curveThrough(problem, kind, Float64Array.of(...state, ...parameterValues(cycle)), sizes, false);
  const point = made && pointNear(made.curve, made.u);
  return point && { curve: made.curve, point };
}

/** The zero of `test` near a point of a curve of folds or Hopf points, as a special point of this type. */
export function siteAtZero(
  problem: Problem,
  type: string,
  curve: SingularCurve,
  near: Point<Critical>,
  test: (point: Point<Critical>) => number,
): (Site<Critical> & { fingerprint: Fingerprint }) | undefined {
  const root = zeroNear(curve, near, test, TOLERANCE + problem.system.derivativeError[2] / 100);
  if (!root) return undefined;
  const { point } = root;
  const detection = { type, error: errorOf(curve.weights, point, root.uncertainty) };
  const record = criticalPoint({ point, detections: [detection] }, problem);
  const special = describeCritical(point, detection, problem, record);
  return { special, point, fingerprint: criticalFingerprint(point, problem, detection) };
}

/** The point that the last cycle of a curve is about to shrink into. `HB` is the Hopf point that has the cycle's period. */
export function siteAtEnd(
  problem: Problem,
  type: keyof typeof END_POINTS,
  last: Point<Cycle>,
): Site<Critical> | undefined {
  const { kind, test, within } = END_POINTS[type];
  const { scales } = last.solution.curve;
  const centre = last.solution.mesh.mean(last.u);
  const values = parameterValues(last);
  const made = criticalNear(problem, kind, centre, last);
  const site = made && siteAtZero(problem, type, made.curve, made.point, (point) => test(point, last));
  const isNear = (value: number, k: number): boolean =>
    Math.abs(value - values[k]) < within * scales[centre.length + k];
  return site && Object.values(site.special.parameters).every(isNear) ? site : undefined;
}
