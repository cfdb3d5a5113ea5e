// Ends at which the period grows without bound, because the cycle runs into an equilibrium.
import { Expansion, parameterSlope, specialPointNear } from '@bautin/bifurcations';
import { carryOver, dampedNewton, type Point, spectrumOf } from '@bautin/continuation';
import { type Complex, maxAbs, tabulate } from '@bautin/linalg';
import type { Cycle, CycleCurve } from './cycle-curve.ts';

export interface Limit {
  readonly type: 'HOM' | 'SNIC';
  /** The equilibrium, and the parameter at infinite period. */
  readonly z: Float64Array;
  /** The way that the parameter has still to go, as a part of its scale. */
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

/** The parameter has converged when this part of its scale remains, in units of the tolerance. */
const CONVERGED = { HOM: 0.01, SNIC: 0.3 };
/** Nearer to the saddle than this, the direction of the flow is lost in rounding. */
const CLOSEST = 1e-11;
const NEAR = 1e-2;

/** The state and parameter where the cycle is slowest, if its speed there is below this part of its mean speed. */
export function standstill(curve: CycleCurve, u: Float64Array, slowness: number): Float64Array | undefined {
  const { mesh, scales } = curve;
  const { n, periodAt, size, stride } = mesh;
  // The polynomial's slope, because in a stiff model f magnifies the smallest error.
  let slowest = 0;
  let least = slowness;
  for (let j = 0; j < mesh.intervals; j++) {
    const share = Math.exp(u[size + j] - u[periodAt]);
    for (let node = 0; node * n < stride; node += 2) {
      let speed = 0;
      for (let i = 0; i < n && speed < least; i++)
        speed = Math.max(speed, Math.abs(mesh.slopeAt(u, j, node, i)) / (share * scales[i]));
      if (speed >= least) continue;
      least = speed;
      slowest = j * stride + node * n;
    }
  }
  const width = u.length - periodAt - 1 + n;
  return least < slowness ? tabulate(width, (i) => u[i < n ? slowest + i : periodAt + 1 + i - n]) : undefined;
}

function distanceBetween({ mesh, scales }: CycleCurve, a: Float64Array, b: Float64Array): number {
  return maxAbs(a.slice(0, mesh.n).map((value, i) => (value - b[i]) / scales[i]));
}

/** The saddle beside the slowest point, and its eigenvalues by their distance from the imaginary axis. */
export function saddleNear(
  curve: CycleCurve,
  slow: Float64Array,
  within: number,
): { z: Float64Array; modes: Complex[]; distance: number } | undefined {
  const { system } = curve.family;
  const z = dampedNewton(system, slow, curve.scales.slice(0, system.dimension));
  const modes = z && spectrumOf(system, new Expansion(system, z, curve.scales).A)?.modes;
  if (!modes || !(modes[0].re > 0 && modes[modes.length - 1].re < 0)) return undefined;
  const distance = distanceBetween(curve, z, slow);
  return distance < within
    ? { z, distance, modes: modes.toSorted((a, b) => Math.abs(a.re) - Math.abs(b.re)) }
    : undefined;
}

/** The frequency of a complex pair that decays slowly enough to make the branch swing to and fro; 0 if there is none. */
function swingOf(modes: readonly Complex[]): number {
  return Math.abs(modes.find(({ re, im }) => im !== 0 && Math.abs(re) < 2 * Math.abs(modes[0].re))?.im ?? 0);
}

/** Beside a saddle-focus the branch swings once for each turn that the cycle adds, so a step adds less than a quarter of one. */
export function swingLimit(curve: CycleCurve, { u, tangent }: Point<Cycle>): number {
  const { n, periodAt } = curve.mesh;
  const slow = n > 2 && tangent[periodAt] > 0.2 ? standstill(curve, u, 1) : undefined;
  const saddle = slow && saddleNear(curve, slow, 0.3);
  return saddle ? 1.2 / (swingOf(saddle.modes) * Math.exp(u[periodAt]) * tangent[periodAt]) : Infinity;
}

/** p − p∞ falls as exp(−λ·T), for the eigenvalue nearest to the imaginary axis. */
function limitOnSaddle(
  { u, solution: { curve } }: Point<Cycle>,
  previous: Point<Cycle>,
  slow: Float64Array,
  drift: number,
): Limit | undefined {
  const { n, periodAt } = curve.mesh;
  const saddle = saddleNear(curve, slow, NEAR);
  const decay = saddle ? Math.abs(saddle.modes[0].re) * Math.exp(u[periodAt]) : 0;
  if (!saddle || decay < 5) return undefined;
  const swings = swingOf(saddle.modes) > 0;
  const way = drift / decay;
  const before = previous.u.length - 1;
  const [lastMove, earlierDecay] = [
    slow[n] - previous.u[before],
    decay * Math.exp(previous.u[before - 1] - u[periodAt]),
  ];
  const shrinking = Math.exp(earlierDecay - decay);
  const earlierWay = previous.tangent[before] / previous.tangent[before - 1] / earlierDecay;
  // At a fold the drift is 0. What remains then shows in how far the last step was from the law, or in its length.
  const misfit = shrinking < 1 ? Math.abs(way - earlierWay * shrinking) / (1 - shrinking) : 0;
  const error = swings ? 2 * Math.max(Math.abs(way), Math.abs(lastMove)) : Math.abs(way) + 2 * misfit;
  const z = saddle.z.with(n, u[periodAt + 1] + (swings ? 0 : way));
  return {
    type: 'HOM',
    modes: saddle.modes,
    z,
    remaining: error / curve.scales[n],
    error,
    distance: saddle.distance,
    spirals: saddle.modes[0].im !== 0,
  };
}

/** p − p∞ falls as 1/T², and p∞ is the fold of equilibria. */
function limitOnFold(point: Point<Cycle>, slow: Float64Array, drift: number): Limit | undefined {
  const { curve } = point.solution;
  const { n } = curve.mesh;
  const { system, ranges, work, tolerance } = curve.family;
  const { scales } = curve;
  const fold = specialPointNear(system, slow, scales.slice(0, n), ranges[0], work, parameterSlope)?.point;
  const distance = fold ? distanceBetween(curve, fold.u, slow) : Infinity;
  if (!fold || distance > NEAR) return undefined;
  const [way, rest] = [fold.u[n] - slow[n], drift / 2];
  if (Math.abs(way - rest) > 0.1 * Math.abs(way)) {
    // A long, stiff passage shifts the parameter by about the tolerance. A finer mesh shows whether that is all there is.
    const finer = Math.abs(way) < 30 * tolerance * scales[n] ? refinedCycle(point)?.u.at(-1) : undefined;
    if (finer === undefined || Math.abs(fold.u[n] - finer - rest) > Math.abs(finer - slow[n])) return undefined;
  }
  const error = (fold.correction + 1e-14) * scales[n] + 4 * Number.EPSILON * Math.abs(slow[n]);
  return { type: 'SNIC', z: fold.u, remaining: Math.abs(rest) / scales[n], error, distance, spirals: false };
}

/** The end that a branch is heading for, by the law of that end. Nothing while the parameter's scale is `within` or more away. */
export function limitOf(point: Point<Cycle>, previous: Point<Cycle>, within: number): Limit | undefined {
  const {
    u,
    tangent,
    solution: { curve },
  } = point;
  const { n, periodAt } = curve.mesh;
  // The parameter's rate of change with log(period). No law leaves less than a hundredth of it to go.
  const drift = tangent[periodAt + 1] / tangent[periodAt];
  const slow =
    tangent[periodAt] > 0 && Math.abs(drift) < 100 * within * curve.scales[n] ? standstill(curve, u, 0.1) : undefined;
  if (!slow) return undefined;
  return limitOnFold(point, slow, drift) ?? limitOnSaddle(point, previous, slow, drift);
}

/** Whether a multiplier is heading for the unit circle, to reach it before the period has grown some times over. */
export function nearsBifurcation(point: Point<Cycle>, previous: Point<Cycle>): boolean {
  const [now, before] = [point, previous].map(({ solution }) => solution.spectrum);
  if (!now || !before) return false;
  const stretch = 1 - Math.exp(previous.u[previous.u.length - 2] - point.u[point.u.length - 2]);
  return now.modes.some(({ re }, i) => {
    const ahead = (re * stretch) / (before.modes[i].re - re);
    return Math.abs(re) > now.noise[i] && ahead > 0 && ahead < 4;
  });
}

/** The kind of end that the branch has reached, if it has. It goes on for as long as it can while a bifurcation lies ahead. */
export function reachedInfinitePeriod(point: Point<Cycle>, previous: Point<Cycle>): Limit['type'] | undefined {
  const limit = limitOf(point, previous, point.solution.curve.family.tolerance);
  if (!limit) return undefined;
  if (limit.type === 'HOM' && limit.distance < CLOSEST) return limit.type;
  const waits = limit.type === 'HOM' && !limit.spirals && nearsBifurcation(point, previous);
  return limit.remaining < CONVERGED[limit.type] * point.solution.curve.family.tolerance && !waits
    ? limit.type
    : undefined;
}

/** The same cycle on a mesh twice as fine. */
export function refinedCycle(point: Point<Cycle>): Point<Cycle> | undefined {
  return carryOver(point.solution.curve.refine(point), point);
}
