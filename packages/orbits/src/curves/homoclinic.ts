// A curve of homoclinic loops, followed as cycles whose period is long beside the time scales of the saddle.
import { Failure } from '@bautin/continuation';
import { periodOf } from '../cycles/coordinates.ts';
import type { CycleCurve } from '../cycles/cycle-curve.ts';
import { type LeadingModes, leadingModes, saddleNear, slowestPoint } from '../cycles/saddle.ts';
import { commonEnd } from './ends.ts';
import { turningPoints } from './events.ts';
import type { Heading, Singularity, SpecialKind } from './special-cycle-curve.ts';

/** The period aims at DEPTH · τ, for τ = 1/λᵤ + 1/|λₛ|. The cycle then passes the saddle at about exp(−DEPTH) of its extent. */
const DEPTH = 20;
/**
 * For the distance σ in the parameters' scales, the slope g = d log τ / dσ and the misfit e = log(DEPTH · τ / T):
 *
 *     d log T / dσ = g + GAIN · clamp(e, ±MOST_MISFIT) · (1 + |g| / STEEP_SLOPE).
 *
 * So e decays within 1 / GAIN of a scale, and faster where τ changes fast. The clamp bounds the turn of the tangent.
 */
const GAIN = 8;
const MOST_MISFIT = 0.5;
const STEEP_SLOPE = 10;
/** The step in σ of the difference that gives g. */
const DIFFERENCE_STEP = 1e-6;

/** The curve ends where the saddle's slower rate has fallen to this part of the largest it has had. */
const VANISHING_RATE = 0.02;
/** The end is then a Bogdanov-Takens point if the faster rate is within this factor of it, and else a saddle-node. */
const COMPARABLE_RATES = 10;
/**
 * Toward a Bogdanov-Takens point both rates fall, as the root of the distance, and the loop shrinks as their square.
 * So the curve ends sooner, at this part, if they are within the factor EQUAL_RATES.
 */
const BOTH_VANISHING = 0.08;
const EQUAL_RATES = 3;
/** Once the rate λ has fallen to FALLING_RATE, a cycle with λ·T below LEAST_DEPTH no longer stands for a loop: exp(−14) ≈ 1e-6. */
const FALLING_RATE = 0.2;
const LEAST_DEPTH = 14;

export interface SaddleOfLoop extends LeadingModes {
  readonly z: Float64Array;
}

/** The saddle of the cycle `u`: near `guess`, or else near where the cycle is slowest. */
export function saddleOfLoop(curve: CycleCurve, u: Float64Array, guess?: Float64Array): SaddleOfLoop | undefined {
  const from = guess ? curve.mesh.withParameters(u, guess) : slowestPoint(curve, u, 1);
  const saddle = from && saddleNear(curve, from, Infinity);
  return saddle && { z: saddle.z, ...leadingModes(saddle.modes) };
}

/** log τ. */
function logPassageTime(saddle: SaddleOfLoop | undefined): number {
  return saddle ? Math.log(1 / saddle.unstable.re - 1 / saddle.stable.re) : Number.NaN;
}

/** Makes log T linear in σ, which is measured along `heading` only, because across it the saddle may vanish at once. */
function loopSingularity(curve: CycleCurve, u: Float64Array, heading?: Heading): Singularity {
  const { mesh, scales } = curve;
  const { periodAt, parametersAt, n } = mesh;
  const logPeriod = u[periodAt];
  const origin = mesh.parameters(u).slice();
  const direction = (heading ?? [0, 0]).map((part, k) => part * scales[n + k]);
  const moved = u.slice();
  moved.set(
    origin.map((value, k) => value + DIFFERENCE_STEP * direction[k]),
    parametersAt,
  );
  const saddle = saddleOfLoop(curve, u);
  const slope = (logPassageTime(saddleOfLoop(curve, moved, saddle?.z)) - logPassageTime(saddle)) / DIFFERENCE_STEP || 0;
  const misfit = heading ? Math.log(DEPTH) + logPassageTime(saddle) - logPeriod : 0;
  const periodSlope =
    slope + GAIN * Math.max(-MOST_MISFIT, Math.min(MOST_MISFIT, misfit)) * (1 + Math.abs(slope) / STEEP_SLOPE);
  return (at) => {
    const distance = direction.reduce(
      (sum, part, k) => sum + (part * (at[parametersAt + k] - origin[k])) / scales[n + k] ** 2,
      0,
    );
    return [at[periodAt] - logPeriod - periodSlope * distance];
  };
}

/** For one curve, since it remembers the largest rate along it. */
export function homoclinicKind(): SpecialKind {
  let largest = 0;
  return {
    angles: 0,
    events: turningPoints,
    singularity: (cycles, u, _, heading) => loopSingularity(cycles, u, heading),
    // Squared, so that no step reaches the place where a rate is 0 and the saddle is gone.
    margins: (cycles, u) => {
      const saddle = saddleOfLoop(cycles, u);
      return [saddle ? (saddle.unstable.re * saddle.stable.re) ** 2 : Number.NaN];
    },
    end: (point) => {
      const saddle = saddleOfLoop(point.solution.curve, point.u);
      if (!saddle) return { reason: 'failed', failure: new Failure('no saddle was found beside the loop') };
      const [slower, faster] = [saddle.unstable.re, -saddle.stable.re].sort((a, b) => a - b);
      largest = Math.max(largest, slower);
      if (faster < EQUAL_RATES * slower && slower < BOTH_VANISHING * largest) return { reason: 'BT' };
      const isTooShort = slower < FALLING_RATE * largest && slower * periodOf(point) < LEAST_DEPTH;
      if (slower > VANISHING_RATE * largest && !isTooShort) return commonEnd(point);
      return { reason: faster < COMPARABLE_RATES * slower ? 'BT' : 'saddle-node' };
    },
  };
}
