import type { Coordinate, Event, Point } from '../curve.ts';

/**
 * At a cusp both slopes vanish, but a zero is located only to its noise. If the other slope changes r times as fast, it
 * is then at most (1 + r) · noise. At a turn it must be this many times that,
 */
const CLEAR_OF_CUSP = 3;
/** but no more than this many times the noise. */
const MOST_CLEARANCE = 100;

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
    confirm: (point, before, after) => {
      const change = (at: number): number => Math.abs(slope(after, at) - slope(before, at));
      return parameters.some((other) => {
        const factor = Math.min(MOST_CLEARANCE, CLEAR_OF_CUSP * (1 + change(other.index) / change(index)));
        return other.index !== index && Math.abs(slope(point, other.index)) > factor * noise(point);
      });
    },
  }));
}
