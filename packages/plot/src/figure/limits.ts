import { along } from './axes.ts';
import type { Axis, Curve, Limits, Point } from './figure.ts';
import { clip, isFinitePoint } from './geometry.ts';

/** The blank part of the frame above and below the data, as a fraction of their span. */
const MARGIN = 0.06;
/** A span or a value this far below the largest value is rounding. */
const ROUNDING = 1e-12;

/** The heights, as lengths along their axis, that curves and lone points reach within the limits of the x axis. */
export function heightsInView(curves: readonly Curve[], lone: readonly Point[], x: Axis, log: boolean): number[] {
  const [left, right] = x.limits.map((limit) => along(x.log, limit));
  const strip = { left, right, top: -Infinity, bottom: Infinity };
  const heights: number[] = [];
  const add = (from: Point, to: Point): void => {
    const a: Point = [along(x.log, from[0]), along(log, from[1])];
    const b: Point = [along(x.log, to[0]), along(log, to[1])];
    const visible = isFinitePoint(a) && isFinitePoint(b) && clip(a, b, strip);
    if (visible) heights.push(visible[0][1], visible[1][1]);
  };
  for (const { points, strokes, dots } of curves) {
    if (dots) for (const point of points) add(point, point);
    for (let k = 0; k < strokes.length; k++) if (strokes[k]) add(points[k], points[k + 1]);
  }
  for (const point of lone) add(point, point);
  return heights;
}

/** The least and greatest of some lengths along an axis. On a logarithmic one, zeros blurred by rounding are left out. */
export function spanOf(lengths: readonly number[], log: boolean): Limits {
  const high = lengths.reduce((a, b) => Math.max(a, b), -Infinity);
  const floor = log ? high + Math.log10(ROUNDING) : -Infinity;
  return [lengths.reduce((a, b) => (b > floor ? Math.min(a, b) : a), Infinity), high];
}

/** Limits, in the data's units, that show a span of lengths with a margin. */
export function limitsAround([low, high]: Limits, log: boolean): Limits {
  const size = log ? 1 : Math.max(Math.abs(low), Math.abs(high));
  const margin = high - low > ROUNDING * size ? MARGIN * (high - low) : size / 2 || 1;
  return log ? [10 ** (low - margin), 10 ** (high + margin)] : [low - margin, high + margin];
}
