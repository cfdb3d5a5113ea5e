// The corrector: Newton's method, with the factorisation kept while it converges fast (the chord method), on
//
//   F(u) = 0              ⎡ dF/du  ⎤ δ = ⎡ F(u) ⎤     ⎡ dF/du  ⎤ t = ⎡ 0 ⎤
//   border·(u − u₀) = 0   ⎣ border ⎦     ⎣  0   ⎦     ⎣ border ⎦     ⎣ 1 ⎦
//
// where u₀ is the prediction, δ the correction and t the tangent. The matrix is regular at a fold.

import { addScaled, copyOf, dot, product, rescale, weightedDistance, weightedNorm, zeros } from '@bautin/linalg';
import type { Curve, Point } from '../curve.ts';
import { Failure, OutOfWork } from '../failure.ts';

/** After a correction this small, one more full Newton step leaves only rounding error. */
const TOLERANCE = 1e-9;
/** Corrections that no longer shrink are taken for rounding error up to this size. */
const NOISE_CEILING = 1e-7;
/** A factorisation is used again while each correction is at most this part of the last. */
const REUSE_RATE = 0.1;
/** A point that needs no description may take its tangent from a Jacobian this far away. */
const STALE_TANGENT = 1e-5;
/** The tangent is from the Jacobian before the last correction, so that correction is at most this many resolutions. */
const RESOLUTIONS_PER_TOLERANCE = 10;
/** At REUSE_RATE each iteration gains a digit, and there are no more digits than this. */
const MAX_ITERATIONS = 16;
/** After the first. Each doubles the digits, so a prediction that needs more was too poor to trust. */
const MAX_REFACTORISATIONS = 5;
/** Beside a singular matrix each iteration only halves the error, so this many gain three digits. */
const MAX_FAR_ITERATIONS = 10;

export const SINGULAR: Failure = new Failure('the Jacobian is singular or not finite');
const DIVERGES: Failure = new Failure("Newton's method diverges");
const TOO_SLOW: Failure = new Failure("Newton's method converges too slowly");
const UNRESOLVED: Failure = new Failure('the solution could not be resolved');

/** The border that keeps corrections at right angles to `direction`. */
export function normalTo<S>(curve: Curve<S>, direction: Float64Array): Float64Array {
  return product(curve.weights, direction);
}

function linearise<S>(curve: Curve<S>, u: Float64Array, border: Float64Array, out: Float64Array): boolean {
  const { work } = curve;
  if (work.ceiling !== undefined && work.arithmetic > work.ceiling) throw new OutOfWork();
  work.factorisations++;
  return curve.linearise(u, border, out);
}

/** Turns the residual into the correction, applies it, and gives its length. */
function applyCorrection<S>(curve: Curve<S>, u: Float64Array, residual: Float64Array): number {
  residual[residual.length - 1] = 0;
  curve.solve(residual);
  addScaled(u, -1, residual);
  return weightedNorm(curve.weights, residual);
}

/** Why a correction that exceeds its limit is refused. One that is still below the `first` shows no divergence. */
function refusal(size: number, first: number, iteration: number): Failure {
  if (!Number.isFinite(size)) return new Failure('the equations are not finite');
  if (iteration === 0) return new Failure('no solution lies near the predicted point');
  return size > first ? DIVERGES : TOO_SLOW;
}

/** With the last factorisation. */
export function solveForTangent<S>(curve: Curve<S>, space: Float64Array): Float64Array {
  space.fill(0)[space.length - 1] = 1;
  curve.solve(space);
  return rescale(space, 1 / weightedNorm(curve.weights, space));
}

/** The unit tangent at `u`, on the side of `border`, of the curve F = F(u). */
export function tangentAt<S>(curve: Curve<S>, u: Float64Array, border: Float64Array): Float64Array | undefined {
  const space = zeros(u.length);
  return linearise(curve, u, border, space) ? solveForTangent(curve, space) : undefined;
}

/**
 * Newton's method from `guess`, which it overwrites, within the plane through it whose normal is `border`.
 * The tangent points to the side of `border`. Gives up on a first correction longer than `reach`.
 * A `known` solution saves describing the point.
 */
export function correct<S>(
  curve: Curve<S>,
  guess: Float64Array,
  border: Float64Array,
  reach: number,
  known?: S,
): Point<S> | Failure {
  const u = guess;
  const space = zeros(u.length);
  const tolerance = Math.min(TOLERANCE, RESOLUTIONS_PER_TOLERANCE * curve.lengths.resolution);
  let first = 0;
  let previous = reach;
  // Whether this iteration factors anew, and whether it is expected to be the last.
  let fresh = true;
  let settled = false;
  // The distance moved since the last factorisation.
  let drift = 0;
  for (let iteration = 0, factorisations = 0; iteration < MAX_ITERATIONS; iteration++) {
    if (!fresh) curve.residual(u, space);
    else if (factorisations++ > MAX_REFACTORISATIONS) break;
    else if (!linearise(curve, u, border, space)) return SINGULAR;
    const size = applyCorrection(curve, u, space);
    if (iteration === 0) first = size;
    drift = fresh ? size : drift + size;
    const trusted = fresh || (known !== undefined && drift <= STALE_TANGENT);
    if (trusted && size <= (fresh && settled ? NOISE_CEILING : tolerance)) {
      const tangent = solveForTangent(curve, space);
      if (!(dot(tangent, border) > 0)) return SINGULAR;
      const solution = known ?? curve.describe(u, tangent);
      if (solution === undefined) return UNRESOLVED;
      return solution instanceof Failure ? solution : { u, tangent, solution, correction: size };
    }
    if (!(size <= Math.max(previous, NOISE_CEILING))) return refusal(size, first, iteration);
    const rate = iteration === 0 ? 0 : size / previous;
    settled = (iteration > 0 && size * rate <= tolerance) || (size <= NOISE_CEILING && rate > REUSE_RATE);
    fresh = rate > REUSE_RATE || (settled && (known === undefined || drift > STALE_TANGENT));
    previous = size;
  }
  return TOO_SLOW;
}

/**
 * As `correct`, for a guess that no shorter step can improve. Where the matrix is nearly singular, Newton's corrections
 * may grow before they fall, so they are only held within `reach`, and each has a new factorisation.
 */
export function correctFromAfar<S>(
  curve: Curve<S>,
  guess: Float64Array,
  border: Float64Array,
  reach: number,
): Point<S> | Failure {
  const direct = correct(curve, copyOf(guess), border, reach);
  if (direct !== DIVERGES && direct !== TOO_SLOW) return direct;
  const [u, space] = [copyOf(guess), zeros(guess.length)];
  for (let iteration = 0; iteration < MAX_FAR_ITERATIONS && linearise(curve, u, border, space); iteration++) {
    const size = applyCorrection(curve, u, space);
    if (!(weightedDistance(curve.weights, u, guess) <= reach)) break;
    if (size <= STALE_TANGENT) return correct(curve, u, border, reach);
  }
  return direct;
}

/** A point at a place that is known by other means, where the corrector may be singular. */
export function pointAt<S>(
  curve: Curve<S>,
  u: Float64Array,
  tangent: Float64Array,
  correction: number,
): Point<S> | undefined {
  linearise(curve, u, normalTo(curve, tangent), zeros(u.length));
  const solution = curve.describe(u, tangent);
  return solution === undefined || solution instanceof Failure ? undefined : { u, tangent, solution, correction };
}

/** The same point, facing the other way. */
export function reversed<S>(curve: Curve<S>, point: Point<S>): Point<S> {
  const tangent = rescale(copyOf(point.tangent), -1);
  return pointAt(curve, point.u, tangent, point.correction) ?? { ...point, tangent };
}
