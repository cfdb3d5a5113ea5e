// Whether a branch of cycles ends at a point, and why.
import { type Ending, isStable, type Point } from '@bautin/continuation';
import { EPSILON } from '@bautin/linalg';
import { isAtLastCorner } from '../forced/corners.ts';
import { logPeriodSlope, parameterSlopes, parameterValues, periodOf } from './coordinates.ts';
import type { Cycle } from './cycle-curve.ts';
import { arrivalAtHopf } from './hopf-cycles.ts';
import { limitOf, reachedInfinitePeriod } from './infinite-period.ts';

/** A parameter counts as constant while |dp/ds| is at most this part of its scale. */
const CONSTANT_SLOPE = 1e-4;
/**
 * With the parameters constant, a cycle has no bound once it has grown this much: if its period has too, or if it is
 * neutral. Otherwise it may be a canard, which grows by many orders and then turns, and must reach CANARD_GROWTH.
 */
const UNBOUNDED_GROWTH = 1e4;
const CANARD_GROWTH = 1e9;
/** While a parameter moves, the range ends the branch, unless the first cycle would be lost in the rounding of this one. */
const LIMIT_GROWTH = 1e15;
/** A parameter is at the end of its range when the distance d to it, and dp/ds, are below this part of its scale. */
const AT_RANGE_END = 1e-6;
/** It converges to that end, and not to a value short of it, if d / |dp/ds| is below this. For d ∝ T^(−k) that is about 1/k. */
const CONVERGENCE_LENGTH = 100;

/** A period of this many times the first is taken to be on its way to infinity. */
const LONG_PERIOD = 30;
/** With |dp/ds| below this part of its scale, a step moves the parameter by less than the default tolerance. */
const FLAT_SLOPE = 1e-6;
/** The error of log μ on a sound cycle is about the tolerance. This is ten thousand times the default. */
const LOST_MULTIPLIERS = 1e-2;

export function isUnbounded(point: Point<Cycle>): boolean {
  const { curve, spectrum } = point.solution;
  const { scales, span, mesh, family } = curve;
  const growth = Math.max(...family.sizes.map((size, i) => Math.max(scales[i], span.high[i] - span.low[i]) / size));
  if (parameterSlopes(point).some((slope, k) => Math.abs(slope) > CONSTANT_SLOPE * scales[mesh.n + k]))
    return growth > LIMIT_GROWTH;
  const noCanard = (spectrum && isStable(spectrum) === null) || periodOf(point) > UNBOUNDED_GROWTH * family.firstPeriod;
  return growth > (noCanard ? UNBOUNDED_GROWTH : CANARD_GROWTH);
}

/** Where a rate goes to 0 at the end of the range, the period grows without bound and that end is never quite reached. */
export function convergesToRangeEnd(point: Point<Cycle>): boolean {
  const { mesh, scales, family } = point.solution.curve;
  const values = parameterValues(point);
  return parameterSlopes(point).some((slope, k) => {
    const distance = Math.abs(family.ranges[k][slope < 0 ? 0 : 1] - values[k]);
    const speed = Math.abs(slope);
    return Math.max(distance, speed) < AT_RANGE_END * scales[mesh.n + k] && distance < CONVERGENCE_LENGTH * speed;
  });
}

/** What puts a cycle beyond the reach of double precision, as a clause; nothing if no such thing is seen. */
export function illConditioning(point: Point<Cycle>): string | undefined {
  const { curve, spectrum, spectrumFailure } = point.solution;
  const growth = spectrum?.modes[0].re ?? 0;
  const [slope] = parameterSlopes(point);
  const isConstant = Math.abs(slope) <= CONSTANT_SLOPE * curve.scales[curve.mesh.n];
  if (growth > -Math.log(EPSILON))
    return `perturbations grow by ${Math.round(growth / Math.LN10)} orders of magnitude in one turn, as along a canard`;
  if (isConstant && logPeriodSlope(point) > 0 && periodOf(point) > LONG_PERIOD * curve.family.firstPeriod)
    return `the period has grown to ${Number(periodOf(point).toPrecision(4))} at a constant parameter, with no simple saddle or fold on the cycle`;
  if (Math.abs(slope) <= FLAT_SLOPE * curve.scales[curve.mesh.n])
    return 'the parameter is constant there to within the error of the cycles, as along a canard';
  if (spectrum && spectrum.noise[0] > LOST_MULTIPLIERS)
    return 'small errors grow so much on part of the cycle that its multipliers are lost';
  return spectrumFailure?.cause;
}

export function endOfBranch(point: Point<Cycle>, previous: Point<Cycle>): Ending<Cycle> | undefined {
  if (isAtLastCorner(point)) return { reason: 'range' };
  if (point.solution.curve.family.system.forcing) return isUnbounded(point) ? { reason: 'unbounded' } : undefined;
  const hopf = arrivalAtHopf(point);
  if (hopf) return { reason: 'hopf', point: hopf };
  if (convergesToRangeEnd(point) && !limitOf(point, point, 1)) return { reason: 'range' };
  const reason = reachedInfinitePeriod(point, previous) ?? (isUnbounded(point) ? 'unbounded' : undefined);
  return reason && { reason };
}
