// Curves in two parameters on which the cycles have a given period.
import { isStable, type Point } from '@bautin/continuation';
import { type Cycle, hasCriticalMultiplier, periodOf, profileOf } from '@bautin/orbits';
import type { CyclePoint } from '@bautin/results';
import type { Problem } from '../../options/problem.ts';
import { type BranchKind, type End, isBifurcation } from '../../planner/branch-kind.ts';
import { siteAtEnd } from '../cycle-curves/end-points.ts';
import { watchForHalving } from '../cycles/doubling.ts';
import { cycleFingerprint, cyclePoint, specialCycle } from '../cycles/records.ts';
import { type IsoPeriodOrigin, openIsoPeriod } from './open.ts';

/** The period as it was asked for. The unknown is its logarithm, which does not give it back to the last digit. */
export function askedPeriod({ periods }: Problem, period: number): number {
  return periods.reduce((a, b) => (Math.abs(b - period) < Math.abs(a - period) ? b : a));
}

function endAtHopf(problem: Problem, last: Point<Cycle>): End {
  const site = siteAtEnd(problem, 'HB', last);
  if (!site) return { reason: 'unresolved', cause: 'its cycles shrink to a point at which no Hopf point was found' };
  return { reason: 'hopf', site };
}

export const isoPeriod: BranchKind<IsoPeriodOrigin, Cycle, CyclePoint> = {
  name: 'iso-period',
  open: openIsoPeriod,
  record: (step, problem, isSpecial) => {
    const { point, detections } = step;
    const record = cyclePoint(problem, point, isSpecial);
    const period = askedPeriod(problem, record.period);
    record.orbit.t[record.orbit.t.length - 1] = period;
    const isCritical = isBifurcation({ point, detections: detections.filter(({ turning }) => !turning) });
    return Object.assign(record, { period, stable: isCritical ? null : isStable(point.solution.spectrum) });
  },
  confirm: (point, { type, level, turning, unrefined }) =>
    level !== undefined || turning !== undefined || (!unrefined && hasCriticalMultiplier(type, point)) || 'doubtful',
  describe: (point, detection, problem) => {
    const special = specialCycle(point, detection, problem);
    return { ...special, period: askedPeriod(problem, periodOf(point)), accuracy: { ...special.accuracy, period: 0 } };
  },
  identify: (point, problem) => cycleFingerprint(point, problem),
  extent: profileOf,
  monitor: (problem) => {
    const halving = watchForHalving(problem);
    return {
      see: (step, sites) => {
        const end = halving(step, sites);
        // The shorter cycles have another period, and are not followed.
        return end && { ...end, arrival: undefined };
      },
    };
  },
  conclude: ({ reason }, last, _, problem) => (reason === 'hopf' ? endAtHopf(problem, last) : undefined),
};
