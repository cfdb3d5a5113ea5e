// The points of codimension two in which curves of special cycles end.
import type { Critical } from '@bautin/bifurcations';
import { type Ending, errorOf, type Point, zeroNear } from '@bautin/continuation';
import { dot } from '@bautin/linalg';
import { type Cycle, cycleOf, parameterValues, type SpecialCycle } from '@bautin/orbits';
import type { CycleCurveKind, EndReason } from '@bautin/results';
import type { Problem } from '../../options/problem.ts';
import type { End, Site } from '../../planner/branch-kind.ts';
import { curveThrough } from '../equilibrium-curves/open.ts';
import { criticalFingerprint, criticalPoint, describeCritical } from '../equilibrium-curves/records.ts';
import { pointNear } from '../two-parameters.ts';

const NEAREST = 'The last point is the nearest to it that can be resolved.';
/** The last cycle is small, and the sizes of its centre are at least this many times its scales. */
const SIZE_PER_SCALE = 4;
/** How exactly the point is solved for, if the derivatives are exact. */
const TOLERANCE = 1e-12;

/** The curve on which each of these points lies, a test that is 0 there, and how near, in the parameters' scales, the cycles come. */
const END_POINTS = {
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

/** The Bautin or Bogdanov-Takens point that the last cycle of a curve is about to shrink into. */
function siteAtEnd(problem: Problem, type: 'GH' | 'BT', last: Point<Cycle>): Site<Critical> | undefined {
  const { kind, test, within } = END_POINTS[type];
  const { scales } = last.solution.curve;
  const centre = last.solution.mesh.mean(last.u);
  const values = parameterValues(last);
  const sizes = centre.map((value, i) => Math.max(Math.abs(value), SIZE_PER_SCALE * scales[i]));
  const made = curveThrough(problem, kind, Float64Array.of(...centre, ...values), sizes, false);
  const first = made && pointNear(made.curve, made.u);
  const root = first && zeroNear(made.curve, first, test, TOLERANCE + problem.system.derivativeError[2] / 100);
  if (!root) return undefined;
  const { point } = root;
  const detection = { type, error: errorOf(made.curve.weights, point, root.uncertainty) };
  const special = describeCritical(
    point,
    detection,
    problem,
    criticalPoint({ point, detections: [detection] }, problem),
  );
  const isNear = (value: number, k: number): boolean =>
    Math.abs(value - values[k]) < within * scales[centre.length + k];
  return Object.values(special.parameters).every(isNear)
    ? { special, point, fingerprint: criticalFingerprint(point, problem, detection) }
    : undefined;
}

export function concludeCurve(
  kind: CycleCurveKind,
  { reason }: Ending<SpecialCycle>,
  last: Point<SpecialCycle>,
  problem: Problem,
): End {
  // Rounding can stop a curve of folds just before its cycles count as vanished.
  const type = reason === 'failed' && kind === 'LPC' ? 'GH' : reason;
  const site = type === 'GH' || type === 'BT' ? siteAtEnd(problem, type, cycleOf(last)) : undefined;
  if (site) return { reason: type as EndReason, site };
  const plain = (reason === 'GH' ? 'hopf' : reason) as EndReason;
  return ['BT', 'saddle-node', 'hopf', 'HOM'].includes(plain) ? { reason: plain, detail: NEAREST } : { reason: plain };
}
