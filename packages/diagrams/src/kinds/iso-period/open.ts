// The first point of a curve of fixed period.
import type { Critical } from '@bautin/bifurcations';
import { correct, Failure, normalTo, type Point } from '@bautin/continuation';
import { withLastHeld } from '@bautin/equations';
import { resized } from '@bautin/linalg';
import { type Cycle, HeldCycleCurve, smallCycleAt, withBothFree } from '@bautin/orbits';
import { describeParameters } from '@bautin/results';
import { parametersAt, parametersOf } from '../../naming.ts';
import type { Problem } from '../../options/problem.ts';
import { type Opening, type Refusal, refusal } from '../../planner/branch-kind.ts';
import { isInRanges } from '../../planner/limits.ts';
import { cycleSettings } from '../cycles/records.ts';
import { openCurve, secondAt } from '../two-parameters.ts';

/** A small cycle is off the curve by the square of its size. A longer correction has found some other cycle. */
const REACH = 0.1;

export type IsoPeriodOrigin = { readonly period: number } & (
  | { readonly from: 'cycle'; readonly point: Point<Cycle>; readonly second: number }
  | { readonly from: 'HB'; readonly point: Point<Critical> }
);

interface Made {
  readonly curve: HeldCycleCurve;
  readonly u: Float64Array;
}

function curveThrough(
  problem: Problem,
  period: number,
  cycle: Pick<Point<Cycle>, 'u' | 'solution'>,
  second: number,
): Made {
  const { cycles, reference } = withBothFree(cycle, secondAt(second), cycleSettings(problem), false);
  return { curve: new HeldCycleCurve(cycles, { index: cycles.logPeriod, value: Math.log(period) }), u: reference };
}

function notStarted(period: number, parameters: Record<string, number>): Refusal {
  return refusal(`The curve of period ${period} through ${describeParameters(parameters)} could not be started.`);
}

/** From the cycle of a given small size, whichever parameters that takes: the Hopf curve may run along either. */
function openAtHopf(problem: Problem, period: number, { solution }: Point<Critical>): Opening<Cycle> | Refusal {
  const { z, scales } = solution.expansion;
  const second = z[z.length - 1];
  const small =
    solution.hopf &&
    smallCycleAt(
      { ...solution.hopf, z: z.slice(0, -1), scales: scales.slice(0, -1), omega: (2 * Math.PI) / period },
      { ...cycleSettings(problem), system: withLastHeld(problem.system, second), ranges: problem.ranges.slice(0, 1) },
    );
  const refused = notStarted(period, parametersOf(problem.system, z));
  if (!small) return refused;
  const { curve, u } = curveThrough(problem, period, small, second);
  const first = correct(curve, u, normalTo(curve, resized(small.tangent, u.length)), REACH);
  if (first instanceof Failure) return refused;
  // From a Hopf point on the edge of the box, the curve may run outward.
  if (!isInRanges(problem, curve, first)) return refusal();
  return openCurve(problem, () => ({ ...curveThrough(problem, period, small, second), u: first.u })) ?? refused;
}

export function openIsoPeriod(origin: IsoPeriodOrigin, problem: Problem): Opening<Cycle> | Refusal {
  const { period } = origin;
  if (origin.from === 'HB') return openAtHopf(problem, period, origin.point);
  const make = (): Made => curveThrough(problem, period, origin.point, origin.second);
  const opening = openCurve(problem, make);
  if (opening) return opening;
  const { curve, u } = make();
  return notStarted(period, parametersAt(curve, u));
}
