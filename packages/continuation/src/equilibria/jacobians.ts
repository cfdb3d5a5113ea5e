// The one place that chooses between dense and banded linear algebra.
import type { System } from '@bautin/equations';
import {
  type Band,
  bandedLayout,
  denseLayout,
  EPSILON,
  eigenvalues,
  inScales,
  type Layout,
  RightmostSearch,
  squarePart,
  withSlowEigenvalues,
  zeros,
} from '@bautin/linalg';
import type { Spectrum } from '../curve.ts';

/** Above this many variables, dense eigenvalues take a second each, so they do not stand in for a search that fails. */
const MOST_DENSE_VARIABLES = 400;

/** The eigenvalues of df/dx, from the entries of df/dz and the scales of z. */
export type SpectrumReader = (entries: Float64Array, scales: Float64Array) => Spectrum | undefined;

/** How a system's df/dz is kept, factored and analysed. */
export interface Jacobians {
  readonly layout: Layout;
  /** Given if only a band is kept. */
  readonly band?: Band;
  /** Writes f, and df/dz in the layout. */
  linearise(z: Float64Array, f: Float64Array, entries: Float64Array): void;
  /** For the points of one curve. */
  spectra(): SpectrumReader;
}

/** The n × n matrix df/dx, in variables divided by their scales. */
export function scaledJacobian(jacobian: Float64Array, n: number, scales: Float64Array): Float64Array {
  const width = jacobian.length / n;
  const scaled = zeros(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) scaled[i * n + j] = (jacobian[i * width + j] * scales[j]) / scales[i];
  }
  return scaled;
}

/** The eigenvalues of df/dx, or of a part of it. `rate` is then the size of the whole, on which rounding depends. */
export function spectrumOf(system: System, matrix: Float64Array, rate: number = 0): Spectrum | undefined {
  const n = Math.sqrt(matrix.length);
  const precision = (8 * EPSILON + system.derivativeError[0]) * Math.sqrt(system.dimension);
  const found = eigenvalues(matrix, n);
  if (!found) return undefined;
  const size = Math.max(found.norm, rate);
  const all = rate === 0 ? withSlowEigenvalues(matrix, n, found) : found.values.map((value) => ({ value, size }));
  return { modes: all.map(({ value }) => value), noise: all.map((each) => precision * each.size) };
}

function rightmostSpectra(system: System, band: Band): SpectrumReader {
  const search = new RightmostSearch(band);
  // The bound itself shrinks to 0 as a cluster nears the axis, and would be taken for the real part that crosses.
  let standIn = 0;
  return (entries, scales) => {
    const found = search.find(entries, scales);
    if (!found) return undefined;
    const { values: modes, errors: noise, rest } = found;
    if (rest < 0) {
      standIn = Math.min(standIn, rest);
      return { modes, noise, rest: standIn };
    }
    if (band.n > MOST_DENSE_VARIABLES) return { modes, noise, rest };
    return spectrumOf(system, squarePart(band, inScales(band, entries, scales)));
  };
}

function createJacobians(system: System): Jacobians {
  const n = system.dimension;
  const banded = system.banded?.();
  if (banded)
    return { ...banded, layout: bandedLayout(banded.band), spectra: () => rightmostSpectra(system, banded.band) };
  return {
    layout: denseLayout(n, system.start.length),
    linearise: system.linearise,
    spectra: () => (entries, scales) => spectrumOf(system, scaledJacobian(entries, n, scales)),
  };
}

const known = new WeakMap<System, Jacobians>();

export function jacobiansOf(system: System): Jacobians {
  const jacobians = known.get(system) ?? createJacobians(system);
  known.set(system, jacobians);
  return jacobians;
}

/** df/dz, in the system's layout. */
export function entriesAt(system: System, z: Float64Array): Float64Array {
  const { layout, linearise } = jacobiansOf(system);
  const entries = zeros(layout.columns.length);
  linearise(z, zeros(system.dimension), entries);
  return entries;
}

/** df/dz with all its zeros, by rows. */
export function jacobianAt(system: System, z: Float64Array): Float64Array {
  const jacobian = zeros(system.dimension * z.length);
  system.linearise(z, zeros(system.dimension), jacobian);
  return jacobian;
}
