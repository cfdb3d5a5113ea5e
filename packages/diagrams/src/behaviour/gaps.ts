// The stretches of the range in which no branch is stable, and where to look in them.
import type { Range } from '@bautin/results';
import type { Entry } from '../planner/branch.ts';
import type { Planner } from '../planner/planner.ts';
import { SPACING } from './budgets.ts';
import { partAt, valueAt } from './range-parts.ts';

/** A narrower gap, as a part of the range, lies so near a bifurcation that no integration settles in it. */
const NARROWEST = 1e-3;
/** A sample is rounded to this part of the spacing, or of its distance from the next if that is less, to be readable. */
const ROUNDING = 0.01;
/** So a stretch may pass a whole number of spacings by this part of one, and need no further sample. */
const SLACK = 4 * ROUNDING;

export interface Gap {
  readonly range: Range;
  /** The last stable points on either side, or the bifurcations at which they end; none at an edge of the range. */
  readonly sides: readonly Entry[];
}

/** For each run of steps that are stable at one end and not unstable at the other: its lowest and highest entry. */
function stableRuns({ branches }: Planner): [Entry, Entry][] {
  const runs: [Entry, Entry][] = [];
  for (const { entries } of branches) {
    let run: [Entry, Entry] | undefined;
    for (let k = 1; k < entries.length; k++) {
      const entry = entries[k];
      const before = entries[k - 1].record.stable;
      const after = entry.record.stable;
      if (!(before || after) || before === false || after === false) {
        run = undefined;
        continue;
      }
      if (!run) {
        run = [entries[k - 1], entries[k - 1]];
        runs.push(run);
      }
      if (entry.value < run[0].value) run[0] = entry;
      if (entry.value > run[1].value) run[1] = entry;
    }
  }
  return runs;
}

export function gapsOf(planner: Planner): Gap[] {
  const [range] = planner.problem.ranges;
  const gaps: Gap[] = [];
  let [reached, side]: [number, Entry[]] = [range[0], []];
  for (const [low, high] of stableRuns(planner).sort((a, b) => a[0].value - b[0].value)) {
    if (low.value > reached) gaps.push({ range: [reached, low.value], sides: [...side, low] });
    if (high.value > reached) [reached, side] = [high.value, [high]];
  }
  return reached < range[1] ? [...gaps, { range: [reached, range[1]], sides: side }] : gaps;
}

export function gapAt(planner: Planner, value: number): Gap | undefined {
  return gapsOf(planner).find(({ range: [low, high] }) => low <= value && value <= high);
}

/**
 * A value in the widest stretch that lacks a sample; first in gaps that have none. Nothing if there are enough. Of the
 * values that cut the stretch into the fewest equal parts that are narrow enough, it is a middle one.
 */
export function nextSample(
  planner: Planner,
  sampled: readonly number[],
  spacing: number = SPACING,
): number | undefined {
  const [range] = planner.problem.ranges;
  const stretches = gapsOf(planner).flatMap(({ range: [low, high] }) => {
    const inside = sampled.filter((value) => low <= value && value <= high).sort((a, b) => a - b);
    const parts = [low, ...inside, high].map((value) => partAt(range, value));
    return parts
      .slice(1)
      .map((to, k) => ({ from: parts[k], to, isBare: inside.length === 0 }))
      .filter(({ from, to, isBare }) => to - from > (isBare ? NARROWEST : spacing * (1 + SLACK)));
  });
  const [widest] = stretches.sort((a, b) => Number(b.isBare) - Number(a.isBare) || b.to - b.from - (a.to - a.from));
  if (!widest) return undefined;
  const width = widest.to - widest.from;
  const parts = Math.max(2, Math.ceil(width / spacing - SLACK));
  const place = widest.from + (width * Math.floor(parts / 2)) / parts;
  const [from, middle, to] = [widest.from, place, widest.to].map((part) => valueAt(range, part));
  const room = Math.min(middle - from, to - middle, valueAt(range, place + spacing) - middle);
  const digits = Math.ceil(Math.log10(Math.abs(middle) / (ROUNDING * room)));
  return digits < 1 ? 0 : Number(middle.toPrecision(Math.min(digits, 17)));
}
