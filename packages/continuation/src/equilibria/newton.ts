// Newton's method for an equilibrium at fixed parameters.
import type { System } from '@bautin/equations';
import { combine, dot, maxAbs } from '@bautin/linalg';
import { ImplicitStep } from './implicit-step.ts';
import { isAtPole } from './residual.ts';

/** At a double root each step only halves the error, and from afar the first steps are damped. */
const MAX_NEWTON_STEPS = 120;
/** After a step this short, relative to the variables, one more leaves only rounding error. */
const TOLERANCE = 1e-9;
/** So many steps within the tolerance, for variables that end up far below their sizes. */
const POLISHING_STEPS = 4;
/** A step that must be damped further than this has met a singular Jacobian. */
const LEAST_DAMPING = 1e-6;
/** At a double root, rounding stops the iteration at half the digits. */
const DOUBLE_ROOT_TOLERANCE = 1e-7;
/** Most starts of a search lead nowhere, so they are given up early. */
const MAX_DEFLATED_STEPS = 40;
/** This near to a root, deflation no longer matters and the plain method finishes. */
const DEFLATED_TOLERANCE = 1e-8;

/** Newton's method, damped by Deuflhard's natural monotonicity test, which does not depend on the equations' units. */
export function dampedNewton(system: System, start: Float64Array, sizes: Float64Array): Float64Array | undefined {
  const z = whereStepsVanish(system, start, sizes);
  return z && !isAtPole(system, z, sizes) ? z : undefined;
}

function whereStepsVanish(system: System, start: Float64Array, sizes: Float64Array): Float64Array | undefined {
  const stepper = new ImplicitStep(system, sizes);
  let z = start;
  for (let count = 0, polished = 0; count < MAX_NEWTON_STEPS; count++) {
    const step = stepper.from(z, 0);
    if (maxAbs(stepper.f) === 0) return z;
    if (!step) return polished ? z : undefined;
    const length = stepper.length(step, z);
    if (length < TOLERANCE && ++polished === POLISHING_STEPS) return z;
    let damping = 1;
    while (length >= TOLERANCE) {
      const left = stepper.length(stepper.remainder(combine(z, damping, step), 0, step), z);
      if (left <= (1 - damping / 2) * length) break;
      damping /= 2;
      if (damping < LEAST_DAMPING) return length < DOUBLE_ROOT_TOLERANCE ? z : undefined;
    }
    z = combine(z, damping, step);
  }
  return undefined;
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
    if (length < DEFLATED_TOLERANCE) return dampedNewton(system, z, sizes);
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
