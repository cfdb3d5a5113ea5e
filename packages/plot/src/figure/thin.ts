import { along } from './axes.ts';
import type { Axis, Curve } from './figure.ts';

/** More than a PNG has pixels across its frame. */
const COLUMNS = 2000;

type Coordinate = (index: number) => number;

/**
 * Which points of a polyline to keep: of each run of points in one narrow column, the first, lowest, highest and last.
 * That inks the same pixels, so no spike is lost (Jugel and others' M4 aggregation).
 */
export function keptPoints(
  length: number,
  xOf: Coordinate,
  yOf: Coordinate,
  x: Pick<Axis, 'limits' | 'log'>,
  ylog: boolean,
): number[] {
  if (length < COLUMNS) return Array.from({ length }, (_, index) => index);
  const [left, right] = x.limits.map((limit) => along(x.log, limit));
  const columnOf = (index: number): number | undefined => {
    const column = Math.floor((COLUMNS * (along(x.log, xOf(index)) - left)) / (right - left));
    return Number.isFinite(column + along(ylog, yOf(index))) ? Math.min(Math.max(column, -1), COLUMNS + 1) : undefined;
  };
  const kept: number[] = [];
  for (let first = 0, next = 0; first < length; first = next) {
    const column = columnOf(first);
    let [lowest, highest] = [first, first];
    for (; next < length && columnOf(next) === column; next++) {
      if (yOf(next) < yOf(lowest)) lowest = next;
      if (yOf(next) > yOf(highest)) highest = next;
    }
    kept.push(...new Set([first, Math.min(lowest, highest), Math.max(lowest, highest), next - 1]));
  }
  return kept;
}

/** A polyline of one stroke, cut to those points. */
export function thinned<C extends Curve>(curve: C, x: Axis, ylog: boolean): C {
  const { points } = curve;
  const kept = keptPoints(
    points.length,
    (index) => points[index][0],
    (index) => points[index][1],
    x,
    ylog,
  );
  if (kept.length === points.length) return curve;
  return { ...curve, points: kept.map((index) => points[index]), strokes: curve.strokes.slice(0, kept.length - 1) };
}
