import { noteOwner, type Result, withQuantities } from '@bautin/results';
import { withSpecialOrbits } from './kinds/cycles/samples.ts';
import type { Problem } from './options/problem.ts';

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
  const kept = problem.options.orbits === 'special' ? withSpecialOrbits(whole) : whole;
  noteOwner({ result: kept, model: problem.model });
  return wasStopped ? { ...kept, warnings: [stopWarning(problem, kept), ...kept.warnings], stopped: true } : kept;
}
