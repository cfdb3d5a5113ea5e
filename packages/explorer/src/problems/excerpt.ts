import type { Result, SpecialPoint } from '@bautin/results';
import type { Place } from '../selection.ts';

/** As much of a result as solving again for one point needs: the point and its two neighbours. */
export interface Excerpt {
  result: Result;
  /** As the option `point` takes it. */
  point: number | { branch: number; index: number };
}

export function excerptOf(whole: Result, { branch, index }: Place, chosen?: SpecialPoint): Excerpt {
  const { attractors, search, verification, regions, slivers, ...rest } = whole as Extract<Result, { kind: 'curves' }>;
  const { id, points } = whole.branches[branch];
  const first = Math.max(0, index - 1);
  const special = whole.special
    .filter((point) => point.branch === id && Math.abs(point.index - index) <= 1)
    .map((point) => ({ ...point, index: point.index - first }));
  const branches = [{ ...whole.branches[branch], points: points.slice(first, index + 2) }];
  return {
    result: { ...rest, branches, special } as Result,
    point: chosen?.id ?? { branch: id, index: index - first },
  };
}
