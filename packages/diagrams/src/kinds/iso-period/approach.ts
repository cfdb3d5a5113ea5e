// A period that no curve has shown yet is sought along lines of constant parameter, from the cycles nearest to it.
import { Failure, follow, type Point } from '@bautin/continuation';
import { type Cycle, HeldCycleCurve, logPeriodSlope, periodOf, restoredCycle, withBothFree } from '@bautin/orbits';
import type { CyclePoint } from '@bautin/results';
import { parametersAt } from '../../naming.ts';
import type { Problem } from '../../options/problem.ts';
import type { Branch } from '../../planner/branch.ts';
import type { Start } from '../../planner/branch-kind.ts';
import type { Computation } from '../../planner/computation.ts';
import { boundsOn, boxMargins } from '../../planner/limits.ts';
import type { Planner } from '../../planner/planner.ts';
import { cycleSettings } from '../cycles/records.ts';
import { openCurve, secondAt, sliceValue } from '../two-parameters.ts';
import { isoPeriod } from './kind.ts';
import { isoPeriodThrough } from './starts.ts';

/** A line crosses the box in some twenty steps. One that takes ten times as many is caught in a canard or a cascade. */
const MOST_STEPS = 200;
/** Each branch of cycles gives four cycles to try, and so many are tried in all. */
const MOST_TRIED = 8;
const REACHED = 'period';

/** Of each branch of the diagram, the cycle nearest to the period and those midway and at the ends; the nearest first. */
export function* cyclesNearPeriod(
  branches: readonly Branch[],
  slice: Problem,
  period: number,
): Generator<Point<Cycle>> {
  const { system, names } = slice;
  const byNearness = (a: CyclePoint, b: CyclePoint): number =>
    Math.abs(Math.log(a.period / period)) - Math.abs(Math.log(b.period / period));
  const records = branches
    .filter(({ kind }) => kind.name === 'cycle')
    // A branch ends on a Hopf point, a loop or the edge of the box, from which no line need lead anywhere.
    .map(({ entries }) => entries.slice(1, -1).map(({ record }) => record as CyclePoint))
    .flatMap((points) =>
      points.length
        ? [points.toSorted(byNearness)[0], ...[0, points.length >> 1, points.length - 1].map((k) => points[k])]
        : [],
    );
  for (const { orbit, parameters } of [...new Set(records)].sort(byNearness).slice(0, MOST_TRIED)) {
    const variables = system.names.slice(0, system.dimension);
    const states = orbit.t.map((_, k) => Float64Array.from(variables, (name) => orbit.values[name][k]));
    const cycle = restoredCycle({ times: orbit.t, states }, parameters[names[0]], cycleSettings(slice));
    if (!(cycle instanceof Failure)) yield cycle;
  }
}

/** The cycle of this period on the line through `from` along which the parameter at `held` is constant. */
function* alongLine(
  planner: Planner,
  from: Point<Cycle>,
  held: number,
  period: number,
): Computation<Point<Cycle> | undefined> {
  const { problem } = planner;
  const opening = openCurve<Cycle>(problem, () => {
    const { cycles, reference } = withBothFree(from, secondAt(sliceValue(problem)), cycleSettings(problem), false);
    const { index } = cycles.parameters[held];
    return { curve: new HeldCycleCurve(cycles, { index, value: reference.at(index) as number }), u: reference };
  });
  if (!opening) return undefined;
  const outside = period > periodOf(opening.point) ? 1 : -1;
  const { curve, point } = opening.toward(logPeriodSlope(opening.point) * outside < 0 ? -1 : 1);
  const goal = {
    index: curve.logPeriod as number,
    value: Math.log(period),
    slack: 0,
    outside,
    reason: REACHED,
  } as const;
  const bounds = [...boundsOn(problem, curve), goal];
  const steps = follow(curve, point, {
    bounds,
    levels: [],
    margins: boxMargins(problem, isoPeriod),
    maxSteps: MOST_STEPS,
    mayClose: true,
  });
  for (let last = point; planner.report(isoPeriod.name, parametersAt(curve, last.u)); yield) {
    const next = steps.next();
    if (next.done) return next.value.reason === REACHED ? last : undefined;
    last = next.value.point;
  }
  return undefined;
}

/** The start of a curve of this period, reached from a cycle of the diagram in the first parameter. */
export function* approachPeriod(
  planner: Planner,
  cycles: Iterable<Point<Cycle>>,
  period: number,
): Computation<Start | undefined> {
  for (const cycle of cycles) {
    // The diagram itself holds the second parameter, but it ends at a loop once its place is known, whatever the period.
    for (const held of [0, 1]) {
      const found = yield* alongLine(planner, cycle, held, period);
      if (found) return isoPeriodThrough(found, planner.problem, period);
      if (planner.stopped) return undefined;
    }
  }
  return undefined;
}
