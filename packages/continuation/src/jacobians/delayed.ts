// The characteristic roots of the equilibria of equations with constant delays.
import type { Delays, System } from '@bautin/equations';
import { CharacteristicMatrix, combine, type DelayedTerm, EPSILON, RootSearch, tabulate, zeros } from '@bautin/linalg';
import type { Spectrum } from '../curve.ts';
import { jacobianAt } from './full-matrix.ts';
import type { Jacobians, SpectrumReader } from './jacobians.ts';

/** The backward error of a root, relative to each term of the characteristic matrix. */
const ROOT_ROUNDING = 8 * EPSILON;
/** The arithmetic of one inversion of a complex matrix with n rows. Fitted to timings. */
const COST = { fixed: 1200, perEntry: 40, perProduct: 4 };

/** The step along a curve over which the speeds of roots are taken. */
const PROBE = 1e-7;
/** In units of 1/τ: a root this near to the axis may cross it within a step. */
const NEAR_AXIS = 1.5;
/** A root moves by at most this part of the way to the next, so that it is the nearest to where it was. */
const PART_OF_GAP = 0.4;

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

/**
 * With a long delay the roots lie in chains, 2π/τ apart, and slide along them. A step that moved each to the place of the
 * next would leave the spectrum much as it was, though as many had crossed the axis one way as the other.
 */
function slidingLimit(
  delays: Delays,
  z: Float64Array,
  direction: Float64Array,
  scales: Float64Array,
  { modes }: Spectrum,
): number {
  const { present, terms } = linearTerms(delays, combine(z, PROBE, direction), scales);
  const moved = new CharacteristicMatrix(present, terms);
  const { n, unit } = moved;
  let limit = Infinity;
  for (const root of modes) {
    if (root.im < unit || Math.abs(root.re) > NEAR_AXIS * unit) continue;
    const gap = modes.reduce(
      (least, other) => (other === root ? least : Math.min(least, Math.hypot(other.re - root.re, other.im - root.im))),
      Infinity,
    );
    // Roots of different chains may meet. Those of one are at least 2π/nτ apart.
    const way = Math.max(unit / n, Math.min(unit, PART_OF_GAP * gap));
    // Newton's step, 1/slope, is how far the root has moved.
    const { slope } = moved.logarithm(root);
    limit = Math.min(limit, way * PROBE * Math.hypot(slope.re, slope.im) || Infinity);
  }
  return limit;
}

/** The equilibria are those without delays, and only their spectra differ. */
export function withDelays(undelayed: Jacobians, system: System, delays: Delays): Jacobians {
  return {
    ...undelayed,
    spectra: () => characteristicSpectra(system, delays),
    stepLimit: (...at) => slidingLimit(delays, ...at),
  };
}
