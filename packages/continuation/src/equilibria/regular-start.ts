// From an equilibrium, which may be a special point, to a regular point of its branch.
import type { System } from '@bautin/equations';
import { combine, rescale, unitVector, weightedDistance, weightedNorm } from '@bautin/linalg';
import type { Point, Work } from '../curve.ts';
import { Failure, unlessFailed } from '../failure.ts';
import { nullDirection } from '../jacobians/choice.ts';
import { naturalSizes } from '../scales/natural-sizes.ts';
import { referenceRate, sensitivityAt } from '../scales/rates.ts';
import { MEMORY, type Range, rangeFrom, Scales } from '../scales/scales.ts';
import { correct, normalTo } from '../steps/corrector.ts';
import { type Equilibrium, EquilibriumCurve } from './equilibrium-curve.ts';
import { ImplicitStep } from './implicit-step.ts';
import { isIsolated } from './isolation.ts';
import { dampedNewton } from './newton.ts';

/** A place to start a branch from. */
export interface Start {
  readonly u: Float64Array;
  /** Of any length. */
  readonly direction: Float64Array;
  /** The sizes of the state variables. */
  readonly sizes: Float64Array;
  /** With the floor that the parameter has here. */
  readonly range: Range;
}

/** The equilibrium lies on a curve or surface of them, so no one branch passes through it. */
export const NOT_ISOLATED: Failure = new Failure('the equilibria are not isolated');

/** How far a start on a special point is moved off it; no round number, which might be the next special point. */
export const NUDGE = 1.234e-3;
/** Real parts below this part of the model's rate make a start count as on a special point. */
const NEARLY_CRITICAL = 1e-6;
/** A start counts as on a fold if the parameter's part of the tangent is below this. */
const NEARLY_TURNING = 1e-3;
/** 1/Δt of that step, over the slow rate: long for every mode but the critical ones. */
const LEADING_SHIFT = 0.1;
/** The longest first correction of a point that is an equilibrium already. */
const REACH = 1e-3;
/** A root that is further away than this, after the parameter was nudged, lies on another branch. */
const SAME_BRANCH = 30 * NUDGE;

/**
 * Newton's method from a singular point, with the parameter moved. Its first step would divide rounding by 0 and land on
 * any branch, so a step of implicit Euler leads, which leaves the critical directions alone.
 */
function rootBeside({ system, scales }: EquilibriumCurve, z: Float64Array): Float64Array | undefined {
  const sizes = scales.sizes();
  const shift = LEADING_SHIFT * sensitivityAt(system, z, scales.ranges).slowRate;
  const step = new ImplicitStep(system, sizes).from(z, shift);
  return (step && dampedNewton(system, combine(z, 1, step), sizes)) ?? dampedNewton(system, z, sizes);
}

/** A point of the branch through `z` that is not special, so that every test has a sign to begin with. */
export function regularPoint(
  curve: EquilibriumCurve,
  z: Float64Array,
  [low, high]: Range,
): Point<Equilibrium> | Failure {
  const { system, scales } = curve;
  const n = system.dimension;
  const rate = referenceRate(system, z, scales.ranges);
  const alongParameter = unitVector(n + 1, n);
  const corrected = correct(curve, z.slice(), alongParameter, REACH);
  const here = unlessFailed(corrected);
  const turns = here && Math.abs(here.tangent[n]) < NEARLY_TURNING * scales.values[n];
  if (!turns && here?.solution.spectrum.modes.every(({ re }) => Math.abs(re) > NEARLY_CRITICAL * rate)) return here;
  // At a branch point, only this finds a regular point of one of the two branches.
  for (const shift of turns ? [] : [NUDGE, -NUDGE]) {
    const value = z[n] + shift * scales.values[n];
    const root = value >= low && value <= high ? rootBeside(curve, z.with(n, value)) : undefined;
    const point =
      root &&
      weightedDistance(curve.weights, root, z) < SAME_BRANCH &&
      unlessFailed(correct(curve, root, alongParameter, REACH));
    if (point) return point;
  }
  for (const direction of [nullDirection(system, z, scales.values), alongParameter]) {
    if (!direction) continue;
    rescale(direction, 1 / weightedNorm(curve.weights, direction));
    for (const distance of [NUDGE, -NUDGE]) {
      const point = unlessFailed(correct(curve, combine(z, distance, direction), normalTo(curve, direction), 1));
      if (point && point.u[n] >= low && point.u[n] <= high) return point;
    }
  }
  return corrected;
}

export function curveThrough(system: System, z: Float64Array, range: Range, work: Work): EquilibriumCurve {
  return new EquilibriumCurve(
    system,
    new Scales(
      naturalSizes(system, z, [range]).map((size) => MEMORY * size),
      [range],
      z,
      system.angles,
    ),
    work,
  );
}

function isRegular(point: Point<Equilibrium> | Failure): boolean {
  if (point instanceof Failure) return false;
  const { modes, noise } = point.solution.spectrum;
  return modes.every(({ re }, k) => Math.abs(re) > noise[k]);
}

/**
 * As `regularPoint`, with its curve. A variable that is 0 at a branch point may have its rounding error for a size, and
 * then no step leaves the point. So the sizes are taken anew at another value of the parameter.
 */
function regularOnCurve(
  system: System,
  z: Float64Array,
  range: Range,
  work: Work,
): { curve: EquilibriumCurve; point: Point<Equilibrium> | Failure } {
  const curve = curveThrough(system, z, range, work);
  const point = regularPoint(curve, z, range);
  if (isRegular(point)) return { curve, point };
  const n = system.dimension;
  const toward = Math.sign(range[0] + range[1] - 2 * z[n]) || 1;
  const root = rootBeside(curve, z.with(n, z[n] + toward * NUDGE * curve.scales.values[n]));
  const other = root && curveThrough(system, root, range, work);
  const beside = other && regularPoint(other, root, range);
  return beside && isRegular(beside) ? { curve: other, point: beside } : { curve, point };
}

/** A start on the branch through the equilibrium `z`, facing toward larger values of the parameter. */
export function regularStart(system: System, z: Float64Array, whole: Range, work: Work): Start | Failure {
  const range = rangeFrom(whole, z[system.dimension]);
  const { curve, point } = regularOnCurve(system, z, range, work);
  const place = point instanceof Failure ? z : point.u;
  if (!isIsolated(system, place, naturalSizes(system, place, [range]))) return NOT_ISOLATED;
  if (point instanceof Failure) return point;
  const direction = rescale(point.tangent, point.tangent[system.dimension] < 0 ? -1 : 1);
  return { u: point.u, direction, sizes: curve.scales.sizes(), range };
}
