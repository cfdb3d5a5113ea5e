// The box of states, as the follower sees it.
import type { Point } from '@bautin/continuation';
import { type Cycle, profileOf } from '@bautin/orbits';
import type { Range } from '@bautin/results';
import { fullState } from './naming.ts';
import type { Problem } from './options/problem.ts';

/** A branch that runs along a wall, as that of an extinct species does, is inside. */
const SLACK = 1e-9;

/** How far values from `low` to `high` are inside the box, as a part of its width; negative outside. */
export function marginIn(box: readonly Range[], low: ArrayLike<number>, high: ArrayLike<number> = low): number {
  return box.reduce(
    (least, [from, to], i) =>
      to < Infinity ? Math.min(least, Math.min(low[i] - from, to - high[i]) / (to - from) + SLACK) : least,
    1,
  );
}

export function stateFence<S>(
  { box, system }: Problem,
  zOf: (point: Point<S>) => Float64Array,
): ((point: Point<S>) => number) | undefined {
  return box && ((point) => marginIn(box, fullState(system, zOf(point))));
}

export function cycleFence<S>(
  { box }: Problem,
  cycleOf: (point: Point<S>) => Point<Cycle>,
): ((point: Point<S>) => number) | undefined {
  if (!box) return undefined;
  return (point) => {
    const { min, max } = profileOf(cycleOf(point));
    return marginIn(box, min, max);
  };
}
