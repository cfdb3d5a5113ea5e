import { type Diagram, diagram, parseOde, type SpecialPoint } from 'bautin';
import { describeSolution, type RandomCase } from './generate.ts';
import type { Joint } from './skeleton.ts';

export interface Verdict {
  outcome: 'right' | 'wrong' | 'hang' | 'crash';
  faults: string[];
}

/** As a share of the range; where that spans decades, of its logarithm as well. */
const TOLERANCE = 1e-6;

/** Every way in which a diagram differs from the known one. */
export function faultsOf({ axis, special, solutions }: RandomCase, result: Diagram): string[] {
  const label = (point: Joint | SpecialPoint): string => [point.criticality, point.type].filter(Boolean).join(' ');
  const matches = (joint: Joint, point: SpecialPoint): boolean => {
    const p = point.parameters.p as number;
    const share = Math.abs(p - axis.toP(joint.q)) / (axis.range[1] - axis.range[0]);
    return label(joint) === label(point) && Math.max(share, Math.abs(axis.toQ(p) - joint.q)) <= TOLERANCE;
  };
  const faults: string[] = [];
  const unmatched = result.special.filter((point) => point.type !== 'UZ');
  for (const joint of special) {
    const index = unmatched.findIndex((point) => matches(joint, point));
    if (index < 0) faults.push(`missing ${label(joint)} at ${axis.toP(joint.q)}`);
    else unmatched.splice(index, 1);
  }
  // A branch point may be listed once for each branch through it.
  for (const point of unmatched)
    if (point.type !== 'BP' || !special.some((joint) => matches(joint, point)))
      faults.push(`extra ${label(point)} at ${point.parameters.p}`);
  const found = result.special
    .filter((point) => point.type === 'UZ')
    .map((point) => describeSolution(point.period === undefined ? 'equilibrium' : 'cycle', point.stable));
  const [got, wanted] = [found, solutions].map((list) => [...list].sort().join(', '));
  if (got !== wanted) faults.push(`solutions [${got}] should be [${wanted}]`);
  for (const { kind, ends } of result.branches)
    for (const { reason } of ends)
      if (!['range', 'hopf', 'closed', 'known'].includes(reason)) faults.push(`${kind} branch ends as ${reason}`);
  return faults;
}

/** A diagram that is still going after `seconds` is stopped, and counts as a hang. */
export function judge(problem: RandomCase, seconds: number): Verdict {
  const deadline = performance.now() + 1000 * seconds;
  const progress = (): boolean => performance.now() < deadline;
  try {
    const model = parseOde(problem.lines.join('\n'));
    const faults = faultsOf(problem, diagram(model, { param: { p: problem.axis.range }, at: [problem.at], progress }));
    if (!progress()) return { outcome: 'hang', faults };
    return { outcome: faults.length > 0 ? 'wrong' : 'right', faults };
  } catch (error) {
    return { outcome: 'crash', faults: [String(error)] };
  }
}
