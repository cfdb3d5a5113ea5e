// What follows for cycles from the way in which the branches of a result are joined.

import type { SpecialPoint } from '../points.ts';
import type { AnyBranch, Result } from '../result.ts';
import { KINDS } from '../tables/kinds.ts';
import { SPECIAL_TYPES } from '../tables/special-types.ts';

const isDoubled = ({ ends }: AnyBranch): boolean => ends.some(({ reason }) => reason === 'doubling');

/** The branch at whose doubling or branch point these cycles are born. It has a lower `id`, so no chain is endless. */
export function parentOf(result: Result, branch: AnyBranch): AnyBranch | undefined {
  const birth = result.special.find(
    (point) =>
      SPECIAL_TYPES[point.type].periodRatio === (isDoubled(branch) ? 2 : 1) &&
      point.branch < branch.id &&
      branch.ends.some((end) => end.special === point.id),
  );
  return result.branches.find((other) => other.id === birth?.branch);
}

/** How many period doublings lie between a branch of cycles and the first of its family. 0 for any other kind. */
export function doublingsOf(result: Result, branch: AnyBranch): number {
  if (!KINDS[branch.kind].doubles) return 0;
  const parent = parentOf(result, branch);
  return Number(isDoubled(branch)) + (parent ? doublingsOf(result, parent) : 0);
}

/** The period of a curve on which it is fixed. */
export function fixedPeriodOf({ kind, points: [first] }: AnyBranch): number | undefined {
  return KINDS[kind].fixedPeriod && first && 'period' in first ? first.period : undefined;
}

/** As " of period 24", to follow the name of such a curve's kind. Empty for any other branch. */
export function periodRemark(branch: AnyBranch): string {
  const period = fixedPeriodOf(branch);
  return period === undefined ? '' : ` of period ${Number(period.toPrecision(7))}`;
}

/** Whether the `period` of a point is only that of a long cycle which stands for a loop. */
export function hasInfinitePeriod({ branches }: Result, { type, branch }: SpecialPoint): boolean {
  return SPECIAL_TYPES[type].limit ?? branches.some(({ id, kind }) => id === branch && KINDS[kind].infinitePeriod);
}

/** Only the cycles of an autonomous ODE have a multiplier 1 along the flow, which their points leave out. */
export function hasTrivialMultiplier({ model }: Pick<Result, 'model'>): boolean {
  return !model.discrete && model.forcing === undefined;
}
