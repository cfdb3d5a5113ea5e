import type { Coordinate, Event, Point } from '../curve.ts';

/** At a cusp both slopes vanish, but each zero is located only to its noise. The other slope must be this many times that. */
const CLEAR_OF_CUSP = 100;

/**
 * `TP`: a parameter turns while another goes on. Where all turn, the curve has a cusp, which is a point of its own.
 * `slope` is a coordinate's part of the tangent, in its own scale.
 */
export function turningEvents<S>(
  parameters: readonly Coordinate[],
  slope: (point: Point<S>, index: number) => number,
  noise: (point: Point<S>) => number,
): Event<S>[] {
  return parameters.map(({ name, index }) => ({
    type: 'TP',
    turning: name,
    watch: true,
    test: (point) => slope(point, index),
    noise,
    confirm: (point) =>
      parameters.some(
        (other) => other.index !== index && Math.abs(slope(point, other.index)) > CLEAR_OF_CUSP * noise(point),
      ),
  }));
}
