// Ends at which the period grows without bound, because the cycle runs into an equilibrium.
import { parameterSlope, specialPointNear } from '@bautin/bifurcations';
import { carryOver, type Point, spectrumAt } from '@bautin/continuation';
import type { Complex } from '@bautin/linalg';
import { logPeriodOf, logPeriodSlope, parameterSlopes, parameterValues, periodOf } from './coordinates.ts';
import type { Cycle, CycleCurve } from './cycle-curve.ts';
import { distanceBetween, NEAR_EQUILIBRIUM, SLOW, saddleNear, slowestPoint, spiralFrequency } from './saddle.ts';

export interface Limit {
  readonly type: 'HOM' | 'SNIC';
  /** The equilibrium, and the parameter at infinite period. */
  readonly z: Float64Array;
  /**
   * The way that the parameter has still to go, as a part of its scale. Beside a saddle that is at least of the order of
   * `distance` squared, which counts too: along a canard the parameter is constant while the cycle is still far off.
   */
  readonly remaining: number;
  /** The error of the extrapolation. */
  readonly error: number;
  /** How near the cycle comes to the equilibrium, as a part of its extent. */
  readonly distance: number;
  /** The saddle's slowest eigenvalues are complex: the branch then folds and doubles without end (Shilnikov). */
  readonly spirals: boolean;
  /** Of a saddle: its eigenvalues, by their distance from the imaginary axis. */
  readonly modes?: readonly Complex[];
}

/** The parameter has converged when this part of its scale remains, in units of the tolerance. A `SNIC` needs less, since its value is that of the fold. */
const CONVERGED = { HOM: 0.01, SNIC: 0.3 };
/** Nearer to the saddle than this, the direction of the flow is lost in rounding. */
const CLOSEST = 1e-11;
/** The law of a saddle holds from this λ·T on, where the terms it leaves out are exp(−5) of the one it keeps. */
const LEAST_DECAY = 5;
/** The parts of an error that are estimated from one step count this many times. */
const ERROR_SAFETY = 2;
/** A symmetric loop passes its saddle twice, and each passage has half of the period's growth. */
const MOST_PASSAGES = 2;
/** The distance to a fold may differ from that of the law by this part of itself. */
const FOLD_LAW_MISFIT = 0.1;
/** A long, stiff passage can shift the parameter by up to this many times the tolerance, in its scale. */
const MESH_SHIFT = 30;
/** The rounding error of a fold's parameter, as parts of its scale and of its value. */
const FOLD_ROUNDING = { ofScale: 1e-14, ofValue: 4 * Number.EPSILON };
/** |dp / d log T| is at most this many times |p − p∞|: the ratio is 2 at a fold, and λ·T beside a saddle. */
const STEEPEST_LAW = 100;
/** A multiplier is waited for if, extrapolated linearly in T, it reaches the unit circle within this many further periods. */
const LOOK_AHEAD = 4;

/** dp / d log T. */
function driftOf(point: Point<Cycle>): number {
  return parameterSlopes(point)[0] / logPeriodSlope(point);
}

/** x = p − p∞ swings as x″ + 2λx′ + (λ² + ω²)x = 0 in T. This is x at a fold, where x′ tells nothing of it. */
function swingOf(point: Point<Cycle>, previous: Point<Cycle>, rate: number): number {
  const [now, before] = [point, previous].map(periodOf);
  const curvature = (driftOf(point) / now - driftOf(previous) / before) / (now - before);
  return (MOST_PASSAGES ** 2 * Math.abs(curvature)) / rate ** 2 || 0;
}

/** p − p∞ falls as exp(−λ·T), for the eigenvalue nearest to the imaginary axis. So p∞ − p = (dp / d log T) / (λ·T). */
function limitOnSaddle(point: Point<Cycle>, previous: Point<Cycle>, slow: Float64Array): Limit | undefined {
  const { curve } = point.solution;
  const { n } = curve.mesh;
  const saddle = saddleNear(curve, slow, NEAR_EQUILIBRIUM);
  const decay = saddle ? Math.abs(saddle.modes[0].re) * periodOf(point) : 0;
  if (!saddle || decay < LEAST_DECAY) return undefined;
  const frequency = spiralFrequency(saddle.modes);
  const oscillates = frequency > 0;
  const [parameter] = parameterValues(point);
  const gap = driftOf(point) / decay;
  const lastMove = parameter - parameterValues(previous)[0];
  const earlierDecay = decay * Math.exp(logPeriodOf(previous) - logPeriodOf(point));
  const earlierGap = driftOf(previous) / earlierDecay;
  const shrinking = Math.exp(earlierDecay - decay);
  // At a fold the drift is 0. What remains then shows in how far the last step was from the law, or in its length.
  const misfit = shrinking < 1 ? Math.abs(gap - earlierGap * shrinking) / (1 - shrinking) : 0;
  const error = oscillates
    ? ERROR_SAFETY *
      Math.max(Math.abs(lastMove), Math.abs(gap) + swingOf(point, previous, Math.hypot(saddle.modes[0].re, frequency)))
    : Math.abs(gap) + ERROR_SAFETY * misfit;
  return {
    type: 'HOM',
    modes: saddle.modes,
    z: saddle.z.with(n, parameter + (oscillates ? 0 : gap)),
    remaining: Math.max(error / curve.scales[n], saddle.distance ** 2),
    error,
    distance: saddle.distance,
    spirals: saddle.modes[0].im !== 0,
  };
}

/** p − p∞ falls as 1/T², and p∞ is the fold of equilibria. So p∞ − p = (dp / d log T) / 2. */
function limitOnFold(point: Point<Cycle>, slow: Float64Array): Limit | undefined {
  const { curve } = point.solution;
  const { n } = curve.mesh;
  const { system, ranges, work, tolerance } = curve.family;
  const { scales } = curve;
  const fold = specialPointNear(system, slow, scales.slice(0, n), ranges[0], work, parameterSlope)?.point;
  const distance = fold ? distanceBetween(curve, fold.u, slow) : Infinity;
  if (!fold || distance > NEAR_EQUILIBRIUM) return undefined;
  const gap = fold.u[n] - slow[n];
  const predicted = driftOf(point) / 2;
  if (Math.abs(gap - predicted) > FOLD_LAW_MISFIT * Math.abs(gap)) {
    // A finer mesh shows whether the error of this one explains the misfit.
    const finer = Math.abs(gap) < MESH_SHIFT * tolerance * scales[n] ? refinedCycle(point) : undefined;
    if (!finer) return undefined;
    const [parameter] = parameterValues(finer);
    if (Math.abs(fold.u[n] - parameter - predicted) > Math.abs(parameter - slow[n])) return undefined;
  }
  const error = (fold.correction + FOLD_ROUNDING.ofScale) * scales[n] + FOLD_ROUNDING.ofValue * Math.abs(slow[n]);
  return { type: 'SNIC', z: fold.u, remaining: Math.abs(predicted) / scales[n], error, distance, spirals: false };
}

/** The end that a branch is heading for, by the law of that end. Nothing while the parameter's scale is `within` or more away. */
export function limitOf(point: Point<Cycle>, previous: Point<Cycle>, within: number): Limit | undefined {
  const { curve } = point.solution;
  const converges =
    logPeriodSlope(point) > 0 && Math.abs(driftOf(point)) < STEEPEST_LAW * within * curve.scales[curve.mesh.n];
  const slow = converges ? slowestPoint(curve, point.u, SLOW) : undefined;
  return slow && (limitOnFold(point, slow) ?? limitOnSaddle(point, previous, slow));
}

/** Whether a multiplier is heading for the unit circle, to reach it before the period has grown some times over. */
export function nearsBifurcation(point: Point<Cycle>, previous: Point<Cycle>): boolean {
  const [now, before] = [point, previous].map((each) => spectrumAt(each.solution.curve, each));
  if (!now || !before) return false;
  const stretch = 1 - Math.exp(logPeriodOf(previous) - logPeriodOf(point));
  return now.modes.some(({ re }, i) => {
    const ahead = (re * stretch) / (before.modes[i]?.re - re);
    return Math.abs(re) > now.noise[i] && ahead > 0 && ahead < LOOK_AHEAD;
  });
}

/** Whether the cycle passes nearer to the equilibrium than the one before did, which is on the same `curve`. */
function closesIn({ z, distance }: Limit, curve: CycleCurve, previous: Float64Array): boolean {
  const slow = slowestPoint(curve, previous, SLOW);
  return !slow || distance < distanceBetween(curve, z, slow);
}

/** The kind of end that the branch has reached, if it has. It goes on for as long as it can while a bifurcation lies ahead. */
export function reachedInfinitePeriod(point: Point<Cycle>, previous: Point<Cycle>): Limit['type'] | undefined {
  const { curve } = point.solution;
  const limit = limitOf(point, previous, curve.family.tolerance);
  if (!limit) return undefined;
  if (limit.type === 'HOM' && limit.distance < CLOSEST) return limit.type;
  if (!(limit.remaining < CONVERGED[limit.type] * curve.family.tolerance)) return undefined;
  if (limit.type === 'SNIC') return limit.type;
  const waits = !limit.spirals && nearsBifurcation(point, previous);
  return !waits && closesIn(limit, curve, previous.u) ? limit.type : undefined;
}

/** The same cycle on a mesh twice as fine. */
export function refinedCycle(point: Point<Cycle>): Point<Cycle> | undefined {
  return carryOver(point.solution.curve.refine(point), point);
}
