// A curve of homoclinic loops, followed as cycles whose period is long beside the time scales of the saddle.
import type { Point } from '@bautin/continuation';
import { periodOf } from '../cycles/coordinates.ts';
import type { Cycle, CycleAdaptation, CycleCurve } from '../cycles/cycle-curve.ts';
import { type LeadingModes, leadingModes, NEAR_EQUILIBRIUM, saddleNear, slowestPoint } from '../cycles/saddle.ts';
import { commonEnd } from './ends.ts';
import { turningPoints } from './events.ts';
import {
  cycleOf,
  type Heading,
  type Singularity,
  type SpecialCycle,
  type SpecialKind,
  scaledParameters,
} from './special-cycle.ts';
import { staysOf } from './stays.ts';

/**
 * The period aims at DEPTH · τ, for τ = 1/λᵤ + 1/|λₛ|. The cycle then passes the saddle at about exp(−DEPTH) of its extent.
 * Several stays share that time: if each had it all, rounding would decide how it is divided.
 */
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

/**
 * The parameters miss those of the loop by about C·exp(−λT), for the saddle's slowest rate λ. A refined cycle has this
 * much more of λT in each stay, so that its change measures that error, and leaves a fiftieth of it.
 */
const FURTHER_DECAY = 4;
/** A cycle stands for a loop while a longer period would move the parameters by less than this part of their scales. */
const MOST_TRUNCATION = 1e-5;

export interface SaddleOfLoop extends LeadingModes {
  readonly z: Float64Array;
  /** From where the search began, as a part of the cycle's extent. */
  readonly distance: number;
}

/** The saddle of the cycle `u`: near `guess`, or else near where the cycle is slowest. */
export function saddleOfLoop(curve: CycleCurve, u: Float64Array, guess?: Float64Array): SaddleOfLoop | undefined {
  const from = guess ? curve.mesh.withParameters(u, guess) : slowestPoint(curve, u, 1);
  const saddle = from && saddleNear(curve, from, Infinity);
  return saddle && { z: saddle.z, distance: saddle.distance, ...leadingModes(saddle.modes) };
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

function slowestRate({ unstable, stable }: SaddleOfLoop): number {
  return Math.min(unstable.re, -stable.re);
}

/** The cycle on a mesh twice as fine, and with longer stays beside the saddle, which hardly change its shape. */
function refinedLoop(cycles: CycleCurve, point: Point<Cycle>): CycleAdaptation {
  const { mesh } = cycles;
  const saddle = saddleOfLoop(cycles, point.u);
  if (!saddle) return cycles.refine(point);
  const { count, intervals } = staysOf(cycles, point.u, slowestRate(saddle));
  const added = (count * FURTHER_DECAY) / slowestRate(saddle);
  const stretch = Math.log1p(added / intervals.reduce((sum, j) => sum + mesh.duration(point.u, j), 0));
  const u = point.u.with(mesh.periodAt, Math.log(mesh.period(point.u) + added));
  for (const j of intervals) u[mesh.size + j] += stretch;
  return cycles.refine({ ...point, u, solution: { ...point.solution, curve: cycles, mesh: mesh.movedTo(u) } });
}

/** |dp / d log T| across the curve, in the parameters' scales: along the direction of the surface that has no part along the heading. */
function driftAcross({ cycle: { curve }, surface, heading }: SpecialCycle): number {
  const [a, b] = surface.map((direction) => {
    const [p, q] = scaledParameters(curve, direction);
    return { p, q, along: p * heading[0] + q * heading[1], logPeriod: direction[curve.mesh.periodAt] };
  });
  return Math.abs((a.p * b.q - a.q * b.p) / (a.logPeriod * b.along - b.logPeriod * a.along));
}

function doubtOfLoop(point: Point<SpecialCycle>): string | undefined {
  const cycle = cycleOf(point);
  const saddle = saddleOfLoop(cycle.solution.curve, cycle.u);
  if (!saddle) return 'no saddle was found beside the loop';
  const rate = slowestRate(saddle);
  const decay = (rate * periodOf(cycle)) / staysOf(cycle.solution.curve, cycle.u, rate).count;
  const truncation = driftAcross(point.solution) / decay;
  return saddle.distance < NEAR_EQUILIBRIUM && truncation < MOST_TRUNCATION
    ? undefined
    : 'the cycles no longer stay long enough beside the saddle to stand for a loop, as when they near another equilibrium';
}

function ratesOfSaddle(point: Point<SpecialCycle>): string | undefined {
  const { u, solution } = cycleOf(point);
  const saddle = saddleOfLoop(solution.curve, u);
  const rates = saddle && [saddle.unstable, saddle.stable].map(({ re }) => Number(re.toPrecision(3)));
  return (
    rates &&
    `the loop, whose saddle has the leading rates ${rates.join(' and ')}, is at no fold or Bogdanov-Takens point that could be found`
  );
}

export const HOMOCLINIC: SpecialKind = {
  angles: 0,
  events: turningPoints,
  singularity: (cycles, u, _, heading) => loopSingularity(cycles, u, heading),
  // Squared, so that no step reaches the place where a rate is 0 and the saddle is gone.
  margins: (cycles, u) => {
    const saddle = saddleOfLoop(cycles, u);
    return [saddle ? (saddle.unstable.re * saddle.stable.re) ** 2 : Number.NaN];
  },
  refine: refinedLoop,
  doubt: doubtOfLoop,
  difficulty: ratesOfSaddle,
  end: commonEnd,
};
