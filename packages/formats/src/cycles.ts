// What follows for cycles from the way in which the branches of a result are joined.

import type { AnyBranch, Result, SpecialPoint } from '@bautin/results';
import { KINDS, SPECIAL_TYPES } from '@bautin/results';

/** How many period doublings lie between a branch of cycles and the first of its family. 0 for any other kind. */
export function doublingsOf(result: Result, { id, kind, ends }: AnyBranch): number {
  if (!KINDS[kind].doubles) return 0;
  const isDoubled = ends.some(({ reason }) => reason === 'doubling');
  // A parent is followed before its children, so the recursion ends. Cycles that cross at a BPC have the same period.
  const birth = result.special.find(
    (point) =>
      SPECIAL_TYPES[point.type].periodRatio === (isDoubled ? 2 : 1) &&
      point.branch < id &&
      ends.some((end) => end.special === point.id),
  );
  const parent = result.branches.find((other) => other.id === birth?.branch);
  return Number(isDoubled) + (parent ? doublingsOf(result, parent) : 0);
}

/** Whether the `period` of a point is only that of a long cycle which stands for a loop. */
export function hasInfinitePeriod({ branches }: Result, { type, branch }: SpecialPoint): boolean {
  return SPECIAL_TYPES[type].limit ?? branches.some(({ id, kind }) => id === branch && KINDS[kind].infinitePeriod);
}
