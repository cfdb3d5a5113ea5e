// Where the further slices of a plane lie: coarse to fine, and then through the places that are furthest from all that is known.
import type { Held } from '@bautin/equations';
import { widthOf } from '@bautin/results';
import { valueAt } from '../behaviour/range-parts.ts';
import type { Problem } from '../options/problem.ts';
import type { Planner } from '../planner/planner.ts';
import type { Slice } from './plane.ts';

/** The slices at the edges are this part of the range inside, since a model is often degenerate on the edge itself. */
const INSIDE = 0.0043;
/** The others are moved by this part off the round numbers, at which special points often are. */
const OFF_ROUND = 0.0071;
/** Empty places are sought on a grid with this many cells each way. */
const CELLS = 32;

/** A place in the box, as parts of the two ranges. */
export type Spot = readonly [number, number];

export function spotOf({ names, ranges }: Problem, parameters: Record<string, number>): Spot {
  const [first, second] = names.map((name, k) => (parameters[name] - ranges[k][0]) / widthOf(ranges[k]));
  return [first, second];
}

function partOf({ ranges }: Problem, { index, value }: Held): number {
  return (value - ranges[index][0]) / widthOf(ranges[index]);
}

/**
 * The middle; the edges, which every curve crosses unless it closes or ends on another; and then the quarters, and so
 * on down to parts of 2^−depth. One is left out if a slice of `taken` is within a quarter of its spacing.
 */
export function* coarseToFine(problem: Problem, depth: number, taken: () => readonly Slice[]): Generator<Held> {
  for (let level = 1; level <= depth; level++) {
    const spacing = 2 ** -level;
    const inner = Array.from({ length: 2 ** (level - 1) }, (_, k) => (2 * k + 1) * spacing + OFF_ROUND);
    for (const part of level === 1 ? [...inner, INSIDE, 1 - INSIDE] : inner) {
      for (const index of [1, 0] as const) {
        const isNear = ({ held }: Slice): boolean =>
          held.index === index && Math.abs(partOf(problem, held) - part) < spacing / 4;
        if (!taken().some(isNear)) yield { index, value: valueAt(problem.ranges[index], part) };
      }
    }
  }
}

/** A slice through the place that is furthest from the curves and from `taken`, in the direction that has the wider gap there. */
export function throughEmptiest({ problem, branches }: Planner, taken: readonly Slice[]): Held {
  const onCurves = branches.flatMap(({ entries }) => entries.map(({ record }) => spotOf(problem, record.parameters)));
  const gapAt = (index: number, part: number): number =>
    Math.min(1, ...taken.flatMap(({ held }) => (held.index === index ? Math.abs(partOf(problem, held) - part) : [])));
  const parts = Array.from({ length: CELLS }, (_, k) => (k + 0.5) / CELLS);
  const gaps = [0, 1].map((index) => parts.map((part) => gapAt(index, part)));
  let best = { room: -1, index: 1 as 0 | 1, part: 0.5 };
  for (const [i, first] of parts.entries()) {
    for (const [j, second] of parts.entries()) {
      let room = Math.min(gaps[0][i], gaps[1][j]);
      if (room <= best.room) continue;
      for (const [x, y] of onCurves) room = Math.min(room, Math.hypot(x - first, y - second));
      if (room > best.room)
        best = gaps[0][i] > gaps[1][j] ? { room, index: 0, part: first } : { room, index: 1, part: second };
    }
  }
  return { index: best.index, value: valueAt(problem.ranges[best.index], best.part) };
}
