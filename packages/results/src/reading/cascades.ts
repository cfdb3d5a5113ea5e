// Runs of folds and doublings of cycles, such as those by which a burst gains its spikes.
import type { SpecialPoint } from '../points.ts';
import type { AnyBranch, Range, Result } from '../result.ts';
import { SPECIAL_TYPES } from '../tables/special-types.ts';
import { parentOf } from './cycles.ts';
import { groupsOf, hullOf, runsOf, widthOf } from './intervals.ts';
import { placeOf, rangeOf } from './stable-parts.ts';

export interface Cascade {
  /** In the order of the result: by branch, and along each. */
  members: SpecialPoint[];
  range: Range;
  /** A branch was still winding when it was cut off, so there are more members than were found. */
  isCutOff: boolean;
}

/** A window of doublings that closes again has six members down to period ×4, and is read point by point. */
const FEWEST_MEMBERS = 8;
/** Neighbouring members are no farther apart than this part of the parameter's range. */
const WIDEST_GAP = 0.1;
/** Runs on unrelated branches are one finding if they are this near: a few pixels in a picture. */
const TOUCHING = 0.005;
/** A point this many times as far from the rest as they are wide is no member. Feigenbaum's first doubling has 3.7. */
const OUTLYING = 10;

function founderOf(result: Result, branch: AnyBranch): AnyBranch {
  const parent = parentOf(result, branch);
  return parent ? founderOf(result, parent) : branch;
}

/** The last fold or doubling before each end at which a branch winds. */
function lastOfWindings({ branches }: Result, candidates: readonly SpecialPoint[]): Set<SpecialPoint> {
  return new Set(
    branches.flatMap(({ id, ends }) => {
      const own = candidates.filter(({ branch }) => branch === id).sort((a, b) => a.index - b.index);
      return ends.flatMap(({ reason }, side) => (reason === 'winding' && own.at(side ? -1 : 0)) || []);
    }),
  );
}

/** The cascades of a diagram in one parameter, by rising parameter. Those that overlap or nearly touch count as one. */
export function cascadesOf(result: Result): Cascade[] {
  const place = (point: SpecialPoint): number => placeOf(result, point);
  const hull = (points: readonly SpecialPoint[]): Range => hullOf(points.map(place));
  const width = widthOf(rangeOf(result));
  const candidates = result.special.filter(({ type }) => SPECIAL_TYPES[type].cascades);
  const winding = lastOfWindings(result, candidates);
  const isCutOff = (points: readonly SpecialPoint[]): boolean => points.some((point) => winding.has(point));
  const withoutOutliers = (run: SpecialPoint[]): SpecialPoint[] => {
    if (run.length < FEWEST_MEMBERS) return run;
    const [low, high] = hull(run.slice(1, -1));
    const isNear = (point: SpecialPoint): boolean =>
      Math.max(low - place(point), place(point) - high) <= OUTLYING * (high - low);
    return run.filter((point) => isNear(point) || winding.has(point));
  };

  const founders = new Map(result.branches.map((branch) => [branch.id, founderOf(result, branch)]));
  const rising = candidates.toSorted((a, b) => place(a) - place(b));
  const runs = [...groupsOf(rising, ({ branch }) => founders.get(branch)).values()]
    .flatMap((family) => runsOf(family, (a, b) => place(b) - place(a) <= WIDEST_GAP * width))
    .map(withoutOutliers)
    .filter((run) => run.length >= FEWEST_MEMBERS || isCutOff(run))
    .sort((a, b) => place(a[0]) - place(b[0]));

  const joined: SpecialPoint[][] = [];
  for (const run of runs) {
    const last = joined.at(-1);
    if (last && place(run[0]) <= hull(last)[1] + TOUCHING * width) joined[joined.length - 1] = [...last, ...run];
    else joined.push(run);
  }
  return joined.map((points) => ({
    members: points.toSorted((a, b) => a.branch - b.branch || a.index - b.index),
    range: hull(points),
    isCutOff: isCutOff(points),
  }));
}
