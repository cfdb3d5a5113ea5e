import type { Point } from '@bautin/continuation';
import type { Cycle } from '@bautin/orbits';
import type { CyclePoint } from '@bautin/results';
import type { Start } from '../../planner/branch-kind.ts';
import type { Computation } from '../../planner/computation.ts';
import type { Planner } from '../../planner/planner.ts';
import { approachPeriod } from './approach.ts';
import { isoPeriod } from './kind.ts';

/** Follows the curves of fixed period from these starts. A period that they do not give is sought from `cyclesNear` it. */
export function* followPeriods(
  planner: Planner,
  starts: readonly Start[],
  cyclesNear: (period: number) => Iterable<Point<Cycle>>,
): Computation {
  const { periods, warnings } = planner.problem;
  for (const start of starts) planner.offer(start);
  yield* planner.run();
  for (const period of periods) {
    const isFound = planner.branches.some(
      ({ kind, origin }) => kind === isoPeriod && (origin.record as CyclePoint).period === period,
    );
    if (isFound || planner.stopped) continue;
    const start = yield* approachPeriod(planner, cyclesNear(period), period);
    if (start && planner.begin(start)) yield* planner.run();
    else if (!planner.stopped)
      warnings.add(
        `No cycle of period ${period} was found. If there is one, set the second parameter near to its value there.`,
      );
  }
}
