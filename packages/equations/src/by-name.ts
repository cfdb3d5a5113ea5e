// From the engine's arrays to records by name.
import { zeros } from '@bautin/linalg';
import type { System } from './system.ts';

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

export function fullState(system: System, z: Float64Array): Float64Array {
  const state = zeros(system.variables.length);
  system.fullState(z, state);
  return state;
}

export function stateOf(system: System, z: Float64Array): Record<string, number> {
  return named(system.variables, fullState(system, z));
}
