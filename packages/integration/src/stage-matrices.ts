// The Jacobian of an implicit step and its two shifted matrices, in full or as a band.
import type { Dynamics } from '@bautin/equations';
import {
  type Band,
  bandedLayout,
  type Complex,
  DenseSystem,
  denseLayout,
  fastestRate,
  type Pattern,
  ShiftedBand,
  type Solver,
  shiftedSystem,
} from '@bautin/linalg';

/** Beyond this many variables, factoring the dense Jacobian costs more than stiffness does. */
const MOST_DENSE = 400;

/** Solves in place with J − shift·I. A complex vector holds its real part and then its imaginary part. */
export type Factors = Record<'real' | 'complex', Pick<Solver, 'solve'>>;

export interface StageMatrices {
  readonly pattern: Pattern;
  /** The pattern again, if it is a band. */
  readonly band?: Band;
  readonly entries: Float64Array;
  /** Writes the Jacobian J at z into `entries`. */
  update(z: Float64Array): void;
  fastestRate(): number;
  /** Nothing if it is singular. */
  factor(real: number, complex: Complex, scales: Float64Array): Factors | undefined;
}

function denseMatrices({ dimension: n, jacobian }: Dynamics): StageMatrices {
  const entries = new Float64Array(n * n);
  let factors: Record<keyof Factors, DenseSystem> | undefined;
  return {
    pattern: denseLayout(n, n),
    entries,
    update: (z) => jacobian(z, entries),
    fastestRate: () => fastestRate(entries, n, n),
    factor: (real, complex, scales) => {
      factors ??= { real: new DenseSystem(n), complex: new DenseSystem(2 * n) };
      factors.real.matrix.set(entries);
      for (let i = 0; i < n; i++) factors.real.matrix[i * (n + 1)] -= real;
      shiftedSystem(entries, n, complex, factors.complex);
      return factors.real.factor(scales) ? factors : undefined;
    },
  };
}

/** Nothing for a model that is too large for implicit steps. */
export function stageMatricesOf(dynamics: Dynamics): StageMatrices | undefined {
  const n = dynamics.dimension;
  const banded = dynamics.banded?.();
  if (!banded) return n > MOST_DENSE ? undefined : denseMatrices(dynamics);
  const layout = bandedLayout(banded.band);
  const [entries, f] = [layout.columns.length, n].map((length) => new Float64Array(length));
  let bands: Record<keyof Factors, ShiftedBand> | undefined;
  return {
    pattern: layout,
    band: banded.band,
    entries,
    update: (z) => banded.linearise(z, f, entries),
    fastestRate: () => layout.fastestRate(entries),
    factor: (realShift, complexShift) => {
      bands ??= { real: new ShiftedBand(banded.band, entries), complex: new ShiftedBand(banded.band, entries) };
      const { real, complex } = bands;
      real.replace(entries);
      real.factor({ re: realShift, im: 0 });
      complex.replace(entries);
      complex.factor(complexShift);
      return { real: { solve: (x) => real.solveReal(x) }, complex };
    },
  };
}
