// The branches of a boundary-value problem in one parameter, with their folds and branch points.
import { type Event, Failure, normalTo, type Point } from '@bautin/continuation';
import type { Boundary } from '@bautin/equations';
import { genericVector, unitVector, weightedNorm, zeros } from '@bautin/linalg';
import { crossingBranch } from '../cycles/switching.ts';
import type { BoundarySolution } from './boundary-curve.ts';
import { posed } from './posed.ts';
import type { BoundaryProblem } from './problem.ts';

export type BoundarySettings = Pick<BoundaryProblem, 'ranges' | 'tolerance' | 'work'>;

/** A problem counts as singular if a change in its equations moves the solution by this many times as much. */
const MOST_AMPLIFICATION = 1e7;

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

const EVENTS: readonly Event<BoundarySolution>[] = [
  { type: 'BP', test: ({ solution }) => solution.borderedDeterminant, singular: true, watch: true },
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
  return { ...posed(boundary), ranges, tolerance, work, resolvesRates: true, events: EVENTS };
}

/** Whether a solution is isolated, and clear of a branch point. With `isHeld`, it must be clear of a fold too. */
export function isWellPosed(
  { u, tangent, solution: { curve, mesh } }: Point<BoundarySolution>,
  isHeld: boolean,
): boolean {
  const { n, size, stride, widths } = mesh;
  const border = isHeld ? unitVector(u.length, u.length - 1) : normalTo(curve, tangent);
  if (!curve.linearise(u, border, zeros(u.length))) return false;
  const change = genericVector(u.length).map((entry, e) =>
    e < size ? entry * curve.scales[e % n] * widths[Math.floor(e / stride)] : 0,
  );
  genericVector(n).forEach((entry, b) => {
    change[curve.placeOfCondition(b)] = entry * curve.conditions.norms[b];
  });
  curve.solve(change);
  return weightedNorm(curve.weights, change) < MOST_AMPLIFICATION;
}

/** The start of the branch that crosses at a branch point. */
export function solutionsAcross({ u, tangent, solution }: Point<BoundarySolution>): Point<BoundarySolution> | Failure {
  const start = crossingBranch(solution.curve.near({ mesh: solution.mesh, u }), u, tangent.slice());
  return start instanceof Failure
    ? start
    : { ...start, solution: { ...start.solution, borderedDeterminant: Number.NaN } };
}
