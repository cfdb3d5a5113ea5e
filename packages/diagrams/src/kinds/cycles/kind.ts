import { type Detection, isStable } from '@bautin/continuation';
import { type Cycle, profileOf } from '@bautin/orbits';
import type { CyclePoint } from '@bautin/results';
import { type BranchKind, isBifurcation } from '../../planner/branch-kind.ts';
import { type CycleOrigin, cyclesFrom } from '../origins.ts';
import { confirmCycle } from './confirm.ts';
import { criticalityOfCycle } from './criticality.ts';
import { watchForHalving } from './doubling.ts';
import { concludeCycles, watchForLostLoop } from './ends.ts';
import { isSingular, noteFold, openCycles } from './open.ts';
import { cycleFingerprint, cyclePoint, specialCycle } from './records.ts';
import { watchForWinding } from './winding.ts';

const UNSEEN_MULTIPLIERS =
  'On some cycles not all multipliers near or outside the unit circle could be found, so bifurcations there would be missed.';

/** A branch point is only interpolated, and a value asked for is compared with cycles that were not refined. */
function isRegular({ type }: Detection<Cycle>): boolean {
  return type !== 'BPC' && type !== 'UZ';
}

export const cycles: BranchKind<CycleOrigin, Cycle, CyclePoint> = {
  name: 'cycle',
  junctions: { LPC: 1, PD: 1, NS: 1, BPC: 2 },
  open: openCycles,
  record: (step, problem, isSpecial) => {
    const { point } = step;
    const stable = isBifurcation(step) || isSingular(point) ? null : isStable(point.solution.spectrum);
    return Object.assign(cyclePoint(problem, point, isSpecial), { stable });
  },
  confirm: confirmCycle,
  describe: (point, detection, problem) =>
    Object.assign(specialCycle(point, detection, problem), criticalityOfCycle(point, detection)),
  identify: (point, problem, detection) =>
    cycleFingerprint(point, problem, {
      error: detection?.coarse && isRegular(detection) ? detection.error : undefined,
    }),
  scales: ({ solution }) => solution.curve.scales,
  extent: profileOf,
  offspring: (site) => {
    const { type } = site.special;
    return type === 'PD' || type === 'BPC' ? [cyclesFrom({ from: type, site })] : [];
  },
  monitor: (problem) => {
    const [halving, loop, winding] = [
      watchForHalving(problem),
      watchForLostLoop(problem),
      problem.system.forcing ? undefined : watchForWinding(),
    ];
    return {
      see: (step, sites) => {
        if (step.point.solution.spectrum?.rest === Infinity) problem.warnings.add(UNSEEN_MULTIPLIERS);
        for (const site of sites) if (site.special.type === 'LPC') noteFold(site);
        return halving(step, sites) ?? loop(step, sites) ?? winding?.(step, sites);
      },
    };
  },
  conclude: concludeCycles,
};
