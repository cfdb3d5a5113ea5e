// From the engine's arrays to the names of a result.

import type { Curve } from '@bautin/continuation';
import { byName, fullState, type System } from '@bautin/equations';

/** The free parameters among a curve's unknowns. */
export function parametersAt(
  { parameters }: Pick<Curve<unknown>, 'parameters'>,
  u: Float64Array,
): Record<string, number> {
  const names = parameters.map(({ name }) => name);
  return byName(names, (k) => (u.at(parameters[k].index) as number) + 0);
}

/** The free parameters in a system's z. */
export function parametersOf(system: System, z: Float64Array): Record<string, number> {
  const names = system.names.slice(system.dimension);
  return byName(names, (k) => z[z.length - names.length + k] + 0);
}

/** The errors of all variables, from those of z. */
export function stateErrorOf(system: System, z: Float64Array, error: Float64Array): Float64Array {
  if (system.variables.length === system.dimension) return error.slice(0, system.dimension);
  const state = fullState(system, z);
  const total = state.map((value) => 4 * Number.EPSILON * Math.abs(value));
  error.forEach((size, j) => {
    fullState(system, z.with(j, z[j] + size)).forEach((moved, i) => {
      total[i] += Math.abs(moved - state[i]);
    });
  });
  return total;
}
