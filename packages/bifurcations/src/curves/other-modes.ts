// The eigenvalues beside the critical ones, on a curve of equilibria.
import { type Spectrum, type SpectrumReader, spectrumOf, type Work } from '@bautin/continuation';
import { type Complex, deflated, zeros } from '@bautin/linalg';
import type { Expansion } from '../expansion.ts';

/** The rightmost eigenvalues, less the nearest to each critical one. One that is left of them all takes none. */
function withoutCritical(spectrum: Spectrum, critical: readonly Complex[]): Spectrum {
  const [modes, noise] = [[...spectrum.modes], [...spectrum.noise]];
  for (const { re, im } of critical) {
    const distances = modes.map((mode) => Math.hypot(mode.re - re, mode.im - im));
    const nearest = distances.indexOf(Math.min(...distances));
    if (nearest < 0 || (re < 0 && im === 0 && distances[nearest] > noise[nearest] - re / 2)) continue;
    const [taken] = modes.splice(nearest, 1);
    noise.splice(nearest, 1);
    // Rounding can make a pair of two real eigenvalues that meet. It leaves their sum.
    const twin =
      im === 0 && taken.im !== 0 ? modes.findIndex((mode) => mode.re === taken.re && mode.im === -taken.im) : -1;
    if (twin >= 0) modes[twin] = { re: 2 * taken.re - re, im: 0 };
  }
  return { ...spectrum, modes, noise };
}

/** A dense matrix has the `basis` of the critical modes split off, which keeps the others accurate where they meet them. */
export function otherModes(
  expansion: Expansion,
  basis: readonly Float64Array[],
  critical: readonly Complex[],
  rightmost: SpectrumReader,
  work: Work,
): Spectrum | undefined {
  const { n, system, jacobian, scales, z } = expansion;
  if (!expansion.isBanded && !system.delays) {
    if (n === basis.length) return { modes: [], noise: [] };
    return spectrumOf(system, deflated(expansion.A, n, basis), expansion.largestRate());
  }
  // The Jacobian is scaled already. Delayed terms are evaluated anew.
  const spectrum = rightmost(jacobian, system.delays ? scales : zeros(scales.length).fill(1), z, work);
  return spectrum && withoutCritical(spectrum, critical);
}
