// The two equilibria that an orbit is to connect, and whether their manifolds leave one condition to meet.
import {
  dampedNewton,
  deflatedNewton,
  jacobianAt,
  naturalSizes,
  scaledJacobian,
  spectrumOf,
} from '@bautin/continuation';
import { byName, fullState, InputError, resolveName, type System } from '@bautin/equations';
import { type Complex, combine, maxAbs } from '@bautin/linalg';
import { describeParameters, type Range } from '@bautin/results';
import { parametersOf } from '../naming.ts';

/** Newton's method may pass the nearest equilibrium by, so up to this many are found and compared. */
const RIVALS = 4;
/** Equilibria are one if they differ by less than this part of the variables' sizes. */
const SAME = 1e-7;

/** An equilibrium with its linearisation. */
export interface Rest {
  readonly z: Float64Array;
  /** df/dx in variables divided by the sizes. */
  readonly matrix: Float64Array;
  /** By falling real part. */
  readonly modes: readonly Complex[];
  /** How many of them grow, and how many decay, beyond rounding. */
  readonly unstable: number;
  readonly stable: number;
}

/** Both at the same values of the parameters. They are one object if the orbit is homoclinic. */
export interface Ends {
  readonly from: Rest;
  readonly to: Rest;
  /** Of the variables. */
  readonly sizes: Float64Array;
}

function restAt(system: System, z: Float64Array | undefined, sizes: Float64Array): Rest | undefined {
  const matrix = z && scaledJacobian(jacobianAt(system, z), system.dimension, sizes);
  const spectrum = matrix && spectrumOf(system, matrix);
  if (!spectrum) return undefined;
  const { modes, noise } = spectrum;
  const count = (sign: number): number => modes.filter(({ re }, k) => sign * re > noise[k]).length;
  return { z, matrix, modes, unstable: count(1), stable: count(-1) };
}

/** The largest difference of two states, in parts of the sizes. */
export function distance(a: Float64Array, b: Float64Array, sizes: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < sizes.length; i++) largest = Math.max(largest, Math.abs(a[i] - b[i]) / sizes[i]);
  return largest;
}

function describeState(system: System, z: Float64Array): string {
  const state = fullState(system, z);
  const rounding = Number.EPSILON * maxAbs(state);
  return describeParameters(byName(system.variables, (i) => (Math.abs(state[i]) > rounding ? state[i] : 0)));
}

/** The model's initial state, with the values of the option `name` in place. */
export function stateFrom(
  system: System,
  name: string,
  given: Readonly<Partial<Record<string, number>>>,
): Float64Array {
  const z = system.start.slice();
  for (const [written, value] of Object.entries(given)) {
    const variable = resolveName(written, system.variables, 'variable');
    if (value === undefined) continue;
    if (!Number.isFinite(value)) throw new InputError(`In "${name}", "${variable}" must be a finite number.`);
    const index = system.names.indexOf(variable);
    // A variable that a conservation law gives follows from the others.
    if (index >= 0) z[index] = value;
  }
  return z;
}

function nearestRest(system: System, z: Float64Array, sizes: Float64Array, name: string): Rest {
  const first = dampedNewton(system, z, sizes);
  const roots = first ? [first] : [];
  while (roots.length < RIVALS && !(first && distance(first, z, sizes) < SAME)) {
    const root = deflatedNewton(system, z, sizes, roots);
    if (!root) break;
    roots.push(root);
  }
  const [nearest] = roots.toSorted((a, b) => distance(a, z, sizes) - distance(b, z, sizes));
  const rest = restAt(system, nearest, sizes);
  if (rest) return rest;
  throw new InputError(
    `No equilibrium was found near "${name}", ${describeState(system, z)}, at ${describeParameters(parametersOf(system, z))}.`,
  );
}

/** The equilibria nearest to two values of z with the same parameters. Throws an `InputError` if there are none. */
export function endsNear(system: System, from: Float64Array, to: Float64Array, ranges: readonly Range[]): Ends {
  const [a, b] = [from, to].map((z) => naturalSizes(system, z, ranges));
  const sizes = a.map((size, i) => Math.max(size, b[i], Math.abs(from[i] - to[i])));
  system.setScales(Float64Array.of(...sizes, ...ranges.map(([low, high]) => high - low)));
  const [first, last] = [nearestRest(system, from, sizes, 'from'), nearestRest(system, to, sizes, 'to')];
  return { from: first, to: distance(first.z, last.z, sizes) < SAME ? first : last, sizes };
}

/** The same equilibria with the entry `index` of z, a parameter, at a value nearby. Nothing if one is lost. */
export function movedEnds(system: System, { from, to, sizes }: Ends, index: number, value: number): Ends | undefined {
  const move = ({ z }: Rest): Rest | undefined =>
    restAt(system, dampedNewton(system, z.with(index, value), sizes), sizes);
  const first = move(from);
  const last = to === from ? first : move(to);
  if (!first || !last || (to !== from && distance(first.z, last.z, sizes) < SAME)) return undefined;
  return { from: first, to: last, sizes };
}

/** The ends themselves, and for a homoclinic orbit those of a rotation: one turn of an angle apart, either way. */
export function withTurns({ angles = [] }: System, ends: Ends): Ends[] {
  const { from, to } = ends;
  const turned = (from === to ? angles : []).flatMap(({ index, period }) =>
    [period, -period].map((turn) => ({ ...ends, to: { ...to, z: to.z.with(index, to.z[index] + turn) } })),
  );
  return [ends, ...turned];
}

/** The state at `offset` from an equilibrium, which is in parts of the sizes. */
export function beside({ z }: Rest, sizes: Float64Array, offset: Float64Array): Float64Array {
  return combine(
    z,
    1,
    z.map((_, i) => (i < sizes.length ? offset[i] * sizes[i] : 0)),
  );
}

function faultOfRest(system: System, { z, modes, unstable, stable }: Rest, name: string): string | undefined {
  const subject = `The equilibrium nearest to "${name}", ${describeState(system, z)},`;
  const where = describeParameters(parametersOf(system, z));
  if (unstable + stable < modes.length)
    return `${subject} has an eigenvalue on the imaginary axis at ${where}, so it is no saddle. Set other values to start from.`;
  if (name === 'from' && unstable === 0)
    return `${subject} is stable at ${where}: it is no saddle, and no orbit leaves it.`;
  if (name === 'to' && stable === 0)
    return `${subject} repels at ${where}: it is no saddle, and no orbit arrives at it.`;
  return undefined;
}

/**
 * Why one free parameter cannot select an orbit between these ends, if it cannot. Manifolds of dimensions u and s in n
 * variables meet along an orbit under n + 1 − u − s conditions.
 */
export function faultOfEnds(system: System, { from, to }: Ends): string | undefined {
  const fault = faultOfRest(system, from, 'from') ?? faultOfRest(system, to, 'to');
  const n = system.dimension;
  const conditions = n + 1 - from.unstable - to.stable;
  if (fault || conditions === 1) return fault;
  const free = system.names[n];
  const facts =
    `At ${describeParameters(parametersOf(system, from.z))}, the unstable manifold of ${describeState(system, from.z)} has dimension ` +
    `${from.unstable}, and the stable manifold of ${describeState(system, to.z)} has dimension ${to.stable}. They must add up to ${n}, the number of variables.`;
  return conditions < 1
    ? `${facts} Here an orbit between them persists as "${free}" varies, so it selects no value.`
    : `${facts} Here an orbit between them needs ${conditions} free parameters.`;
}
