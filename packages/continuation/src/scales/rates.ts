// The rates of a model near a place. At a bifurcation it may have none at the place itself.
import type { System } from '@bautin/equations';
import { entriesAt, jacobiansOf } from '../jacobians/choice.ts';
import type { Sensitivity } from '../jacobians/sensitivity.ts';
import { parameterScale, type Range } from './scales.ts';

/** A parameter is moved by its scale over this: clear of a bifurcation, and within the same regime. */
const PARAMETER_PARTS = 10;
/** A move that leaves this part of itself has reached 0. A pole there must give no rate, and not one of 1e15. */
const CANCELLED = 1e-12;

/** A move of 2 to 3%, different for each variable so that it breaks any symmetry. */
function stateFactor(index: number): number {
  return 1.02 + 0.01 / (index + 1);
}

/** Places near `z`, in the state and in each parameter. */
function placesNear(system: System, z: Float64Array, ranges: readonly Range[]): Float64Array[] {
  const n = system.dimension;
  const moved = (k: number, toward: number): number => {
    const value = z[n + k];
    const way = Math.min(Math.abs(toward - value), parameterScale(ranges[k], value)) / PARAMETER_PARTS;
    const there = value + Math.sign(toward - value) * way;
    return Math.abs(there) < CANCELLED * way ? 0 : there;
  };
  const beside = z.map((value, i) => (i < n ? value * stateFactor(i) : value));
  return [z, beside, ...ranges.flatMap(([low, high], k) => [low, high].map((end) => z.with(n + k, moved(k, end))))];
}

/** The fastest rate of the model near `z`. */
export function typicalRate(system: System, z: Float64Array, ranges: readonly Range[]): number {
  const rates = placesNear(system, z, ranges).map((place) =>
    jacobiansOf(system).layout.fastestRate(entriesAt(system, place)),
  );
  return Math.max(0, ...rates.filter(Number.isFinite)) || 1;
}

export function sensitivityAt(system: System, z: Float64Array, ranges: readonly Range[]): Sensitivity {
  return jacobiansOf(system).sensitivity(placesNear(system, z, ranges));
}

/** The rate near `z` beside which the real part of a mode that crosses the axis is small or not. */
export function referenceRate(system: System, z: Float64Array, ranges: readonly Range[]): number {
  return jacobiansOf(system).referenceRate === 'slowest'
    ? sensitivityAt(system, z, ranges).slowRate
    : typicalRate(system, z, ranges);
}
