// A long trajectory passes over its own ink many times. Only the steps that add some are kept.
//
// Each step covers the cells of a fine grid that lie wholly under its line. A step is dropped if others cover all of its
// cells, so the set of covered cells does not change: a solid area stays solid, a lone line stays whole, and the edge of
// the ink moves by less than a cell's diagonal. What is kept is bounded by the area of the frame.
import type { Point } from './figure.ts';
import type { Box } from './geometry.ts';

/** Cells to the width of a line. For the usual 1.5 pixels, a cell is about a dot at 300 to the inch. */
const CELLS_ACROSS = 4.5;
/** A poster gets larger cells, so that memory is bounded. */
const MAX_CELLS = 3e7;

/** How many steps cover each cell. */
class Cover {
  private readonly counts: Uint16Array;
  private readonly cell: number;
  private readonly columns: number;
  private readonly origin: Point;
  /** In cells: a cell whose centre is this near to the middle of a line lies wholly under it. */
  private readonly reach: number;

  constructor({ left, top, right, bottom }: Box, width: number) {
    this.cell = Math.max(width / CELLS_ACROSS, Math.sqrt(((right - left) * (bottom - top)) / MAX_CELLS));
    this.reach = Math.max(width / 2 / this.cell - Math.SQRT1_2, Math.SQRT1_2);
    const margin = 2 * CELLS_ACROSS * this.cell;
    this.origin = [left - margin, top - margin];
    this.columns = Math.ceil((right - left + 2 * margin) / this.cell);
    this.counts = new Uint16Array(this.columns * Math.ceil((bottom - top + 2 * margin) / this.cell));
  }

  /** Adds `change` to the count of each cell of a step, and returns the least of those counts before. */
  add(a: Point, b: Point, change: number): number {
    const { counts, cell, columns, origin } = this;
    // u runs along the axis in which the step is longer, and v across.
    const u = Math.abs(b[0] - a[0]) >= Math.abs(b[1] - a[1]) ? 0 : 1;
    const v = 1 - u;
    const [strideU, strideV] = u === 0 ? [1, columns] : [columns, 1];
    const [fromU, toU, fromV] = [(a[u] - origin[u]) / cell, (b[u] - origin[u]) / cell, (a[v] - origin[v]) / cell];
    const slope = (b[v] - a[v]) / (b[u] - a[u]) || 0;
    const half = this.reach * Math.sqrt(1 + slope * slope);
    let least = Infinity;
    for (let i = Math.round(Math.min(fromU, toU)), last = Math.round(Math.max(fromU, toU)); i <= last; i++) {
      const middle = fromV + slope * (i - fromU);
      for (let j = Math.ceil(middle - half); j <= middle + half; j++) {
        const index = i * strideU + j * strideV;
        if (counts[index] < least) least = counts[index];
        counts[index] += change;
      }
    }
    return least;
  }
}

/** Pieces of polylines that lie in `frame`. Drawn `width` wide with round ends, they look like the whole. */
export function withoutOverdraw(lines: readonly (readonly Point[])[], frame: Box, width: number): Point[][] {
  const cover = new Cover(frame, width);
  const steps: (readonly [Point, Point])[] = [];
  for (const line of lines) {
    for (let k = 1; k < line.length; k++) {
      if (cover.add(line[k - 1], line[k], 0) > 0) continue;
      cover.add(line[k - 1], line[k], 1);
      steps.push([line[k - 1], line[k]]);
    }
  }
  // An early step added ink when it was drawn, and later ones may have covered it since.
  const pieces: Point[][] = [];
  for (const [from, to] of steps) {
    const piece = pieces.at(-1);
    if (cover.add(from, to, 0) > 1) cover.add(from, to, -1);
    else if (piece?.at(-1) === from) piece.push(to);
    else pieces.push([from, to]);
  }
  return pieces;
}
