import type { System } from '@bautin/equations';
import { copyOf, EPSILON } from '@bautin/linalg';
import { rhsCostOf } from '../attractors/costs.ts';
import { OVERHEAD } from './orbit.ts';
import type { Stepper } from './types.ts';

export function workOfIterates(map: System, count: number): number {
  return count * (rhsCostOf(map) + OVERHEAD);
}

/** A discrete system, with the parameters that `z` holds. */
export function stepperOfMap(map: System, z: Float64Array): Stepper {
  const place = copyOf(z);
  return {
    step: (x) => {
      for (let i = 0; i < x.length; i++) place[i] = x[i];
      map.rhs(place, x);
    },
    noise: EPSILON,
    cost: rhsCostOf(map),
    angles: map.angles,
  };
}
