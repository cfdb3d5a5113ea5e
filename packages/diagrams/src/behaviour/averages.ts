// The averages and outputs of what integration found.
import { byName, fullState } from '@bautin/equations';
import { type OrbitQuantities, quantitiesOfSamples } from '@bautin/results';
import type { Settled } from '@bautin/simulation';
import type { Problem } from '../options/problem.ts';

/** A diagram that is watched while it grows asks many times. */
const known = new WeakMap<Settled, OrbitQuantities>();

/** Those of an equilibrium follow from its state, when the result is completed. */
export function averagesOf({ system, outputs }: Problem, found: Settled): OrbitQuantities {
  if (found.kind === 'equilibrium') return {};
  if (found.kind !== 'cycle' || found.quantities) return found.quantities ?? {};
  const earlier = known.get(found);
  if (earlier) return earlier;
  const { variables, dimension } = system;
  const z = found.z.slice();
  const states = found.turn.states.map((state) => {
    z.set(state);
    return fullState(system, z);
  });
  const orbit = { t: found.turn.times, values: byName(variables, (i) => states.map((state) => state[i])) };
  const quantities = quantitiesOfSamples(orbit, variables, [...z.subarray(dimension)], outputs);
  known.set(found, quantities);
  return quantities;
}
