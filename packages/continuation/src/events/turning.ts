import type { Event, Point } from '../curve.ts';

/**
 * Where either of two parameters turns, given its part of the tangent in its own scale. Where both do, the curve has a
 * cusp, which is a point of its own.
 */
export function turningEvents<S>(
  slope: (point: Point<S>, index: number) => number,
  noise: (point: Point<S>) => number,
): Event<S>[] {
  return [-2, -1].map((index) => ({
    type: 'TP',
    turning: index,
    watch: true,
    test: (point) => slope(point, index),
    noise,
    confirm: (point) => Math.abs(slope(point, -3 - index)) > 100 * noise(point),
  }));
}
