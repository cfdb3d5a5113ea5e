// Points that no line joins, in pixels.
import type { Curve, Point, Stroke } from './figure.ts';
import { type Box, contains } from './geometry.ts';
import { element, group } from './svg.ts';

export interface Dots {
  points: Point[];
  /** Its width is that of a dot. */
  stroke: Stroke;
}

/** Of the dots in a square whose side is this part of their width, one is drawn. */
const MERGED = 1 / 3;
/** Viewers take more than proportionally longer over a longer path. */
const DOTS_PER_PATH = 500;
/** Places are written in this many parts of a pixel. */
const PARTS = 10;

/** The width of each of so many dots: large for a few, fine for a cloud. */
export function dotWidth(count: number): number {
  return Math.max(0.9, Math.min(4, Math.round(600 / Math.sqrt(count)) / 10));
}

export function dotsInView({ points, dots }: Curve, project: (point: Point) => Point, frame: Box): Dots[] {
  if (!dots) return [];
  const side = MERGED * dots.width;
  const rows = Math.ceil(frame.bottom / side) + 2;
  const cells = new Map<number, Point>();
  for (const point of points) {
    const at = project(point);
    if (contains(frame, at)) cells.set(Math.round(at[0] / side) * rows + Math.round(at[1] / side), at);
  }
  return cells.size ? [{ points: [...cells.values()], stroke: dots }] : [];
}

/** Each is a line of no length with round ends, reached by a move from the last. */
export function drawDots({ points, stroke }: Dots): string {
  const paths = Array.from({ length: Math.ceil(points.length / DOTS_PER_PATH) }, (_, k) => {
    let last = [0, 0];
    const moves = points.slice(k * DOTS_PER_PATH, (k + 1) * DOTS_PER_PATH).map((point, index) => {
      const [from, to] = [last, point.map((value) => Math.round(PARTS * value))];
      last = to;
      return `${index ? 'm' : 'M'}${(to[0] - from[0]) / PARTS} ${(to[1] - from[1]) / PARTS}h0`;
    });
    return element('path', { d: moves.join('') });
  });
  return group({ fill: 'none', stroke: stroke.colour, 'stroke-width': stroke.width, 'stroke-linecap': 'round' }, paths);
}
