// Why a curve of special cycles ends.
import { type Ending, Failure, type Point } from '@bautin/continuation';
import { logPeriodSlope, periodOf } from '../cycles/coordinates.ts';
import type { Cycle } from '../cycles/cycle-curve.ts';
import { convergesToRangeEnd, isUnbounded } from '../cycles/ends.ts';
import { NEAR_EQUILIBRIUM, SLOW, saddleNear, slowestPoint } from '../cycles/saddle.ts';
import type { SpecialCycle } from './special-cycle-curve.ts';

/** A curve ends this near, along it, to where its cycles vanish. The parameters are then within about the square of it. */
const NEAR_HOPF = 5e-3;
/** A curve whose period has grown this many times, with no other end in sight, is given up. */
const LONGEST_PERIOD = 1000;
/** Beside a saddle, the multiplier is lost in rounding once the cycle passes this near, or the slopes have this relative error. */
const CLOSEST = 1e-7;
const MOST_SLOPE_ERROR = 1e-3;

/** The ends that every kind of curve can have. */
export function commonEnd(point: Point<Cycle>): Ending<SpecialCycle> | undefined {
  if (convergesToRangeEnd(point)) return { reason: 'range' };
  if (isUnbounded(point)) return { reason: 'unbounded' };
  const { firstPeriod } = point.solution.curve.family;
  return periodOf(point) > LONGEST_PERIOD * firstPeriod ? { reason: 'period-limit' } : undefined;
}

/** Of a curve that a multiplier defines. `atZeroAmplitude` is the reason where its cycles shrink to a point. */
export function endOfMultiplierCurve(
  point: Point<Cycle>,
  slopeError: number,
  atZeroAmplitude: string,
): Ending<SpecialCycle> | undefined {
  const { curve } = point.solution;
  if (curve.distanceToHopf(point) < NEAR_HOPF) return { reason: atZeroAmplitude };
  const slow = logPeriodSlope(point) > 0 ? slowestPoint(curve, point.u, SLOW) : undefined;
  if (slow && saddleNear(curve, slow, slopeError > MOST_SLOPE_ERROR ? NEAR_EQUILIBRIUM : CLOSEST))
    return { reason: 'HOM' };
  return slopeError > 1
    ? { reason: 'failed', failure: new Failure('the critical multiplier is lost in rounding') }
    : commonEnd(point);
}
