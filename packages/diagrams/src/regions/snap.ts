// Snap rounding (Greene and Yao; Hobby): segments become fragments that meet only at their ends.
//
// A cell of a square grid is hot if it holds an end or a crossing. Each segment is led through the centres of all the
// hot cells that it meets. No fragment then crosses another or passes through a vertex, however the segments touch or
// overlap, provided that every test is exact. So all is done in whole numbers.
import { type Place, turnOf } from '@bautin/results';

/** The cells along a side of the box. Products of doubled coordinates stay below 2^53, and so are exact. */
export const GRID: number = 2 ** 24;

export type Ends = readonly [Place, Place];

const lowOf = ([a, b]: Ends, axis: number): number => Math.min(a[axis], b[axis]);
const highOf = ([a, b]: Ends, axis: number): number => Math.max(a[axis], b[axis]);

export const keyOf = ([x, y]: Place): number => x * (GRID + 1) + y;

/** The cell in which two segments cross, if each has its ends on opposite sides of the other. */
function crossingOf([a, b]: Ends, [c, d]: Ends): Place | undefined {
  const [before, after] = [turnOf(c, d, a), turnOf(c, d, b)];
  if (before * after >= 0 || turnOf(a, b, c) * turnOf(a, b, d) >= 0) return undefined;
  const [p, q] = [BigInt(Math.abs(before)), BigInt(Math.abs(after))];
  const rounded = (axis: number): number =>
    Number((2n * (q * BigInt(a[axis]) + p * BigInt(b[axis])) + p + q) / (2n * (p + q)));
  return [rounded(0), rounded(1)];
}

/** By rising x. */
function hotCellsOf(segments: readonly Ends[]): Place[] {
  const cells = new Map(segments.flat().map((place) => [keyOf(place), place]));
  const sorted = segments.toSorted((a, b) => lowOf(a, 0) - lowOf(b, 0));
  sorted.forEach((one, i) => {
    const [right, bottom, top] = [highOf(one, 0), lowOf(one, 1), highOf(one, 1)];
    for (let j = i + 1; j < sorted.length && lowOf(sorted[j], 0) <= right; j++) {
      const cell = lowOf(sorted[j], 1) <= top && highOf(sorted[j], 1) >= bottom && crossingOf(one, sorted[j]);
      if (cell) cells.set(keyOf(cell), cell);
    }
  });
  return [...cells.values()].sort((a, b) => a[0] - b[0]);
}

/** Whether a segment meets a cell within its bounding box. Of its corners a cell has only the lower left. */
function meets([a, b]: Ends, cell: Place): boolean {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  const offset = 2 * turnOf(a, b, cell);
  const reach = Math.abs(dx) + Math.abs(dy);
  return Math.abs(offset) < reach || (Math.abs(offset) === reach && offset === dx - dy);
}

function firstFrom(cells: readonly Place[], x: number): number {
  let [low, high] = [0, cells.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (cells[middle][0] < x) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** For each segment, whose ends are points of the grid, the points through which it is led. */
export function snapRound(segments: readonly Ends[]): Place[][] {
  const cells = hotCellsOf(segments);
  return segments.map((ends) => {
    const [a, b] = ends;
    const [right, bottom, top] = [highOf(ends, 0), lowOf(ends, 1), highOf(ends, 1)];
    const met: Place[] = [];
    for (let k = firstFrom(cells, lowOf(ends, 0)); k < cells.length && cells[k][0] <= right; k++)
      if (bottom <= cells[k][1] && cells[k][1] <= top && meets(ends, cells[k])) met.push(cells[k]);
    return met.sort((p, q) => (p[0] - q[0]) * (b[0] - a[0]) + (p[1] - q[1]) * (b[1] - a[1]));
  });
}
