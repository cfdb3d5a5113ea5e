import { type Diagram, diagram, InputError, parseOde, type SpecialPoint } from 'bautin';
import { type Component, describeSolution, type RandomCase } from './generate.ts';
import type { Joint } from './skeleton.ts';

export interface Verdict {
  /** A wrong diagram is `warned` if it is refused, or has a warning that the right one has not, and else `silent`. */
  outcome: 'right' | 'warned' | 'silent' | 'hang' | 'crash';
  faults: string[];
}

/** As a share of the range; where that is wide, of the skeleton's own unit as well. */
const TOLERANCE = 1e-6;

function differences({ axis }: RandomCase, components: readonly Component[], result: Diagram): string[] {
  const special = components.flatMap((each) => each.special);
  const solutions = components.flatMap((each) => each.solutions);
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
      if (!['range', 'hopf', 'closed', 'known', 'HOM'].includes(reason))
        faults.push(`${kind} branch ends as ${reason}`);
  return faults;
}

/** Every way in which a diagram differs from the known one, with the choice of further components that fits it best. */
export function faultsOf(problem: RandomCase, result: Diagram): string[] {
  let choices: Component[][] = [[problem]];
  for (const other of problem.others) choices = choices.flatMap((choice) => [choice, [...choice, other]]);
  const [fewest] = choices.map((choice) => differences(problem, choice, result)).sort((a, b) => a.length - b.length);
  const { warning } = problem;
  const isDue = warning !== undefined && problem.special.length > 0;
  const isMissing = isDue && !result.warnings.some((text) => text.includes(warning));
  return [...(fewest as string[]), ...(isMissing ? [`no warning of "${warning}"`] : [])];
}

/** A diagram that is still going after `seconds` is stopped, and counts as a hang. */
export function judge(problem: RandomCase, seconds: number): Verdict {
  const deadline = performance.now() + 1000 * seconds;
  const progress = (): boolean => performance.now() < deadline;
  try {
    const model = parseOde(problem.lines.join('\n'));
    const result = diagram(model, { param: { p: problem.axis.range }, at: [problem.at], progress });
    const faults = faultsOf(problem, result);
    if (!progress()) return { outcome: 'hang', faults };
    if (faults.length === 0) return { outcome: 'right', faults };
    const warned = result.warnings.some((text) => problem.warning === undefined || !text.includes(problem.warning));
    return { outcome: warned ? 'warned' : 'silent', faults };
  } catch (error) {
    return { outcome: error instanceof InputError ? 'warned' : 'crash', faults: [String(error)] };
  }
}
