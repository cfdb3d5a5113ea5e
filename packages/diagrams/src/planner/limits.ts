// The ranges, bounds and limits of a problem, in the coordinates of one curve.
import { type Bound, type Curve, type Level, type Point, slackAt } from '@bautin/continuation';
import type { Range } from '@bautin/results';
import type { Problem } from '../options/problem.ts';
import type { BranchKind } from './branch-kind.ts';

/** A branch that runs along a wall of the box of states, as that of an extinct species does, is inside. */
const WALL_SLACK = 1e-9;

function levelOf<S>(curve: Curve<S>, name: string, range: Range, value: number): Level {
  const coordinate = curve.parameters.find((parameter) => parameter.name === name);
  if (!coordinate) throw new Error(`The curve has no parameter "${name}".`);
  return { index: coordinate.index, value, slack: slackAt(range, value) };
}

/** The level at a value of the parameter in place `k`. `at` refers to the last. */
export function levelAt<S>({ names, ranges }: Problem, curve: Curve<S>, value: number, k: number): Level {
  return levelOf(curve, names[k], ranges[k], value);
}

/** A period that is constant along a branch is so to rounding, and then crosses no level. */
const PERIOD_SLACK = 1e-10;

/** In two parameters, the cycles of a given period are curves of their own. */
export function periodLevels<S>({ names, periods }: Problem, { logPeriod }: Curve<S>): Level[] {
  if (names.length > 1 || logPeriod === undefined) return [];
  return periods.map((period) => ({ index: logPeriod, value: Math.log(period), slack: PERIOD_SLACK }));
}

function rangeBounds<S>({ names, ranges, options }: Problem, curve: Curve<S>): Bound[] {
  return ranges.flatMap((range, k) =>
    (k === 0 && options.free !== undefined ? [] : range).map(
      (value, end): Bound => ({ ...levelOf(curve, names[k], range, value), outside: end ? 1 : -1, reason: 'range' }),
    ),
  );
}

export function boundsOn<S>(problem: Problem, curve: Curve<S>): Bound[] {
  const { maxPeriod } = problem;
  const bounds = rangeBounds(problem, curve);
  if (curve.logPeriod !== undefined && maxPeriod < Infinity)
    bounds.push({ index: curve.logPeriod, value: Math.log(maxPeriod), slack: 0, outside: 1, reason: 'period-limit' });
  return bounds;
}

export function isInRanges<S>(problem: Problem, curve: Curve<S>, { u }: Point<S>): boolean {
  return rangeBounds(problem, curve).every(
    ({ index, value, slack, outside }) => ((u.at(index) as number) - value) * outside <= slack,
  );
}

/** How far values from `low` to `high` are inside each wall of the box, as a part of its width; negative outside. */
function marginsIn(box: readonly Range[], low: ArrayLike<number>, high: ArrayLike<number>): number[] {
  return box.flatMap(([from, to], i) =>
    to < Infinity ? [low[i] - from, to - high[i]].map((room) => room / (to - from) + WALL_SLACK) : [],
  );
}

/** The least of those. */
export function marginIn(box: readonly Range[], low: ArrayLike<number>, high: ArrayLike<number> = low): number {
  return marginsIn(box, low, high).reduce((least, margin) => Math.min(least, margin), 1);
}

/** The margins of a solution in the problem's box of states, if it has one. */
export function boxMargins<S>(
  problem: Problem,
  kind: Pick<BranchKind<unknown, S>, 'extent'>,
): ((point: Point<S>) => number[]) | undefined {
  const { box } = problem;
  if (!box) return undefined;
  return (point) => {
    const { min, max } = kind.extent(point, problem);
    return marginsIn(box, min, max);
  };
}
