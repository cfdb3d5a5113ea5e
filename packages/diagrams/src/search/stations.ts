// Every branch is solved for at some values across the range, so that a solution found there can be told new or known.

import { naturalSizes, type Point } from '@bautin/continuation';
import { stateOf } from '@bautin/equations';
import type { Cycle } from '@bautin/orbits';
import type { Range } from '@bautin/results';
import { valueAt } from '../behaviour/range-parts.ts';
import { cycleFingerprint, cyclePoint } from '../kinds/cycles/records.ts';
import { equilibriumFingerprint } from '../kinds/equilibria/records.ts';
import { parametersOf } from '../naming.ts';
import type { Planner } from '../planner/planner.ts';

const STATIONS = 32;
/** From just inside one edge to just inside the other, and on no round number, where special points often are. */
const FIRST_PART = 0.00173;
const SPAN = 0.99631;
/** An equilibrium that Newton's method or the flow has found is this near to the same one on a branch, in its natural sizes. */
const SAME_ROOT = 1e-6;

/** A value of the parameter at which a search starts. */
export interface Station {
  readonly value: number;
  /** The part of the usual number of scattered states. */
  readonly share: number;
  /** States near which a solution is expected, and those near which an attractor is. They are tried first. */
  readonly solutions?: readonly Float64Array[];
  readonly attractors?: readonly Float64Array[];
}

/** Those of a whole search. */
export function allStations(range: Range): Station[] {
  return stationsIn(range).map((value) => ({ value, share: 1 }));
}

export function stationsIn(range: Range): number[] {
  return Array.from({ length: STATIONS }, (_, k) => valueAt(range, FIRST_PART + (SPAN * k) / (STATIONS - 1)));
}

/** The equilibria that are known at a station. */
export function equilibriaAt({ landmarks, problem }: Planner, value: number): Float64Array[] {
  const n = problem.system.dimension;
  return landmarks
    .all('equilibrium')
    .filter(({ fingerprint: { coordinates, tolerances } }) => Math.abs(coordinates[n] - value) <= tolerances[n])
    .map(({ fingerprint }) => Float64Array.from(fingerprint.coordinates));
}

/** Whether an equilibrium is new at a station, where it is known from then on. */
export function admitEquilibrium({ landmarks, plan, problem: { system, ranges } }: Planner, z: Float64Array): boolean {
  const scales = Float64Array.of(...naturalSizes(system, z, ranges), 0);
  const error = scales.map((scale) => SAME_ROOT * scale);
  const record = { parameters: parametersOf(system, z), state: stateOf(system, z) };
  if (plan.mirrors?.knows({ record, value: z[system.dimension], scales, detected: [] })) return false;
  return landmarks.admit({ label: 'equilibrium', fingerprint: equilibriumFingerprint(system, z, scales, error) });
}

export function admitCycle({ landmarks, plan: { mirrors }, problem }: Planner, point: Point<Cycle>): boolean {
  const record = mirrors && cyclePoint(problem, point, false);
  const { scales } = point.solution.curve;
  if (record && mirrors.knows({ record, value: record.parameters[problem.names[0]], scales, detected: [] }))
    return false;
  return landmarks.admit({ label: 'cycle', fingerprint: cycleFingerprint(point, problem) });
}
