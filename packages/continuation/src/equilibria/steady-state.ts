// Three ways to an equilibrium at fixed parameters, from the quickest to the most dogged.

import type { System } from '@bautin/equations';
import {
  addScaled,
  allFinite,
  type BorderedSystem,
  combine,
  copyOf,
  dot,
  maxAbs,
  rescale,
  resized,
  unitVector,
  zeros,
} from '@bautin/linalg';
import type { Lengths, Work } from '../curve.ts';
import { type Coordinate, trailingCoordinates } from '../curve.ts';
import { unlessFailed } from '../failure.ts';
import { follow } from '../follow/follow.ts';
import { CLOSE_LENGTHS, ScaledCurve } from '../scales/scaled-curve.ts';
import { boundsOf, type Range, Scales } from '../scales/scales.ts';
import { correct } from '../steps/corrector.ts';
import { jacobiansOf } from './jacobians.ts';

const MAX_NEWTON_STEPS = 120;
const MAX_DEFLATED_STEPS = 40;
const MAX_TIME_STEPS = 600;
const MAX_HOMOTOPY_STEPS = 300;
/** The homotopy is given up where f has grown to a hundred times its first size. */
const HOMOTOPY_RANGE: Range = [-99, 1];

/** The matrix df/dx − shift·I, factored. A solve with −f gives a step of implicit Euler, or of Newton for shift 0. */
class ImplicitStep {
  readonly f: Float64Array;
  private readonly system: System;
  private readonly sizes: Float64Array;
  private readonly jacobian: Float64Array;
  private readonly matrix: BorderedSystem;

  constructor(system: System, sizes: Float64Array) {
    this.system = system;
    this.sizes = sizes;
    this.f = zeros(system.dimension);
    const { layout } = jacobiansOf(system);
    this.jacobian = zeros(layout.columns.length);
    this.matrix = layout.bordered(0);
  }

  /** The step from `z`, as long as z. */
  from(z: Float64Array, shift: number): Float64Array | undefined {
    jacobiansOf(this.system).linearise(z, this.f, this.jacobian);
    const regular = this.matrix.factor(this.jacobian, [], this.sizes, shift);
    const step = regular ? this.matrix.solve(rescale(resized(this.f, z.length), -1)) : undefined;
    return step && allFinite(step) ? step : undefined;
  }

  /** What remains to be done at `z`, after a step `taken`, by the last matrix. */
  remainder(z: Float64Array, shift: number, taken: Float64Array): Float64Array {
    const residual = zeros(z.length);
    this.system.rhs(z, residual);
    return this.matrix.solve(rescale(addScaled(residual, -shift, taken), -1));
  }

  length(step: Float64Array, z: Float64Array): number {
    return maxAbs(this.sizes.map((size, i) => step[i] / Math.max(size, Math.abs(z[i]))));
  }
}

/** Newton's method, damped by Deuflhard's natural monotonicity test, which does not depend on the equations' units. */
export function dampedNewton(system: System, start: Float64Array, sizes: Float64Array): Float64Array | undefined {
  const stepper = new ImplicitStep(system, sizes);
  let z = start;
  for (let count = 0, polished = 0; count < MAX_NEWTON_STEPS; count++) {
    const step = stepper.from(z, 0);
    if (maxAbs(stepper.f) === 0) return z;
    if (!step) return polished ? z : undefined;
    const length = stepper.length(step, z);
    // Some more steps, for variables that end up far below their sizes.
    if (length < 1e-9 && ++polished === 4) return z;
    let damping = 1;
    while (length >= 1e-9) {
      const left = stepper.length(stepper.remainder(combine(z, damping, step), 0, step), z);
      if (left <= (1 - damping / 2) * length) break;
      damping /= 2;
      // At a double root, rounding stops the iteration at half the digits.
      if (damping < 1e-6) return length < 1e-7 ? z : undefined;
    }
    z = combine(z, damping, step);
  }
  return undefined;
}

/** Implicit Euler with steps as long as its linearisation holds. They grow into Newton's as the state comes to rest. */
export function relax(
  system: System,
  start: Float64Array,
  sizes: Float64Array,
  rate: number,
): Float64Array | undefined {
  const stepper = new ImplicitStep(system, sizes);
  let z = start;
  let shift = 10 * rate;
  for (let count = 0; count < MAX_TIME_STEPS && shift > 1e-15 * rate; count++) {
    const step = stepper.from(z, shift);
    const next = step && combine(z, 1, step);
    const length = step ? stepper.length(step, z) : Number.NaN;
    // A step that turns a positive variable negative has usually jumped over what keeps it positive.
    const overshoots = next?.some((value, i) => value < 0 && z[i] > 1e-6 * sizes[i]);
    if (
      next &&
      !overshoots &&
      length < 0.5 &&
      stepper.length(stepper.remainder(next, shift, step), z) <= length / 10 + 1e-12
    ) {
      z = next;
      shift /= 2;
    } else shift *= 3;
  }
  return dampedNewton(system, z, sizes);
}

/** Newton's homotopy f(x) = (1 − s)·f(x₀), with u = (x, s). It passes the places where damped Newton stalls, as folds. */
class Homotopy extends ScaledCurve<true> {
  readonly parameters: readonly Coordinate[] = trailingCoordinates(['s']);
  readonly comparable: readonly number[] = this.parameters.map(({ index }) => index);
  override readonly lengths: Lengths = { ...CLOSE_LENGTHS, firstStep: 0.02, largestStep: 0.5 };
  private readonly system: System;
  private readonly z: Float64Array;
  private readonly offset: Float64Array;
  private readonly jacobian: Float64Array;
  private readonly bordered: BorderedSystem;

  constructor(system: System, start: Float64Array, scales: Scales, work: Work) {
    super(scales, work);
    this.system = system;
    this.z = copyOf(start);
    this.offset = zeros(system.dimension + 1);
    const { layout } = jacobiansOf(system);
    this.jacobian = zeros(layout.columns.length);
    this.bordered = layout.bordered(1);
    system.rhs(start, this.offset);
  }

  stateAt(u: Float64Array): Float64Array {
    this.z.set(u.subarray(0, -1));
    return this.z;
  }

  residual(u: Float64Array, out: Float64Array): void {
    this.system.rhs(this.stateAt(u), out);
    addScaled(out, u[u.length - 1] - 1, this.offset);
  }

  linearise(u: Float64Array, border: Float64Array, out: Float64Array): boolean {
    jacobiansOf(this.system).linearise(this.stateAt(u), out, this.jacobian);
    addScaled(out, u[u.length - 1] - 1, this.offset);
    return this.bordered.factor(this.jacobian, [border], this.scales.values, 0, this.offset);
  }

  solve(x: Float64Array): void {
    this.bordered.solve(x);
  }

  describe(): true {
    return true;
  }

  override stepLimit(): number {
    return Infinity;
  }
}

export function byHomotopy(
  system: System,
  start: Float64Array,
  sizes: Float64Array,
  direction: number,
  work: Work,
): Float64Array | undefined {
  const n = system.dimension;
  const u = resized(start.subarray(0, n), n + 1);
  const curve = new Homotopy(system, start, new Scales(sizes, [HOMOTOPY_RANGE], u), work);
  const first = unlessFailed(
    correct(
      curve,
      u,
      unitVector(n + 1, n).map((entry) => entry * direction),
      1,
    ),
  );
  if (!first) return undefined;
  const bounds = boundsOf([HOMOTOPY_RANGE]);
  let last = first;
  const walk = follow(curve, first, { bounds, levels: [], maxSteps: MAX_HOMOTOPY_STEPS, mayClose: true });
  for (let next = walk.next(); ; next = walk.next()) {
    if (next.done) return last.u[n] > 0.999 ? dampedNewton(system, curve.stateAt(last.u), sizes) : undefined;
    last = next.value.point;
  }
}

/**
 * An equilibrium other than the `known` ones, by Newton's method on f times a factor with a pole at each of those
 * (Farrell, Birkisson and Funke, SIAM J. Sci. Comput. 37 (2015) A2026). That only changes the length of each step.
 */
export function deflatedNewton(
  system: System,
  start: Float64Array,
  sizes: Float64Array,
  known: readonly Float64Array[],
): Float64Array | undefined {
  const stepper = new ImplicitStep(system, sizes);
  let z = start;
  for (let count = 0; count < MAX_DEFLATED_STEPS; count++) {
    const step = stepper.from(z, 0);
    if (!step) return undefined;
    const length = stepper.length(step, z);
    if (length < 1e-8) return dampedNewton(system, z, sizes);
    let slope = 0;
    for (const root of known) {
      const offsets = sizes.map((size, i) => (z[i] - root[i]) / size);
      const squared = dot(offsets, offsets);
      slope +=
        offsets.reduce((sum, offset, i) => sum + (2 * offset * step[i]) / sizes[i], 0) / (squared * (1 + squared));
    }
    z = combine(z, Math.sign(1 + slope) * Math.min(1 / Math.abs(1 + slope), 1 / length), step);
  }
  return undefined;
}
