// What is stable where, in a diagram in one parameter.
import type { Attractor } from '../attractor.ts';
import type { SpecialPoint } from '../points.ts';
import type { AnyBranch, Range, Result } from '../result.ts';
import { hasStability } from '../shapes.ts';
import { SPECIAL_TYPES } from '../tables/special-types.ts';
import { coveredBy, gapsBetween, groupsOf, hullOf, isSliver, runsOf, widthOf } from './intervals.ts';
import { bifurcationAt, stepStability } from './stability.ts';

/** A piece of a branch that is stable throughout. */
export interface StablePart {
  branch: AnyBranch;
  range: Range;
  /** The range cut where the branch turns back, as it does at a pitchfork: each is one solution at each value. */
  sheets: Range[];
  /** Of cycles. It reaches infinity at a `HOM` or `SNIC`. */
  periods?: Range;
  /** The special points at which it begins and ends. */
  bounds: SpecialPoint[];
}

/** A window of stable branches under either part, of the way between two samples or of the range, does not part them. */
const WINDOW = { ofWay: 0.1, ofRange: 0.025 };

/** The value of the first parameter. */
export function placeOf({ param }: Result, { parameters }: Pick<SpecialPoint, 'parameters'>): number {
  return parameters[Object.keys(param)[0]];
}

export const rangeOf = ({ param }: Result): Range => Object.values(param)[0];

function boundAt(result: Result, branch: AnyBranch, index: number): SpecialPoint | undefined {
  const id = index === 0 ? branch.ends[0].special : index === branch.points.length - 1 && branch.ends[1].special;
  const end = id ? result.special.find((point) => point.id === id) : undefined;
  return end && !SPECIAL_TYPES[end.type].regular ? end : bifurcationAt(result, branch, index);
}

/**
 * A stable branch can turn back only at a bifurcation. Any other turn is the error of a parameter that is all but
 * constant, as along a canard. `isCritical` says whether a place, by its index, may be a bifurcation.
 */
function sheetsOf(places: readonly number[], isCritical: (index: number) => boolean): Range[] {
  const cuts = [...places.keys()].filter((k) => k === 0 || k === places.length - 1 || isCritical(k));
  const pieces = cuts.slice(1).map((cut, k) => [places[cuts[k]], places[cut]]);
  return runsOf(
    pieces.filter(([from, to]) => from !== to),
    (a, b) => a[0] < a[1] === b[0] < b[1],
  ).map((sheet) => hullOf(sheet.flat()));
}

function partBetween(result: Result, branch: AnyBranch, first: number, last: number): StablePart {
  const points = branch.points.slice(first, last + 1);
  const [start, end] = [first, last].map((index) => boundAt(result, branch, index));
  const limit = (point?: SpecialPoint): SpecialPoint[] => (point && SPECIAL_TYPES[point.type].limit ? [point] : []);
  const places = [...limit(start), ...points, ...limit(end)].map((point) => placeOf(result, point));
  const offset = first - limit(start).length;
  const sheets = sheetsOf(places, (k) => {
    const point = branch.points[offset + k];
    const turns = places[k - 1] < places[k] !== places[k] < places[k + 1];
    return ('stable' in point && !point.stable) || (turns && bifurcationAt(result, branch, offset + k) !== undefined);
  });
  const periods = points.flatMap((point) => ('period' in point ? point.period : []));
  if (periods.length && limit(start).length + limit(end).length) periods.push(Infinity);
  return {
    branch,
    range: hullOf(places),
    sheets,
    periods: periods.length ? hullOf(periods) : undefined,
    bounds: [start, end].filter((point) => point !== undefined),
  };
}

export function stablePartsOf(result: Result): StablePart[] {
  return result.branches.flatMap((branch) => {
    if (!hasStability(branch)) return [];
    const stable = stepStability(branch, result.special).flatMap((isStable, step) => (isStable ? step : []));
    return runsOf(stable, (before, after) => after === before + 1).map((steps) =>
      partBetween(result, branch, steps[0], steps[steps.length - 1] + 1),
    );
  });
}

/** Where two or more solutions are stable at once. */
export function coexistenceOf(result: Result, parts: readonly StablePart[]): Range[] {
  const whole = rangeOf(result);
  // The images of a branch need not be in the result.
  const sheetsIn = (some: readonly StablePart[]): Range[] =>
    some.flatMap(({ branch, sheets }) => ((branch.images ?? 1) > 1 ? [...sheets, ...sheets] : sheets));
  // Branches of one kind that the limit on steps has cut may be pieces of the same, so only each by itself shows two solutions.
  const isCut = ({ branch }: StablePart): boolean => branch.ends.some(({ reason }) => reason === 'step-limit');
  const cut = parts.filter(isCut);
  const sheets = [
    ...sheetsIn(parts.filter((part) => !isCut(part))),
    ...[...groupsOf(cut, ({ branch }) => branch.kind).values()].flatMap((own) => coveredBy(sheetsIn(own), 1, whole)),
    ...[...groupsOf(cut, ({ branch }) => branch).values()].flatMap((own) => coveredBy(sheetsIn(own), 2, whole)),
  ];
  return coveredBy(sheets, 2, whole).filter((range) => !isSliver(range, whole));
}

/** Where no branch is known to be stable. */
export function gapsOf(result: Result, parts: readonly StablePart[]): Range[] {
  const whole = rangeOf(result);
  const ranges = parts.map(({ range }) => range);
  return gapsBetween(
    coveredBy(ranges, 1, whole).filter((range) => !isSliver(range, whole)),
    whole,
  );
}

/** The samples by rising parameter, in runs of those in one stretch with no stable branch. */
export function sampledStretchesOf<Sample extends Pick<Attractor, 'parameters'>>(
  result: Result,
  parts: readonly StablePart[],
  samples: readonly Sample[],
): Sample[][] {
  const gaps = gapsOf(result, parts);
  const sorted = samples.toSorted((a, b) => placeOf(result, a) - placeOf(result, b));
  return runsOf(sorted, (before, after) => {
    const [from, to] = [placeOf(result, before), placeOf(result, after)];
    const bare = gaps.map(([low, high]) => Math.max(0, widthOf([Math.max(low, from), Math.min(high, to)])));
    const covered = to - from - bare.reduce((a, b) => a + b, 0);
    return covered < Math.max(WINDOW.ofWay * (to - from), WINDOW.ofRange * widthOf(rangeOf(result)));
  });
}
