// Where lines run, on a coarse grid, for what must keep off them.
import { between, distance } from '@bautin/results';
import type { Point } from './figure.ts';
import type { Box } from './geometry.ts';

/** The side of the squares in which lines are counted, in pixels. */
const CELL = 3;
/** More than the largest page has cells from top to bottom. */
const ROWS = 2 ** 14;

/** The cells that lines pass through. */
export type Ink = ReadonlySet<number>;

/** Points along a segment, no more than a cell apart. */
function samples(a: Point, b: Point): Point[] {
  const count = Math.ceil(distance(a, b) / CELL) || 1;
  const points: Point[] = [];
  for (let k = 0; k <= count; k++) points.push(between(a, b, k / count));
  return points;
}

function cellOf([x, y]: Point): number {
  return Math.floor(x / CELL) * ROWS + Math.floor(y / CELL);
}

export function inkOf(lines: readonly (readonly Point[])[]): Ink {
  const cells = new Set<number>();
  for (const line of lines) {
    for (let k = 1; k < line.length; k++) for (const point of samples(line[k - 1], line[k])) cells.add(cellOf(point));
  }
  return cells;
}

export function inkUnder(box: Box, ink: Ink): number {
  let cells = 0;
  for (let x = box.left; x < box.right + CELL; x += CELL) {
    for (let y = box.top; y < box.bottom + CELL; y += CELL) {
      if (ink.has(cellOf([Math.min(x, box.right), Math.min(y, box.bottom)]))) cells++;
    }
  }
  return cells;
}

export function inkAlong(a: Point, b: Point, ink: Ink): number {
  return samples(a, b).filter((point) => ink.has(cellOf(point))).length;
}
