// The branches of a boundary-value problem in one parameter, with their folds and branch points.
import { correct, type Event, Failure, normalTo, type Point, unlessFailed } from '@bautin/continuation';
import type { Boundary } from '@bautin/equations';
import { combine, EPSILON, findRoot, type Sample, unitVector, zeros } from '@bautin/linalg';
import { crossingBranch } from '../cycles/switching.ts';
import type { BoundarySolution } from './boundary-curve.ts';
import { posed } from './posed.ts';
import type { BoundaryProblem } from './problem.ts';
import { amplificationAt, isRegularAt } from './solve.ts';

export type BoundarySettings = Pick<BoundaryProblem, 'ranges' | 'tolerance' | 'work'>;

/** A branch point is sought to this part of the curve's resolution, since the parameter's scale may be far above its value. */
const SHARPER = 1e-3;

/** The determinant touches 0 if its bend over this length exceeds its value. Newton's method gets that near in so many iterations. */
const TOUCH = 1e-5;
const TOUCH_ITERATIONS = 6;

/** The rounding in the equations, against the sizes of the variables. It is that of the rates, which in a layer are larger. */
const ROUNDING: number = 10 * EPSILON;

/** A parameter's part of the tangent, in its own scale. `index` counts from the end. */
export function slopeOf({ tangent, solution: { curve } }: Point<BoundarySolution>, index: number = -1): number {
  return tangent[tangent.length + index] / curve.scales[curve.scales.length + index];
}

/** Where a parameter is constant, the error of the mesh gives it a slope of up to the tolerance. */
export function slopeNoise({
  correction,
  solution: {
    curve: { problem },
  },
}: Point<BoundarySolution>): number {
  return problem.tolerance + correction + problem.system.derivativeError[0];
}

/**
 * An interpolated branch point, moved along its tangent to the zero of the determinant. That needs no corrector, and
 * leaves the curve only by the square of the shift.
 */
function sharpen({
  u,
  tangent,
  correction,
  solution: { curve },
}: Point<BoundarySolution>): { u: Float64Array; correction: number } | undefined {
  const { singularGap, resolution } = curve.lengths;
  const border = normalTo(curve, tangent);
  const determinantAt = (shift: number): Sample => {
    const at = combine(u, shift, tangent);
    const solution = curve.linearise(at, border, zeros(u.length)) ? curve.describe(at) : undefined;
    return { x: shift, y: solution instanceof Failure ? Number.NaN : (solution?.borderedDeterminant ?? 0) };
  };
  const [low, high] = [-singularGap, singularGap].map(determinantAt);
  if (!(low.y * high.y < 0)) return undefined;
  const { x, error } = findRoot((shift) => determinantAt(shift).y, low, high, resolution * SHARPER);
  return error < resolution ? { u: combine(u, x, tangent), correction: correction + error + x * x } : undefined;
}

const EVENTS: readonly Event<BoundarySolution>[] = [
  { type: 'BP', test: ({ solution }) => solution.borderedDeterminant, singular: true, watch: true, sharpen },
  {
    type: 'LP',
    fold: true,
    watch: true,
    // The parameter turns at the tip of a pitchfork too.
    test: (point) => (Number.isNaN(point.solution.borderedDeterminant) ? Number.NaN : slopeOf(point)),
    noise: slopeNoise,
  },
];

export function branchProblem(boundary: Boundary, { ranges, tolerance, work }: BoundarySettings): BoundaryProblem {
  return { ...posed(boundary), ranges, tolerance, work, resolvesRates: true, hasBranchPoints: true, events: EVENTS };
}

/** Whether a solution is isolated, and clear of a branch point. With `isHeld`, it must be clear of a fold too. */
export function isWellPosed({ u, tangent, solution: { curve } }: Point<BoundarySolution>, isHeld: boolean): boolean {
  return isRegularAt(curve, u, isHeld ? unitVector(u.length, u.length - 1) : normalTo(curve, tangent));
}

/** Whether rounding alone moves a solution off its curve by more than the curve's resolution. */
export function isLostInRounding({ u, tangent, solution: { curve } }: Point<BoundarySolution>): boolean {
  return ROUNDING * amplificationAt(curve, u, normalTo(curve, tangent)) > curve.lengths.resolution;
}

/** The start of the branch that crosses at a branch point. */
export function solutionsAcross({ u, tangent, solution }: Point<BoundarySolution>): Point<BoundarySolution> | Failure {
  const start = crossingBranch(solution.curve.near({ mesh: solution.mesh, u }), u, tangent.slice());
  return start instanceof Failure
    ? start
    : { ...start, solution: { ...start.solution, borderedDeterminant: Number.NaN } };
}

/** A solution near `start` at which the determinant touches 0, by Newton's method for a double zero: Δs = −2 g / g′. */
export function doubleZeroNear(start: Point<BoundarySolution>): Point<BoundarySolution> | undefined {
  const { curve } = start.solution;
  const { largestStep } = curve.lengths;
  const moved = ({ u, tangent }: Point<BoundarySolution>, shift: number): Point<BoundarySolution> | undefined =>
    unlessFailed(correct(curve, combine(u, shift, tangent), normalTo(curve, tangent), largestStep));
  let point: Point<BoundarySolution> | undefined = start;
  for (let iteration = 0; point && iteration < TOUCH_ITERATIONS; iteration++) {
    const from: Point<BoundarySolution> = point;
    // The determinant depends on the border, so all three have the same.
    const [ahead, here, behind] = [TOUCH, 0, -TOUCH].map(
      (shift) => moved(from, shift)?.solution.borderedDeterminant ?? Number.NaN,
    );
    if (Math.abs(here) < Math.abs(ahead + behind - 2 * here) / 2) return from;
    const shift = (-4 * TOUCH * here) / (ahead - behind);
    point = Math.abs(shift) < largestStep ? moved(from, shift) : undefined;
  }
  return undefined;
}
