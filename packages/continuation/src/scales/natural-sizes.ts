// Sizes for the variables that do not depend on their units, even where the variables are 0.
import { SMALL_MODEL, type System } from '@bautin/equations';
import { eigenvalues, sumOverRow, withSlowEigenvalues, zeros } from '@bautin/linalg';
import { entriesAt, jacobianAt, jacobiansOf } from '../equilibria/jacobians.ts';
import { LargeProbe } from './large-probe.ts';
import { parameterScale, type Range } from './scales.ts';

/** A value this far below what the rest of the model suggests is a zero with rounding error. */
const NEGLIGIBLE = 1e-9;
/** A fine discretisation has more rounding error, which stops Newton's method further from a double root. */
const NEGLIGIBLE_IN_BAND = 1e-6;

/** Places near `z`, in the state and in each parameter. At a bifurcation the model may have no rate of its own. */
function placesNear(system: System, z: Float64Array, ranges: readonly Range[]): Float64Array[] {
  const n = system.dimension;
  const moved = (k: number, toward: number): number =>
    z[n + k] +
    (Math.sign(toward - z[n + k]) * Math.min(Math.abs(toward - z[n + k]), parameterScale(ranges[k], z[n + k]))) / 10;
  const beside = z.map((value, i) => (i < n ? value * (1.02 + 0.01 / (i + 1)) : value));
  return [z, beside, ...ranges.flatMap((range, k) => range.map((end) => z.with(n + k, moved(k, end))))];
}

/** The fastest rate of the model near `z`. */
export function typicalRate(system: System, z: Float64Array, ranges: readonly Range[]): number {
  const rates = placesNear(system, z, ranges).map((place) =>
    jacobiansOf(system).layout.fastestRate(entriesAt(system, place)),
  );
  return Math.max(0, ...rates.filter(Number.isFinite)) || 1;
}

/** The moduli of the eigenvalues, in rising order. Units do not change them. */
function ratesAt(system: System, z: Float64Array): number[] | undefined {
  const n = system.dimension;
  const matrix = jacobianAt(system, z).filter((_, e) => e % z.length < n);
  const found = eigenvalues(matrix, n);
  return (
    found &&
    withSlowEigenvalues(matrix, n, found)
      .map(({ value }) => Math.hypot(value.re, value.im))
      .sort((a, b) => a - b)
  );
}

/** How far the variables must move from a place for the model's nonlinearity to show. */
export interface Probe {
  /** The slowest rate near the place, short of one that is 0 only at a bifurcation. */
  readonly slowRate: number;
  /** Whether this change in one variable alters some rate by a quarter. */
  alters(index: number, change: number): boolean;
  /** The least such change; 0 if the model is linear in the variable. */
  nonlinearSize(index: number): number;
  /** How far the parameters, at their sizes, move the variables. */
  responses?(sizes: Float64Array): Float64Array;
  /** Evens out the sizes of variables that belong together. */
  share?(sizes: Float64Array): void;
}

class DenseProbe implements Probe {
  readonly slowRate: number;
  private readonly system: System;
  private readonly z: Float64Array;
  private readonly rates: number[];

  constructor(system: System, z: Float64Array, ranges: readonly Range[]) {
    const all = placesNear(system, z, ranges).map((place) => ratesAt(system, place) ?? []);
    this.system = system;
    this.z = z;
    [this.rates] = all;
    const fastest = Math.max(0, ...all.flat());
    this.slowRate = Math.max(0, ...all.map((rates) => rates.find((rate) => rate > 1e-14 * fastest) ?? 0)) || 1;
  }

  alters(index: number, change: number): boolean {
    const moved = ratesAt(this.system, this.z.with(index, this.z[index] + change));
    const blur = 100 * this.system.derivativeError[0] * (this.rates.at(-1) ?? 0);
    return !moved || this.rates.some((rate, k) => Math.abs(moved[k] - rate) > Math.max(rate, this.slowRate) / 4 + blur);
  }

  nonlinearSize(index: number): number {
    let high = [-30, -20, -10, 0, 10, 20, 30].find((exponent) => this.alters(index, 10 ** exponent));
    if (high === undefined || high === -30) return 0;
    for (let width = 5; width > 0.1; width /= 2) if (this.alters(index, 10 ** (high - width))) high -= width;
    return 10 ** high;
  }
}

function probeAt(system: System, z: Float64Array, ranges: readonly Range[]): Probe {
  return system.dimension > SMALL_MODEL
    ? new LargeProbe(system, placesNear(system, z, ranges))
    : new DenseProbe(system, z, ranges);
}

/** The slowest rate of the model near `z`. */
export function slowRate(system: System, z: Float64Array, ranges: readonly Range[]): number {
  return probeAt(system, z, ranges).slowRate;
}

/** The place with 0 for each value that is nothing beside the initial one, or beside the size at which it would matter. */
function withoutRemnants(system: System, place: Float64Array, ranges: readonly Range[]): Float64Array {
  let probe: Probe | undefined;
  const negligible = jacobiansOf(system).band ? NEGLIGIBLE_IN_BAND : NEGLIGIBLE;
  return place.map((value, i) => {
    if (i >= system.dimension || value === 0) return value;
    const size = Math.abs(value);
    if (system.start[i] !== 0) return size <= negligible * Math.abs(system.start[i]) ? 0 : value;
    probe ??= probeAt(system, place, ranges);
    return probe.alters(i, 1e14 * size) || probe.nonlinearSize(i) === 0 ? value : 0;
  });
}

/** For each variable at a place: its own size, or else how far others push it, or else where it starts to matter. */
export function naturalSizes(system: System, place: Float64Array, ranges: readonly Range[]): Float64Array {
  const n = system.dimension;
  const z = withoutRemnants(system, place, ranges);
  const { layout } = jacobiansOf(system);
  const jacobian = entriesAt(system, z).map((entry) => (Number.isFinite(entry) ? Math.abs(entry) : 0));
  const probe = probeAt(system, z, ranges);
  const rates = zeros(n).fill(probe.slowRate);
  /** For each variable: the rows that it enters, and how strongly. */
  const effects = Array.from(z, (): [row: number, entry: number][] => []);
  for (let i = 0; i < n; i++) {
    for (let e = layout.starts[i]; e < layout.starts[i + 1]; e++) {
      effects[layout.columns[e]].push([i, jacobian[e]]);
      if (layout.columns[e] === i) rates[i] = Math.max(rates[i], jacobian[e]);
    }
  }
  const sizes = z.map((value, i) => (i < n ? Math.abs(value) : parameterScale(ranges[i - n], value)));
  const push = (i: number): number =>
    sumOverRow(layout, i, (e, j) => (j === i ? 0 : jacobian[e] * sizes[j])) / rates[i];
  const pull = (i: number): number => {
    let strongest = 0;
    for (const [j, entry] of effects[i])
      if (sizes[j] > 0) strongest = Math.max(strongest, entry / (sizes[j] * rates[j]));
    return strongest && 1 / strongest;
  };
  const responses = probe.responses?.(sizes);
  const pushes = Array.from({ length: n }, (_, i) => Math.max(push(i), responses?.[i] ?? 0));
  pushes.forEach((pushed, i) => {
    sizes[i] = sizes[i] > NEGLIGIBLE * pushed ? Math.max(sizes[i], 1e-3 * pushed) : 0;
  });
  const guesses = [
    (i: number): number => Math.min(probe.nonlinearSize(i), pushes[i] || Infinity),
    (i: number): number => push(i) / 10 || pull(i),
    (i: number): number => push(i) / 10 || pull(i) || Math.abs(system.start[i]) || 1,
  ];
  for (const guess of guesses) for (let i = 0; i < n; i++) sizes[i] ||= guess(i);
  probe.share?.(sizes);
  return sizes.slice(0, n);
}
