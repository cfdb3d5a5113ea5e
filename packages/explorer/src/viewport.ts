// From gestures in pixels to the limits of axes.
import { type Axis, along, type Drawing, type Limits, type Point } from '@bautin/plot';

export interface Viewport {
  xlim: Limits;
  ylim: Limits;
}

type Framed = Pick<Drawing, 'frame' | 'x' | 'y'>;

/** Zooming stops at this width, relative to the size of the numbers, while there are still digits to draw with. */
const NARROWEST = 1e-11;
const WIDEST = 1e100;

function valueAt({ limits: [low, high], log }: Axis, part: number): number {
  const length = along(log, low) + part * (along(log, high) - along(log, low));
  return log ? 10 ** length : length;
}

function partsAt({ frame: { left, right, top, bottom } }: Framed, [x, y]: Point): Point {
  return [(x - left) / (right - left), (bottom - y) / (bottom - top)];
}

/** The values under a pixel. */
export function unproject(drawing: Framed, pixel: Point): Point {
  const [across, up] = partsAt(drawing, pixel);
  return [valueAt(drawing.x, across), valueAt(drawing.y, up)];
}

/** A value with only the digits that a pixel of this axis can tell. */
export function rounded(value: number, { limits: [low, high], log }: Axis): number {
  const span = log ? Math.min(Math.abs(value), high - low) : high - low;
  const unit = 10 ** Math.floor(Math.log10(span / 2000));
  return Number((Math.round(value / unit) * unit).toPrecision(15));
}

/** The stretch between two parts of an axis; the axis as it is, if numbers cannot hold that. */
function stretch(axis: Axis, from: number, to: number): Limits {
  if (from === 0 && to === 1) return axis.limits;
  const exact: Limits = [valueAt(axis, Math.min(from, to)), valueAt(axis, Math.max(from, to))];
  const [low, high] = exact.map((value) => rounded(value, { ...axis, limits: exact }));
  const fits = high - low > Math.max(1 / WIDEST, NARROWEST * Math.abs(high)) && high - low < WIDEST;
  return fits && (!axis.log || low > 0) ? [low, high] : axis.limits;
}

/** What was under `from` comes to lie under `to`, and each axis shows `factors` times as much. */
export function moved(drawing: Framed, from: Point, to: Point, factors: Point = [1, 1]): Viewport {
  const [before, after] = [partsAt(drawing, from), partsAt(drawing, to)];
  const [xlim, ylim] = [drawing.x, drawing.y].map((axis, k) => {
    const low = before[k] - after[k] * factors[k];
    return stretch(axis, low, low + factors[k]);
  });
  return { xlim, ylim };
}

/** A box of no width or no height leaves that axis as it is. */
export function boxed(drawing: Framed, corner: Point, opposite: Point): Viewport {
  const [a, b] = [partsAt(drawing, corner), partsAt(drawing, opposite)];
  return { xlim: stretch(drawing.x, a[0], b[0]), ylim: stretch(drawing.y, a[1], b[1]) };
}

export function middleOf({ frame: { left, right, top, bottom } }: Framed): Point {
  return [(left + right) / 2, (top + bottom) / 2];
}

/** What the wheel zooms about. */
export interface Pivot {
  pixel: Point;
  value: Point;
  /** Whether each axis is zoomed. */
  moves: readonly [x: boolean, y: boolean];
}

/** Over the frame both axes are zoomed, and over an axis that one. */
export function pivotAt(drawing: Framed, pixel: Point): Pivot {
  const { left, bottom } = drawing.frame;
  return { pixel, value: unproject(drawing, pixel), moves: [pixel[0] >= left, pixel[1] <= bottom] };
}

/** Where the pivot's value is drawn now. The frame moves as the numbers on the axes change width. */
export function pixelOfPivot({ project }: Pick<Drawing, 'project'>, { pixel, value, moves }: Pivot): Point {
  const [x, y] = project(value).map((now, k) => (moves[k] ? now : pixel[k]));
  return [x, y];
}

/** The view with the pivot's value back under its pixel, and `factor` times as much on each axis that moves. */
export function zoomedAbout(drawing: Framed & Pick<Drawing, 'project'>, pivot: Pivot, factor: number): Viewport {
  const [x, y] = pivot.moves.map((moves) => (moves ? factor : 1));
  return moved(drawing, pixelOfPivot(drawing, pivot), pivot.pixel, [x, y]);
}

export function isViewOf({ x, y }: Framed, { xlim, ylim }: Viewport): boolean {
  return `${[x.limits, y.limits]}` === `${[xlim, ylim]}`;
}

/** Whether a path has a sample within the limits. */
export function meets({ xlim, ylim }: Viewport, across: readonly number[], up: readonly number[]): boolean {
  const isWithin = ([low, high]: Limits, value: number): boolean => value >= low && value <= high;
  return across.some((value, k) => isWithin(xlim, value) && isWithin(ylim, up[k]));
}
