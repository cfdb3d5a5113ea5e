// The predictor of second order: u(h) ≈ u + h·t + h²/2·u″, with an error of O(h³).

import { addScaled, combine, rescale, weightedNorm } from '@bautin/linalg';
import type { Point } from '../curve.ts';
import { MAX_TURN } from './angles.ts';

/** u″ predicts a turn of h·|u″|. Beyond twice what a step may turn, it is not trusted and the tangent alone is used. */
const MAX_PREDICTED_TURN: number = 2 * MAX_TURN;

/** u″ at `to`, from Hermite's cubic over the chord of length L: (2·t₀ + 4·t₁)/L − 6·(u₁ − u₀)/L². */
export function secondDerivative<S>(from: Point<S>, to: Point<S>, chordLength: number): Float64Array {
  const sum = rescale(combine(to.u, -1, from.u), -6 / chordLength ** 2);
  return addScaled(addScaled(sum, 2 / chordLength, from.tangent), 4 / chordLength, to.tangent);
}

/** Without `curvature`, which is u″, it is Euler's predictor. */
export function predict<S>(
  weights: Float64Array,
  { u, tangent }: Point<S>,
  curvature: Float64Array | undefined,
  length: number,
): Float64Array {
  const guess = combine(u, length, tangent);
  return curvature && length * weightedNorm(weights, curvature) < MAX_PREDICTED_TURN
    ? addScaled(guess, (length * length) / 2, curvature)
    : guess;
}
