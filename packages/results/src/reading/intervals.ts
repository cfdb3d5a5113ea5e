// Sets of values of a parameter, as lists of ranges.
import type { Range } from '../result.ts';

/** Two branches that meet at a point agree on its place to about this part of its value, or of the whole range. */
const AGREEMENT = { value: 1e-6, range: 1e-9 } as const;

export const widthOf = ([low, high]: Range): number => high - low;

export const holds = ([low, high]: Range, value: number): boolean => low <= value && value <= high;

export function hullOf(values: readonly number[]): Range {
  return [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];
}

/** Whether a part of `whole` is too narrow to be told from a point. */
export function isSliver([low, high]: Range, whole: Range): boolean {
  const size = Math.min(Math.max(Math.abs(low), Math.abs(high)), widthOf(whole));
  return high - low <= AGREEMENT.value * size + AGREEMENT.range * widthOf(whole);
}

/** Where at least `depth` of the ranges lie, in rising order, joined across slivers. */
export function coveredBy(ranges: readonly Range[], depth: number, whole: Range): Range[] {
  const edges = ranges
    .flatMap(([low, high]) => [
      { at: low, change: 1 },
      { at: high, change: -1 },
    ])
    .sort((a, b) => a.at - b.at || b.change - a.change);
  const pieces: Range[] = [];
  let count = 0;
  let start = 0;
  for (const { at, change } of edges) {
    count += change;
    if (change > 0 && count === depth) start = at;
    if (change > 0 || count !== depth - 1) continue;
    const last = pieces.at(-1);
    if (last && isSliver([last[1], start], whole)) pieces[pieces.length - 1] = [last[0], at];
    else pieces.push([start, at]);
  }
  return pieces;
}

/** What ranges that are apart and in rising order leave of `whole`, without slivers. */
export function gapsBetween(ranges: readonly Range[], whole: Range): Range[] {
  return [...ranges.map(([low]) => low), whole[1]]
    .map((high, k): Range => [k ? ranges[k - 1][1] : whole[0], high])
    .filter((gap) => !isSliver(gap, whole));
}

/** The list, cut wherever two neighbours do not belong together. */
export function runsOf<T>(items: readonly T[], together: (before: T, after: T) => boolean): T[][] {
  const runs: T[][] = [];
  items.forEach((item, k) => {
    if (k > 0 && together(items[k - 1], item)) runs[runs.length - 1].push(item);
    else runs.push([item]);
  });
  return runs;
}

export function groupsOf<T, Key>(items: readonly T[], keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    groups.get(key)?.push(item) ?? groups.set(key, [item]);
  }
  return groups;
}
