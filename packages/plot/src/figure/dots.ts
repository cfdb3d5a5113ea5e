// Points that no line joins, in pixels.
import type { Curve, Point, Stroke } from './figure.ts';
import { type Box, contains } from './geometry.ts';
import { group, strokePieces } from './svg.ts';

export interface Dots {
  points: Point[];
  /** Its width is that of a dot. */
  stroke: Stroke;
}

/** Of the dots in a square whose side is this part of their width, one is drawn. */
const MERGED = 1 / 3;
/** Some viewers leave out a line of no length, round ends and all. */
const LENGTH = 0.01;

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

export function drawDots({ points, stroke }: Dots): string {
  const pieces = points.map(([x, y]): Point[] => [
    [x, y],
    [x + LENGTH, y],
  ]);
  return group({ fill: 'none' }, [strokePieces(pieces, { ...stroke, pattern: 'solid' })]);
}
