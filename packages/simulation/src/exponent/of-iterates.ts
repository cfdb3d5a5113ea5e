// The character of irregular iterates. A step function has no Jacobian, so the perturbation is the difference from a
// second orbit, which is brought back to the same small distance after each step.
import { EPSILON, genericVector } from '@bautin/linalg';
import type { Orbit } from '../iterates/orbit.ts';
import type { Stepper } from '../iterates/types.ts';
import { Growth } from './growth.ts';
import { type Character, characterOf } from './verdict.ts';

/** Cheap steps are taken for this much work in any case, within these counts, which gives the exponent more digits. */
const FREE_WORK = 2e5;
const STEPS = { fewest: 32, most: 4096 };

/** The exponent is for one step. */
export function characterOfIterates(orbit: Orbit, { noise, cost }: Stepper): Character {
  // This balances the noise in the difference against the curvature of the step.
  const distance = Math.sqrt(Math.max(noise, EPSILON));
  const growth = new Growth();
  let direction = genericVector(orbit.x.length);
  let [steps, log, isLost] = [0, 0, false];
  const turn = (): boolean => {
    const scales = orbit.scales.slice();
    const beside = orbit.imageOf(orbit.x.map((value, i) => value + distance * scales[i] * direction[i]));
    if (!orbit.advance()) return false;
    const image = beside.map((_, i) => orbit.difference(beside, orbit.x, i) / (distance * scales[i]));
    const length = Math.hypot(...image);
    isLost = !(length > 0 && length < Infinity);
    if (isLost) return false;
    direction = image.map((entry) => entry / length);
    log += Math.log(length);
    growth.add(++steps, log, distance);
    return true;
  };
  const character = characterOf(
    growth,
    turn,
    Math.max(STEPS.fewest, Math.min(STEPS.most, Math.round(FREE_WORK / cost))),
  );
  return isLost ? {} : character;
}
