// From the engine's arrays to the names of a result.

import type { System } from '@bautin/equations';
import { zeros } from '@bautin/linalg';

export function byName<T>(names: readonly string[], value: (index: number) => T): Record<string, T> {
  // Assignment is several times faster, but would take this one name for the prototype.
  if (names.includes('__proto__')) return Object.fromEntries(names.map((name, i) => [name, value(i)]));
  const record: Record<string, T> = {};
  for (let i = 0; i < names.length; i++) record[names[i]] = value(i);
  return record;
}

/** Negative zero would not survive JSON. */
export function named(names: readonly string[], values: ArrayLike<number>): Record<string, number> {
  return byName(names, (i) => values[i] + 0);
}

/** The free parameters, which are the last entries of every curve's unknowns. */
export function parametersOf(system: System, u: Float64Array): Record<string, number> {
  const names = system.names.slice(system.dimension);
  return byName(names, (k) => u[u.length - names.length + k] + 0);
}

export function fullState(system: System, z: Float64Array): Float64Array {
  const state = zeros(system.variables.length);
  system.fullState(z, state);
  return state;
}

export function stateOf(system: System, z: Float64Array): Record<string, number> {
  return named(system.variables, fullState(system, z));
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

/** For messages: `mu = 0.289`. */
export function describeParameters(parameters: Readonly<Record<string, number>>): string {
  return Object.entries(parameters)
    .map(([name, value]) => `${name} = ${Number(value.toPrecision(7))}`)
    .join(', ');
}
