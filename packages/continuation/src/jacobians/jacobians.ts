import { type Layout, zeros } from '@bautin/linalg';
import type { Lengths, Spectrum, Work } from '../curve.ts';
import type { Sensitivity } from './sensitivity.ts';

/**
 * The eigenvalues of df/dx, from the entries of df/dz and the scales of z. With delays, the characteristic roots at z;
 * their arithmetic does not follow from the size of the system, and is added to `work`.
 */
export type SpectrumReader = (
  entries: Float64Array,
  scales: Float64Array,
  z: Float64Array,
  work?: Work,
) => Spectrum | undefined;

/** How a system's df/dz is kept, factored and analysed, and what follows from that for its equilibria. */
export interface Jacobians {
  readonly layout: Layout;
  /** Writes f, and df/dz in the layout. */
  linearise(z: Float64Array, f: Float64Array, entries: Float64Array): void;
  /** For the points of one curve. */
  spectra(): SpectrumReader;
  /** The longest step from z along `direction` across which its modes can still be told from each other. */
  stepLimit?(z: Float64Array, direction: Float64Array, scales: Float64Array, spectrum: Spectrum): number;
  /** At the first of some places that lie close together. */
  sensitivity(places: readonly Float64Array[]): Sensitivity;

  /** Lengths along a curve of equilibria, where rounding error calls for other than the usual ones. */
  readonly lengths: Partial<Lengths>;
  /** A variable of an equilibrium that has fallen to this part of its initial value is a zero with rounding error. */
  readonly negligible: number;
  /** The rate beside which the real part of a mode that crosses the axis is small or not. */
  readonly referenceRate: 'fastest' | 'slowest';
  /** Whether steps are shortened as a variable nears 0. */
  readonly slowsNearZero: boolean;
}

/** df/dz, in the layout. */
export function entriesOf({ layout, linearise }: Jacobians, z: Float64Array): Float64Array {
  const entries = zeros(layout.columns.length);
  linearise(z, zeros(layout.n), entries);
  return entries;
}
