// What a reader is shown first. The table and the picture make the same choice.

import type { SpecialPoint } from '../points.ts';
import { isBoundaryValued } from '../quantities/complete.ts';
import type { AnyBranch, Range, Result } from '../result.ts';
import { SPECIAL_TYPES } from '../tables/special-types.ts';
import { type Cascade, cascadesOf } from './cascades.ts';
import { holds, isSliver, widthOf } from './intervals.ts';
import { placeOf, rangeOf, type StablePart, stablePartsOf } from './stable-parts.ts';

export interface Outline {
  stable: StablePart[];
  cascades: Cascade[];
  /** The points that a picture sets out. */
  leading: SpecialPoint[];
  /** Those that a table lists one by one, in the result's order: also the first members of each cascade. */
  points: SpecialPoint[];
  branches: AnyBranch[];
  /** The user asked that nothing be grouped or shortened. */
  isWhole: boolean;
}

/** So many bifurcations, and so many branches, fit on one screen with the rest of the table. */
const FEW_POINTS = 16;
const FEW_BRANCHES = 12;
/** How many members stand for a cascade. */
const FIRST_MEMBERS = 3;
/** A stable part that covers this much of the view is a finding of its own, even if it ends in a cascade. */
const WIDE = 0.1;

/** The points at which a stable solution begins or ends. Of those in a cascade, the first and those of wide parts. */
function boundsOf(stable: readonly StablePart[], cascades: readonly Cascade[], view: Range): Set<SpecialPoint> {
  const members = new Set(cascades.flatMap((cascade) => cascade.members));
  const ofWide = stable.flatMap(({ bounds, range }) =>
    bounds.filter((point) => !members.has(point) || widthOf(range) >= WIDE * widthOf(view)),
  );
  const all = new Set(stable.flatMap(({ bounds, range }) => (isSliver(range, view) ? [] : bounds)));
  const firsts = cascades.flatMap((cascade) =>
    cascade.members.filter((point) => all.has(point)).slice(0, FIRST_MEMBERS),
  );
  return new Set([...ofWide, ...firsts]);
}

/** `view` is the part of the parameter's range that is looked at: if it holds few points, all are named. */
export function outlineOf(result: Result, allPoints: boolean = false, view: Range = rangeOf(result)): Outline {
  const { special, branches } = result;
  const whole = { leading: special, points: special, branches, isWhole: allPoints };
  if (result.kind === 'curves' || isBoundaryValued(result)) return { stable: [], cascades: [], ...whole };
  const [stable, cascades] = [stablePartsOf(result), cascadesOf(result)];
  if (allPoints) return { stable, cascades, ...whole };

  const found = special.filter(({ type }) => !SPECIAL_TYPES[type].requested);
  const inView = found.filter((point) => holds(view, placeOf(result, point)));
  const bounds = boundsOf(stable, cascades, view);
  // With nothing stable to lead, the first in the result do: they are the nearest to the start.
  const others = inView.length <= FEW_POINTS ? found : inView.slice(0, stable.length ? 0 : FEW_POINTS / 2);
  const leading = new Set([...bounds, ...others]);
  const firsts = cascades.flatMap(({ members }) =>
    members.filter((point) => leading.has(point)).length < FIRST_MEMBERS ? members.slice(0, FIRST_MEMBERS) : [],
  );
  const leads = (point: SpecialPoint): boolean => leading.has(point) || SPECIAL_TYPES[point.type].requested === true;
  const isListed = (branch: AnyBranch, k: number): boolean =>
    stable.length ? stable.some((part) => part.branch === branch) : k < FEW_BRANCHES / 2;
  return {
    stable,
    cascades,
    leading: special.filter(leads),
    points: special.filter((point) => leads(point) || firsts.includes(point)),
    branches: branches.length <= FEW_BRANCHES ? branches : branches.filter(isListed),
    isWhole: false,
  };
}
