// The characteristic roots of the equilibria of equations with constant delays.
import type { Delays, System } from '@bautin/equations';
import { CharacteristicMatrix, type DelayedTerm, EPSILON, RootSearch, tabulate, zeros } from '@bautin/linalg';
import { jacobianAt } from './full-matrix.ts';
import type { Jacobians, SpectrumReader } from './jacobians.ts';

/** The backward error of a root, relative to each term of the characteristic matrix. */
const ROOT_ROUNDING = 8 * EPSILON;
/** The arithmetic of one inversion of a complex matrix with n rows. Fitted to timings. */
const COST = { fixed: 600, perEntry: 40, perProduct: 4 };

/** A vector like z, with its state repeated at each lag: the argument of `delays.delayed` for a constant history. */
export function withConstantHistory({ lags, delayed }: Delays, z: Float64Array): Float64Array {
  const n = delayed.dimension;
  return tabulate(z.length + lags.dimension * n, (i) => z[i < z.length ? i : (i - z.length) % n]);
}

/** A₀ and the A_k at an equilibrium, in variables divided by their scales. */
export function linearTerms(
  delays: Delays,
  z: Float64Array,
  scales: Float64Array,
): { present: Float64Array; terms: DelayedTerm[] } {
  const n = delays.delayed.dimension;
  const place = withConstantHistory(delays, z);
  const jacobian = jacobianAt(delays.delayed, place);
  const block = (column: number): Float64Array =>
    tabulate(n * n, (e) => {
      const [i, j] = [Math.floor(e / n), e % n];
      return (jacobian[i * place.length + column + j] * scales[j]) / scales[i];
    });
  const lags = zeros(delays.lags.dimension);
  delays.lags.rhs(z, lags);
  return { present: block(0), terms: Array.from(lags, (lag, k) => ({ lag, matrix: block(z.length + k * n) })) };
}

function characteristicSpectra({ dimension: n, derivativeError }: System, delays: Delays): SpectrumReader {
  const search = new RootSearch();
  const precision = (ROOT_ROUNDING + derivativeError[0]) * Math.sqrt(n);
  return (_, scales, z, work) => {
    const { present, terms } = linearTerms(delays, z, scales);
    const matrix = new CharacteristicMatrix(present, terms);
    if (!matrix.withoutDelays().every(Number.isFinite) || !Number.isFinite(matrix.longestLag)) return undefined;
    const { roots, rest } = search.find(matrix);
    if (work) work.arithmetic += matrix.inversions * (COST.fixed + n * n * (COST.perEntry + n * COST.perProduct));
    return {
      modes: roots.map(({ re, im }) => ({ re, im })),
      noise: roots.map(({ sensitivity }) => precision * sensitivity),
      rest,
    };
  };
}

/** The equilibria are those without delays, and only their spectra differ. */
export function withDelays(undelayed: Jacobians, system: System, delays: Delays): Jacobians {
  return { ...undelayed, spectra: () => characteristicSpectra(system, delays) };
}
