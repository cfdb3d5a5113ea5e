// The character of irregular iterates. A step function has no Jacobian, so the perturbation is the difference from a
// second orbit, which is brought back to the same small distance after each step.
import { dot, EPSILON, genericVector, rescale, zeros } from '@bautin/linalg';
import { type Orbit, OVERHEAD } from '../iterates/orbit.ts';
import type { Stepper } from '../iterates/types.ts';
import { Growth } from './growth.ts';
import { type Character, characterOf } from './verdict.ts';

/** Cheap steps are taken for this much work in any case, some five hundred of them, which sharpens the verdict. */
const FREE_WORK = 1e5;
/** Two for each batch of the record. */
const FEWEST_STEPS = 32;

/** The exponent is for one step. */
export function characterOfIterates(orbit: Orbit, { noise, cost }: Stepper): Character {
  // This balances the noise in the difference against the curvature of the step.
  const distance = Math.sqrt(Math.max(noise, EPSILON));
  const growth = new Growth();
  const { scales } = orbit;
  const direction = genericVector(scales.length);
  const start = zeros(scales.length);
  let [steps, log, isLost] = [0, 0, false];
  const turn = (): boolean => {
    for (let i = 0; i < start.length; i++) start[i] = orbit.x[i] + distance * scales[i] * direction[i];
    const beside = orbit.imageOf(start);
    if (!orbit.advance()) return false;
    for (let i = 0; i < start.length; i++) direction[i] = orbit.difference(beside, orbit.x, i) / (distance * scales[i]);
    const length = Math.sqrt(dot(direction, direction));
    isLost = !(length > 0 && length < Infinity);
    if (isLost) return false;
    rescale(direction, 1 / length);
    log += Math.log(length);
    growth.add(++steps, log, distance);
    return true;
  };
  const character = characterOf(growth, turn, Math.max(FEWEST_STEPS, Math.round(FREE_WORK / (cost + OVERHEAD))));
  return isLost ? {} : character;
}
