// The orbits of a map as the points of a result.
import { multipliersOf } from '@bautin/bifurcations';
import {
  byName,
  errorsAlong,
  fullState,
  type Iterate,
  named,
  periodAt,
  stateOf,
  tangentsAlong,
  turnsIn,
} from '@bautin/equations';
import { type Complex, tabulate, zeros } from '@bautin/linalg';
import { type FixedPoint, type FoundPoint, type OrbitQuantities, outputFields } from '@bautin/results';
import { parametersOf, stateErrorOf } from '../../naming.ts';
import type { Problem } from '../../options/problem.ts';
import type { Fingerprint } from '../../planner/fingerprint.ts';
import { specialEquilibrium } from '../equilibria/records.ts';

/** Special points are located far better than this part of the sizes of an orbit. */
const SAME_ORBIT = 1e-7;

/** An orbit of a map, by one of its points. */
export interface OrbitAt {
  readonly iterate: Iterate;
  readonly z: Float64Array;
  /** Of z. */
  readonly scales: Float64Array;
}

/** The K points, with all of the system's `variables`. */
function statesOf({ iterate, z }: Pick<OrbitAt, 'iterate' | 'z'>, count: number = iterate.period): Float64Array[] {
  return iterate
    .orbit(z)
    .slice(0, count)
    .map((stop) => fullState(iterate, stop.z));
}

function measure(values: readonly number[]): [max: number, min: number, mean: number] {
  return [Math.max(...values), Math.min(...values), values.reduce((sum, value) => sum + value, 0) / values.length];
}

export function extentOf(orbit: Pick<OrbitAt, 'iterate' | 'z'>): { min: Float64Array; max: Float64Array } {
  const states = statesOf(orbit);
  const extreme = (pick: typeof Math.max): Float64Array =>
    states[0].map((_, i) => pick(...states.map((state) => state[i])));
  return { min: extreme(Math.min), max: extreme(Math.max) };
}

function quantitiesOf({ outputs }: Problem, { iterate, z }: OrbitAt, states: readonly Float64Array[]): OrbitQuantities {
  const read = states.map((state) => {
    const out = zeros(outputs.names.length);
    if (out.length > 0) outputs.read(Float64Array.of(...state, ...z.subarray(iterate.dimension)), out);
    return out;
  });
  return {
    mean: byName(iterate.variables, (i) => measure(states.map((state) => state[i]))[2] + 0),
    norm: Math.sqrt(measure(states.map((state) => Math.hypot(...state) ** 2))[2]),
    ...outputFields(
      outputs,
      outputs.names.map((_, k) => measure(read.map((out) => out[k]))),
    ),
  };
}

function outlineOf(orbit: OrbitAt): Pick<FixedPoint, 'period' | 'winding' | 'max' | 'min'> {
  const { period, angles = [], names, variables, advance } = orbit.iterate;
  const { min, max } = extentOf(orbit);
  const turns = angles.map(({ index, period: turn }) => [names[index], turnsIn(advance[index], turn)]);
  return {
    period,
    ...(turns.length > 0 && { winding: Object.fromEntries(turns) }),
    max: named(variables, max),
    min: named(variables, min),
  };
}

/** `logarithms` are those of the multipliers, if they are at hand. */
export function orbitRecord(
  problem: Problem,
  orbit: OrbitAt,
  logarithms: readonly Complex[] = multipliersOf(orbit.iterate, orbit.z, orbit.scales)?.logarithms ?? [],
): Omit<FixedPoint, 'stable'> {
  const { iterate, z } = orbit;
  const states = statesOf(orbit);
  const again = z.map((value, i) => value + (iterate.advance[i] ?? 0));
  const closed = [...states, fullState(iterate, again)];
  return {
    parameters: parametersOf(iterate, z),
    state: stateOf(iterate, z),
    ...outlineOf(orbit),
    orbit: { t: [...closed.keys()], values: byName(iterate.variables, (i) => closed.map((state) => state[i] + 0)) },
    multipliers: logarithms.map(({ re, im }) => ({ logModulus: re + 0, angle: im + 0 })),
    ...quantitiesOf(problem, orbit, states),
  };
}

/** What every special point of a map has. `error` is that of z. */
export function specialOrbit(problem: Problem, type: string, orbit: OrbitAt, error: Float64Array): FoundPoint {
  const { iterate, z } = orbit;
  const special = specialEquilibrium(problem, type, z, error);
  const errors = errorsAlong(iterate, z, error).map((each, k) => stateErrorOf(iterate, iterate.orbit(z)[k].z, each));
  const extrema = byName(iterate.variables, (i) => Math.max(...errors.map((each) => each[i])));
  return { ...special, ...outlineOf(orbit), accuracy: { ...special.accuracy, period: 0, extrema } };
}

/** For each entry of z, a size that does not depend on the point at which the orbit is entered, where that can be had. */
export function sizesOf({ iterate, z, scales }: OrbitAt): Float64Array {
  const stops = iterate.orbit(z).slice(0, iterate.period);
  return tabulate(z.length, (i) =>
    i >= iterate.dimension
      ? scales[i]
      : (periodAt(iterate.angles, i) ?? Math.max(scales[i], ...stops.map((stop) => Math.abs(stop.z[i])))),
  );
}

/** An orbit by its parameters, its period and any one of its points. `error` and `tangent` are those of z. */
export function orbitFingerprint(orbit: OrbitAt, error?: Float64Array, tangent?: Float64Array): Fingerprint {
  const { iterate, z } = orbit;
  const { dimension: n, period } = iterate;
  const sizes = sizesOf(orbit);
  const errors = errorsAlong(iterate, z, error ?? zeros(z.length));
  const tangents = tangent && tangentsAlong(iterate, z, tangent);
  const arranged = (v: Float64Array, middle: number): number[] => [...v.subarray(n), middle, ...v.subarray(0, n)];
  const angles = iterate.angles?.map((angle) => ({ index: angle.index + z.length - n + 1, period: angle.period }));
  const [first, ...aliases] = errors.map((own, k) => ({
    coordinates: arranged(iterate.orbit(z)[k].z, period),
    tolerances: arranged(
      sizes.map((size, i) => SAME_ORBIT * size + own[i]),
      0,
    ),
    angles,
    heading: tangents?.[k].map((entry, i) => entry / sizes[i]),
  }));
  return { ...first, aliases };
}
