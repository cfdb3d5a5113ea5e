// Where doubled cycles end: seen from them, a period doubling is a branch point at which their two halves become one.
import type { Step } from '@bautin/continuation';
import { type Cycle, oneTurnOf, type Samples } from '@bautin/orbits';
import type { Problem } from '../../options/problem.ts';
import type { End, Monitor, Site } from '../../planner/branch-kind.ts';
import { cyclesFrom } from '../origins.ts';
import { cycleFingerprint } from './records.ts';

function endAtDoubling(problem: Problem, { point }: Step<Cycle>, half: Samples, site?: Site<Cycle>): End {
  // A step has passed the doubling and landed on the shorter cycles themselves.
  if (!site) return { reason: 'doubling', detail: 'The doubling itself lies within the last step.', absorbs: true };
  const place = { label: 'PD', fingerprint: cycleFingerprint(point, problem, { turns: 2 }) };
  const start = cyclesFrom({ from: 'half', half, special: { ...site.special, type: 'PD' } });
  return { reason: 'doubling', arrival: { place, start }, absorbs: true };
}

export function watchForHalving(problem: Problem): Monitor<Cycle>['see'] {
  // The halves of a doubled cycle are alike at first, and may be at one point on the way to the next doubling.
  let [hasParted, repeated] = [false, false];
  return (step, sites) => {
    const branchPoint = sites.find(({ special }) => special.type === 'BPC');
    const half = branchPoint || step.point.solution.curve.family.doublings > 0 ? oneTurnOf(step.point, 2) : undefined;
    hasParted ||= !half;
    const hasArrived = half && hasParted && (branchPoint || repeated);
    repeated = half !== undefined;
    return hasArrived ? endAtDoubling(problem, step, half, branchPoint) : undefined;
  };
}
