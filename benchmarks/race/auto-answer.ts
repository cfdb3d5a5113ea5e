import type { Case } from '../../tests/conformance/cases.ts';
import { judge } from '../../tests/conformance/judge.ts';
import type { AutoPoint } from '../peers/auto.ts';
import type { PlannedRun } from './plans.ts';

const TYPES: Readonly<Record<number, string>> = {
  1: 'BP',
  2: 'LP',
  3: 'HB',
  [-4]: 'UZ',
  5: 'LPC',
  6: 'BPC',
  7: 'PD',
  8: 'NS',
};

/** The plans' largest `EPSS`. AUTO only approaches a value that was asked for, where bautin solves at it. */
const LOCATING_TOLERANCE = 1e-5;

export function typeOf({ type }: AutoPoint): string | undefined {
  return TYPES[type % 10];
}

export function followsCycles({ constants }: PlannedRun): boolean {
  return constants.IPS === 2;
}

/**
 * The expected points that AUTO's runs lack. Only the parameter and a cycle's period are held to the case's
 * tolerances, and further points are no fault. AUTO has no label for a homoclinic end: any labelled cycle
 * near enough stands for it.
 */
export function faultsOfAuto(problem: Case, plan: readonly PlannedRun[], runs: readonly AutoPoint[][]): string[] {
  const branches = plan.map((run, id) => ({ id, kind: followsCycles(run) ? 'cycle' : 'equilibrium' }));
  const special = runs.flatMap((points, branch) => {
    const [parameter] = plan[branch].constants.ICP as string[];
    const cycles = followsCycles(plan[branch]);
    return points.flatMap((point) => {
      const types = [typeOf(point) ?? [], cycles && point.label > 0 ? 'HOM' : []].flat();
      const period = cycles ? point.values.at(-1) : undefined;
      return types.map((type) => ({ type, branch, parameters: { [parameter]: point.values[0] }, period }));
    });
  });
  const expect = problem.expect.map(({ type, on, parameters, tol, rtol, period }) => ({
    type,
    parameters,
    tol: type === 'UZ' ? Math.max(tol, LOCATING_TOLERANCE) : tol,
    rtol,
    ...(on && { on }),
    period: type === 'HB' ? undefined : period,
  }));
  return judge({ expect }, { branches, special }).faults;
}
