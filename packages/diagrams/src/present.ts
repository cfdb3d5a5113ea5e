import { type AnyBranch, type CyclePoint, noteOwner, type Result, withQuantities } from '@bautin/results';
import { withSpecialOrbits } from './kinds/cycles/samples.ts';
import type { Problem } from './options/problem.ts';

/** Images cost no work, so no allowance bounds their size. They keep their orbits up to so many numbers, some 5 MB. */
const MOST_IN_IMAGES = 5e5;

export function withinSize<R extends Result>(result: R): R {
  const branches: readonly AnyBranch[] = result.branches;
  const points = branches.flatMap((branch): readonly object[] => (branch.imageOf ? branch.points : []));
  const samples = points.reduce((sum, point: Partial<CyclePoint>) => sum + (point.orbit?.t.length ?? 0), 0);
  if (samples * (result.variables.length + 1) <= MOST_IN_IMAGES) return result;
  const cut: readonly AnyBranch[] = withSpecialOrbits(result).branches;
  return { ...result, branches: branches.map((branch, k) => (branch.imageOf ? cut[k] : branch)) };
}

function stopWarning({ deadline, options }: Problem, { kind, branches }: Result): string {
  const cause = Date.now() > deadline ? `at its time limit of ${options.timeLimit} s` : 'before its end';
  const loss =
    kind === 'diagram'
      ? 'branches, special points and attractors may be missing'
      : branches.length > 0
        ? 'curves and special points may be missing'
        : 'no curve was begun';
  return `The run was stopped ${cause}, so ${loss}.`;
}

/** A result as the caller gets it: with its outputs and the orbits that were asked for, and marked if the run was stopped. */
export function present<R extends Result>(result: R, problem: Problem, wasStopped: boolean): R {
  const whole = withQuantities(result, problem.outputs);
  const kept = problem.options.orbits === 'special' ? withSpecialOrbits(whole) : withinSize(whole);
  noteOwner({ result: kept, model: problem.model });
  return wasStopped ? { ...kept, warnings: [stopWarning(problem, kept), ...kept.warnings], stopped: true } : kept;
}
