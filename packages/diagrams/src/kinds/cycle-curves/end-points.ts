// The points of equilibria in which curves of special cycles end, solved for from the last cycle.
import { type Critical, Expansion, type SingularCurve, towardFold } from '@bautin/bifurcations';
import { errorOf, type Point, zeroNear } from '@bautin/continuation';
import { dot, maxAbs } from '@bautin/linalg';
import { type Cycle, parameterValues, periodOf } from '@bautin/orbits';
import { widthOf } from '@bautin/results';
import type { Problem } from '../../options/problem.ts';
import type { Site } from '../../planner/branch-kind.ts';
import type { Fingerprint } from '../../planner/fingerprint.ts';
import { curveThrough } from '../equilibrium-curves/open.ts';
import { criticalSite } from '../equilibrium-curves/records.ts';
import { pointNear } from '../two-parameters.ts';

/** The last cycle is small, and the sizes of its centre are at least this many times its scales. */
const SIZE_PER_SCALE = 4;
/** How exactly the point is solved for, if the derivatives are exact. */
const TOLERANCE = 1e-12;

/** A test that is 0 at the point of a Hopf curve that has this period. */
export function hopfOfPeriod(period: number): (point: Point<Critical>) => number {
  return ({ solution }) => ((solution.critical[0].im * period) / (2 * Math.PI)) ** 2 - 1;
}

/** The real part of the other eigenvalue that is nearest to the axis, of the real ones or of the pairs. */
function nearestRate({ solution }: Point<Critical>, isPair: boolean): number {
  const rates = solution.rest.modes.filter(({ im }) => (im !== 0) === isPair).map(({ re }) => re);
  return rates.sort((a, b) => Math.abs(a) - Math.abs(b))[0] ?? Number.NaN;
}

/** The curve on which each of these points lies, a test that is 0 there, and how near, in the parameters' scales, the cycles come. */
const END_POINTS = {
  HB: {
    kind: 'HB',
    test: (point: Point<Critical>, period: number): number => hopfOfPeriod(period)(point),
    within: 1e-3,
  },
  GH: {
    kind: 'HB',
    test: ({ solution }: Point<Critical>): number => solution.hopf?.lyapunov ?? Number.NaN,
    within: 1e-3,
  },
  ZH: { kind: 'HB', test: (point: Point<Critical>): number => nearestRate(point, false), within: 1e-3 },
  HH: { kind: 'HB', test: (point: Point<Critical>): number => nearestRate(point, true), within: 1e-3 },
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
  return criticalAt(problem, kind, Float64Array.of(...state, ...parameterValues(cycle)), cycle.solution.curve.scales);
}

function criticalAt(
  problem: Problem,
  kind: 'LP' | 'HB',
  z: Float64Array,
  scales: Float64Array,
  omega?: number,
): ReturnType<typeof criticalNear> {
  const sizes = z
    .slice(0, problem.system.dimension)
    .map((value, i) => Math.max(Math.abs(value), SIZE_PER_SCALE * scales[i]));
  const made = curveThrough(problem, kind, z, sizes, omega);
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
  return criticalSite(problem, point, { type, error: errorOf(curve.weights, point, root.uncertainty) });
}

/** The point that the last cycle of a curve is about to shrink into. `HB` is the Hopf point that has the cycle's period. */
export function siteAtEnd(
  problem: Problem,
  type: keyof typeof END_POINTS,
  last: Point<Cycle>,
): Site<Critical> | undefined {
  const { curve, mesh } = last.solution;
  return siteNear(problem, type, mesh.withParameters(last.u, mesh.mean(last.u)), curve.scales, periodOf(last));
}

function siteNear(
  problem: Problem,
  type: keyof typeof END_POINTS,
  z: Float64Array,
  scales: Float64Array,
  period: number,
): Site<Critical> | undefined {
  const { kind, test, within } = END_POINTS[type];
  const n = problem.system.dimension;
  const made = criticalAt(problem, kind, z, scales, kind === 'HB' ? (2 * Math.PI) / period : undefined);
  const site = made && siteAtZero(problem, type, made.curve, made.point, (point) => test(point, period));
  const isNear = (value: number, k: number): boolean => Math.abs(value - z[n + k]) < within * scales[n + k];
  return site && Object.values(site.special.parameters).every(isNear) ? site : undefined;
}

/**
 * A saddle and another equilibrium meet in a fold at both ends of a homoclinic curve, and the gap from the saddle to that
 * fold falls in proportion to the way that remains. An end is looked for once it is this part of the largest it has been.
 */
export const CLOSED_GAP: number = 5e-3;
/**
 * At a Bogdanov-Takens point the gap goes to 1/3 of the loop's extent: the loop of x″ = x² − a² runs from the saddle at a
 * to −2a, and the fold is at 0.
 */
const GAP_AT_BT = [1 / 6, 2 / 3];

type Span = Record<'low' | 'high', Float64Array>;

/** From the saddle at `z` to the fold, and across the loop, in the scales. */
export function gapOfLoop(
  { system }: Problem,
  z: Float64Array,
  { low, high }: Span,
  scales: Float64Array,
): { gap: number; extent: number } {
  const toFold = towardFold(new Expansion(system, z, scales));
  return {
    gap: toFold ? maxAbs(toFold) : Number.NaN,
    extent: maxAbs(high.map((top, i) => (top - low[i]) / scales[i])),
  };
}

/** The Bogdanov-Takens point that a small loop, with its saddle at `z`, is about to shrink into. */
export function bogdanovTakensOf(
  problem: Problem,
  z: Float64Array,
  span: Span,
  scales: Float64Array,
): Site<Critical> | undefined {
  const { gap, extent } = gapOfLoop(problem, z, span, scales);
  const [least, most] = GAP_AT_BT;
  return gap > least * extent && gap < most * extent ? siteNear(problem, 'BT', z, scales, Infinity) : undefined;
}

/** The values asked for that lie between an orbit and the end. One within the accuracy of the end is that end. */
export function valuesBefore(
  { special }: Site,
  { u }: { u: Float64Array },
  { at, names, ranges, tolerance }: Problem,
): number[] {
  const [here, end] = [u[u.length - 1], special.parameters[names[1]]];
  return at.filter(
    (value) => (value - here) * (end - value) > 0 && Math.abs(end - value) > tolerance * widthOf(ranges[1]),
  );
}

export function isInside({ special }: Site, { names, ranges, tolerance }: Problem): boolean {
  return ranges.every(([low, high], k) => {
    const value = special.parameters[names[k]];
    return Math.max(low - value, value - high) <= tolerance * (high - low);
  });
}
