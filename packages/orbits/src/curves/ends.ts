// Why a curve of special cycles ends.
import { type Ending, Failure, type Point } from '@bautin/continuation';
import { logPeriodSlope, periodOf } from '../cycles/coordinates.ts';
import type { Cycle } from '../cycles/cycle-curve.ts';
import { convergesToRangeEnd, isUnbounded } from '../cycles/ends.ts';
import { NEAR_EQUILIBRIUM, SLOW, saddleNear, slowestPoint } from '../cycles/saddle.ts';
import { isAtLastCorner } from '../forced/corners.ts';
import { distanceToRepetition } from '../forced/phase.ts';
import { missesOf } from './multiplier-singularity.ts';
import { cycleOf, type SpecialCycle, scaledParameters } from './special-cycle.ts';

/** A curve ends this near, along it, to where its cycles vanish. The parameters are then within about the square of it. */
const NEAR_HOPF = 5e-3;
/** A curve whose period has grown this many times, with no other end in sight, is given up. */
const LONGEST_PERIOD = 1000;
/**
 * A cycle that passes a saddle within this part of its extent is a loop, to the default accuracy. Off the plane,
 * multipliers need the direction of the flow, which then has too few digits for their slopes.
 */
const CLOSEST = 1e-7;
/**
 * Toward a loop the parameters converge as 1/T or faster, so |dp / d log T| bounds the way that remains. The curve ends
 * when that is this part of their scales. Each halving of it doubles the stay at the saddle, where rounding drives the mesh.
 */
const NEAR_LOOP = 1e-2;
/** Above this relative error of the singularity's slopes, rounding explains a failure. At 1 there is no tangent. */
const NOISY_SLOPES = 1e-3;
/** The critical multiplier's logarithm may miss by this much. A double one, as at a resonance, has only the root of the accuracy. */
const MOST_MISS = 0.1;

const LOST = 'the critical multiplier is lost in rounding';

/** The ends that every kind of curve can have. */
export function commonEnd(point: Point<SpecialCycle>): Ending<SpecialCycle> | undefined {
  const doubt = point.solution.kind.doubt(point);
  if (doubt) return { reason: 'unresolved', failure: new Failure(doubt) };
  const cycle = cycleOf(point);
  if (convergesToRangeEnd(cycle) || isAtLastCorner(cycle)) return { reason: 'range' };
  if (isUnbounded(cycle)) return { reason: 'unbounded' };
  const { firstPeriod } = cycle.solution.curve.family;
  return periodOf(cycle) > LONGEST_PERIOD * firstPeriod ? { reason: 'period-limit' } : undefined;
}

/** Whether the period grows, and the cycle passes a saddle `within` this part of its extent. */
function nearsSaddle(cycle: Point<Cycle>, within: number): boolean {
  const { curve } = cycle.solution;
  const slow = logPeriodSlope(cycle) > 0 ? slowestPoint(curve, cycle.u, SLOW) : undefined;
  return slow !== undefined && saddleNear(curve, slow, within) !== undefined;
}

function likeLoop(cycle: Point<Cycle>): string {
  return `its cycles, of period ${Number(periodOf(cycle).toPrecision(4))}, can no longer be told from a homoclinic loop`;
}

/** Of a curve that a multiplier defines. */
export function endOfMultiplierCurve(point: Point<SpecialCycle>): Ending<SpecialCycle> | undefined {
  const cycle = cycleOf(point);
  const { curve } = cycle.solution;
  if (curve.distanceToHopf(cycle) < NEAR_HOPF) return { reason: 'hopf' };
  if (distanceToRepetition(curve, cycle) < NEAR_HOPF) return { reason: 'repetition' };
  const hasConverged = Math.hypot(...scaledParameters(curve, cycle.tangent)) < NEAR_LOOP * logPeriodSlope(cycle);
  if ((hasConverged || curve.mesh.n > 2) && nearsSaddle(cycle, CLOSEST))
    return hasConverged ? { reason: 'HOM' } : { reason: 'unresolved', failure: new Failure(likeLoop(cycle)) };
  return commonEnd(point);
}

/** The multipliers are found apart from the equations of the curve, on which a coarse mesh can have a false one. */
export function doubtOfMultiplier(point: Point<SpecialCycle>, angle: number): string | undefined {
  const { cycle, slopeError } = point.solution;
  const [miss] = missesOf(cycle.spectrum, angle);
  const allowed = MOST_MISS + Math.max(0, ...(cycle.spectrum?.noise ?? []));
  return slopeError > 1 || (miss && Math.hypot(miss.re, miss.im) > allowed)
    ? (difficultyOfMultiplier(point) ?? LOST)
    : undefined;
}

export function difficultyOfMultiplier(point: Point<SpecialCycle>): string | undefined {
  const cycle = cycleOf(point);
  if (nearsSaddle(cycle, NEAR_EQUILIBRIUM)) return likeLoop(cycle);
  return point.solution.slopeError > NOISY_SLOPES ? LOST : undefined;
}
