import { weightedNorm } from '@bautin/linalg';
import type { Point } from '../curve.ts';

/** Above this turn between two points, in radians, they may lie on different branches. */
export const MAX_TURN = 0.3;

/** The angle between two unit vectors, from the square of their distance. */
function angleOf(squares: number): number {
  return 2 * Math.asin(Math.min(1, Math.sqrt(squares) / 2));
}

/** The angle between two directions, accurate when it is small. */
export function angleBetween(weights: Float64Array, a: Float64Array, b: Float64Array): number {
  const first = 1 / weightedNorm(weights, a);
  const second = 1 / weightedNorm(weights, b);
  let squares = 0;
  for (let i = 0; i < a.length; i++) squares += weights[i] * (a[i] * first - b[i] * second) ** 2;
  return angleOf(squares);
}

/** The largest of the angles between the two tangents and the chord. */
export function turnBetween<S>(weights: Float64Array, a: Point<S>, b: Point<S>): number {
  let first = 0;
  let second = 0;
  let chord = 0;
  for (let i = 0; i < weights.length; i++) {
    const move = b.u[i] - a.u[i];
    first += weights[i] * a.tangent[i] * a.tangent[i];
    second += weights[i] * b.tangent[i] * b.tangent[i];
    chord += weights[i] * move * move;
  }
  const p = 1 / Math.sqrt(first);
  const q = 1 / Math.sqrt(second);
  const r = 1 / Math.sqrt(chord);
  let across = 0;
  let before = 0;
  let after = 0;
  for (let i = 0; i < weights.length; i++) {
    const x = p * a.tangent[i];
    const y = q * b.tangent[i];
    const z = r * (b.u[i] - a.u[i]);
    across += weights[i] * (x - y) * (x - y);
    before += weights[i] * (x - z) * (x - z);
    after += weights[i] * (y - z) * (y - z);
  }
  return angleOf(Math.max(across, before, after));
}
