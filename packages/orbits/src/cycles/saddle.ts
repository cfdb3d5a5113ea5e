// The equilibrium that a cycle of long period passes.

import { dampedNewton, type Point, spectrumOfEquilibrium } from '@bautin/continuation';
import { differenceOf } from '@bautin/equations';
import { type Complex, maxAbs } from '@bautin/linalg';
import { logPeriodSlope, periodOf } from './coordinates.ts';
import type { Cycle, CycleCurve } from './cycle-curve.ts';

/** A cycle may be beside an equilibrium where its speed is below this, in extents per period. */
export const SLOW: number = 0.1;
/** Within this part of the cycle's extent, the flow is that of an equilibrium's leading terms to about 1%. */
export const NEAR_EQUILIBRIUM: number = 1e-2;
/** A complex pair shapes the branch if it decays less than this many times as fast as the leading mode, whose square it then exceeds. */
const LEADING_RATIO = 2;
/** Steps are limited beside a saddle-focus once d log T / ds exceeds this, and the saddle is within FOCUS_DISTANCE extents. */
const GROWING_PERIOD = 0.2;
const FOCUS_DISTANCE = 0.3;
/** ω·ΔT in one step. Folds lie π apart in ω·T, and this is below π/2, so a step holds at most one. */
const MOST_PHASE = 1.2;

export interface Saddle {
  /** The state and the parameters. */
  readonly z: Float64Array;
  /** The eigenvalues, by their distance from the imaginary axis. */
  readonly modes: Complex[];
  /** From the cycle, as a part of its extent. */
  readonly distance: number;
}

/** The eigenvalues nearest to the imaginary axis on either side. */
export interface LeadingModes {
  readonly unstable: Complex;
  readonly stable: Complex;
}

export function leadingModes(modes: readonly Complex[]): LeadingModes {
  const [unstable, stable] = [1, -1].map((side) => modes.find(({ re, im }) => re * side > 0 && im >= 0) as Complex);
  return { unstable, stable };
}

/** The state and parameter where the cycle is slowest, if its speed there is `below` this many extents per period. */
export function slowestPoint(curve: CycleCurve, u: Float64Array, below: number): Float64Array | undefined {
  const { mesh, scales, family } = curve;
  // A forced system has no equilibrium to linger at.
  if (family.system.forcing) return undefined;
  const { n, periodAt, size, stride } = mesh;
  // The polynomial's slope, because in a stiff model f magnifies the smallest error.
  let slowest = 0;
  let least = below;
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
  return least < below ? mesh.withParameters(u, u, slowest) : undefined;
}

/** The largest difference in a variable, as a part of the cycle's extent. */
export function distanceBetween({ mesh, scales, family }: CycleCurve, a: Float64Array, b: Float64Array): number {
  return maxAbs(a.slice(0, mesh.n).map((value, i) => differenceOf(family.system.angles, i, value, b[i]) / scales[i]));
}

/** The saddle that Newton's method finds from `slow`, if it is `within` this part of the cycle's extent. */
export function saddleNear(curve: CycleCurve, slow: Float64Array, within: number): Saddle | undefined {
  const { system } = curve.family;
  const z = dampedNewton(system, slow, curve.scales.slice(0, system.dimension));
  const modes = z && spectrumOfEquilibrium(system, z, curve.scales)?.modes;
  if (!modes || !(modes[0].re > 0 && modes[modes.length - 1].re < 0)) return undefined;
  const distance = distanceBetween(curve, z, slow);
  return distance < within
    ? { z, distance, modes: modes.toSorted((a, b) => Math.abs(a.re) - Math.abs(b.re)) }
    : undefined;
}

/** The frequency of a complex pair that decays slowly enough to make the parameter oscillate along the branch; 0 if there is none. */
export function spiralFrequency(modes: readonly Complex[]): number {
  return Math.abs(
    modes.find(({ re, im }) => im !== 0 && Math.abs(re) < LEADING_RATIO * Math.abs(modes[0].re))?.im ?? 0,
  );
}

/** Beside a saddle-focus p − p∞ ∝ exp(−λT)·cos(ωT + φ) (Shilnikov), and the steps must resolve the cosine. */
export function saddleFocusStepLimit(curve: CycleCurve, point: Point<Cycle>): number {
  const growth = logPeriodSlope(point);
  const maySpiral = curve.mesh.n > 2 || curve.family.system.delays !== undefined;
  const slow = maySpiral && growth > GROWING_PERIOD ? slowestPoint(curve, point.u, 1) : undefined;
  const saddle = slow && saddleNear(curve, slow, FOCUS_DISTANCE);
  return saddle ? MOST_PHASE / (spiralFrequency(saddle.modes) * periodOf(point) * growth) : Infinity;
}
