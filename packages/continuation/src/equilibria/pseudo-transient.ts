import type { System } from '@bautin/equations';
import { combine } from '@bautin/linalg';
import { ImplicitStep } from './implicit-step.ts';
import { isIsolated } from './isolation.ts';
import { dampedNewton } from './newton.ts';

/** About ten times the 53 doublings that lead from the first time step to the last. */
const MAX_TIME_STEPS = 600;
/** The first 1/Δt, over the fastest rate: a step that resolves every mode. */
const FIRST_SHIFT = 10;
/** At this 1/Δt, over the fastest rate, the step is Newton's to rounding. */
const LAST_SHIFT = 1e-15;
/** Δt grows by one factor after a good step, and shrinks by another after a bad one, so that it does not cycle. */
const GROWTH = 2;
const SHRINKAGE = 3;
/** No variable changes by more than this part of its size in a step. */
const LONGEST_STEP = 0.5;
/** The linearisation holds if a second iteration would be this many times shorter than the first, */
const CONTRACTION = 10;
/** or as short as rounding makes it. */
const ROUNDING = 1e-12;
/** A variable above this part of its size is positive, and not a zero with an error. */
const POSITIVE = 1e-6;

/**
 * Pseudo-transient continuation: implicit Euler with steps as long as its linearisation holds. They grow into Newton's
 * as the state comes to rest.
 */
export function byPseudoTransient(
  system: System,
  start: Float64Array,
  sizes: Float64Array,
  rate: number,
): Float64Array | undefined {
  const stepper = new ImplicitStep(system, sizes);
  let z = start;
  let rest: Float64Array | undefined;
  let shift = FIRST_SHIFT * rate;
  for (let count = 0; count < MAX_TIME_STEPS && shift > LAST_SHIFT * rate; count++) {
    const step = stepper.from(z, shift);
    const next = step && combine(z, 1, step);
    const length = step ? stepper.length(step, z) : Number.NaN;
    // A step that turns a positive variable negative has usually jumped over what keeps it positive.
    const overshoots = next?.some((value, i) => value < 0 && z[i] > POSITIVE * sizes[i]);
    if (
      next &&
      !overshoots &&
      length < LONGEST_STEP &&
      stepper.length(stepper.remainder(next, shift, step), z) <= length / CONTRACTION + ROUNDING
    ) {
      z = next;
      if (length < ROUNDING && shift < rate) rest ??= z;
      shift /= GROWTH;
    } else shift *= SHRINKAGE;
  }
  // Newton's method has no step to take on a curve of equilibria.
  return dampedNewton(system, z, sizes) ?? (rest && !isIsolated(system, rest, sizes) ? rest : undefined);
}
