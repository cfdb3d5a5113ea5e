// Sizes for the variables that do not depend on their units, even where the variables are 0.
import { periodAt, radianOf, type System } from '@bautin/equations';
import { sumOverRow, zeros } from '@bautin/linalg';
import { entriesAt, jacobiansOf } from '../jacobians/choice.ts';
import type { Sensitivity } from '../jacobians/sensitivity.ts';
import { sensitivityAt } from './rates.ts';
import { parameterScale, type Range } from './scales.ts';

/** A value this far below what the rest of the model suggests is a zero with rounding error. */
const NEGLIGIBLE = 1e-9;
/** A value that alters no rate even when this many times as large is within rounding of 0. */
const RESOLVABLE = 1e14;
/** A size is at least this part of how far the others drive the variable, which may only happen to be near 0. */
const LEAST_PART = 1e-3;
/** A response adds up terms that may cancel, each at its whole size, so it is taken to be this many times too large. */
const OVERESTIMATE = 10;

/** The place with 0 for each value that is nothing beside the initial one, or beside the size at which it would matter. */
function withExactZeros(system: System, place: Float64Array, ranges: readonly Range[]): Float64Array {
  let sensitivity: Sensitivity | undefined;
  const { negligible, layout } = jacobiansOf(system);
  const hasVanished = (i: number): boolean =>
    i < system.dimension && Math.abs(place[i]) <= negligible * Math.abs(system.start[i]);
  let jacobian: Float64Array | undefined;
  /** A variable that enters linearly matters at no size. It vanishes with those that have, if they drive it. */
  const drivenSize = (i: number, slowRate: number): number => {
    if (!place.some((_, j) => system.start[j] !== 0 && hasVanished(j))) return 0;
    const entries = jacobian ?? entriesAt(system, place);
    jacobian = entries;
    const drive = sumOverRow(layout, i, (e, j) => (hasVanished(j) ? Math.abs(entries[e] * system.start[j]) : 0));
    return drive / (slowRate + sumOverRow(layout, i, (e, j) => (j === i ? Math.abs(entries[e]) : 0)));
  };
  return place.map((value, i) => {
    if (i >= system.dimension || value === 0 || periodAt(system.angles, i)) return value;
    const size = Math.abs(value);
    if (system.start[i] !== 0) return hasVanished(i) ? 0 : value;
    sensitivity ??= sensitivityAt(system, place, ranges);
    if (sensitivity.alters(i, RESOLVABLE * size)) return value;
    return sensitivity.nonlinearSize(i) > 0 || RESOLVABLE * size < drivenSize(i, sensitivity.slowRate) ? 0 : value;
  });
}

/**
 * For each variable at a place: its own size, or else how far others drive it, or else where it starts to matter.
 * An angle has one radian.
 */
export function naturalSizes(system: System, place: Float64Array, ranges: readonly Range[]): Float64Array {
  const n = system.dimension;
  const z = withExactZeros(system, place, ranges);
  const { layout } = jacobiansOf(system);
  const jacobian = entriesAt(system, z).map((entry) => (Number.isFinite(entry) ? Math.abs(entry) : 0));
  const sensitivity = sensitivityAt(system, z, ranges);
  const rates = zeros(n).fill(sensitivity.slowRate);
  /** For each variable: the rows that it enters, and how strongly. */
  const effects = Array.from(z, (): [row: number, entry: number][] => []);
  for (let i = 0; i < n; i++) {
    for (let e = layout.starts[i]; e < layout.starts[i + 1]; e++) {
      effects[layout.columns[e]].push([i, jacobian[e]]);
      if (layout.columns[e] === i) rates[i] = Math.max(rates[i], jacobian[e]);
    }
  }
  const sizes = z.map((value, i) => (i < n ? Math.abs(value) : parameterScale(ranges[i - n], value)));
  const fixAngles = (): void => {
    for (const angle of system.angles ?? []) sizes[angle.index] = radianOf(angle);
  };
  fixAngles();
  /** Σ_j |J_ij|·size_j / rate_i: how far the others, at their sizes, move variable i. */
  const response = (i: number): number =>
    sumOverRow(layout, i, (e, j) => (j === i ? 0 : jacobian[e] * sizes[j])) / rates[i];
  /** min_j size_j·rate_j / |J_ji|: the change in variable i that moves some other by its size. */
  const influence = (i: number): number => {
    let strongest = 0;
    for (const [j, entry] of effects[i])
      if (sizes[j] > 0) strongest = Math.max(strongest, entry / (sizes[j] * rates[j]));
    return strongest && 1 / strongest;
  };
  /** How far the others move variable i by terms of higher order, as x moves y in y' = x² − y. */
  const pushed = (i: number): number => {
    const f = zeros(n);
    system.rhs(
      z.map((value, j) => (j < n ? value + sizes[j] : value)),
      f,
    );
    return Number.isFinite(f[i]) ? Math.abs(f[i]) / rates[i] : 0;
  };
  const responses = sensitivity.responses?.(sizes);
  const driven = Array.from({ length: n }, (_, i) => Math.max(response(i), responses?.[i] ?? 0));
  driven.forEach((drive, i) => {
    sizes[i] = sizes[i] > NEGLIGIBLE * drive ? Math.max(sizes[i], LEAST_PART * drive) : 0;
  });
  fixAngles();
  const guesses = [
    (i: number): number => Math.min(sensitivity.nonlinearSize(i), driven[i] || Infinity),
    (i: number): number => response(i) / OVERESTIMATE || influence(i),
    (i: number): number => response(i) / OVERESTIMATE || influence(i) || Math.abs(system.start[i]) || pushed(i) || 1,
  ];
  for (const guess of guesses) for (let i = 0; i < n; i++) sizes[i] ||= guess(i);
  sensitivity.equalise?.(sizes);
  fixAngles();
  return sizes.slice(0, n);
}
