import type { System } from '@bautin/equations';
import { type Band, bandedLayout, inScales, RightmostSearch, squarePart } from '@bautin/linalg';
import { spectrumOf } from './full-matrix.ts';
import type { Jacobians, SpectrumReader } from './jacobians.ts';

/** Above this many variables, dense eigenvalues take a second each, so they do not stand in for a search that fails. */
const MOST_DENSE_VARIABLES = 400;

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

/** Only a band is kept, and only the rightmost eigenvalues are found. Such a model is taken for a discretised field. */
export function bandedJacobians(
  system: System,
  band: Band,
  linearise: Jacobians['linearise'],
  sensitivity: Jacobians['sensitivity'],
): Jacobians {
  return {
    layout: bandedLayout(band),
    linearise,
    spectra: () => rightmostSpectra(system, band),
    sensitivity,
    // The terms of a fine discretisation all but cancel, which leaves more rounding error in every test,
    lengths: { singularGap: 1e-3, resolution: 1e-11 },
    // and stops Newton's method further from a double root.
    negligible: 1e-6,
    // The fastest rate is that of the grid, and says nothing of the modes that cross.
    referenceRate: 'slowest',
    // The values of a field pass 0 one after another, and to slow down for each would take steps in proportion to them.
    slowsNearZero: false,
  };
}
