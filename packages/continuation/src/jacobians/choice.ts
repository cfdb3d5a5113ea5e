// The one place that chooses between dense and banded linear algebra.
import { SMALL_MODEL, type System } from '@bautin/equations';
import { bandOf } from '@bautin/linalg';
import type { Spectrum } from '../curve.ts';
import { bandedJacobians } from './banded.ts';
import { CouplingSensitivity } from './coupling-sensitivity.ts';
import { withDelays } from './delayed.ts';
import { denseJacobians } from './dense.ts';
import { EigenvalueSensitivity } from './eigenvalue-sensitivity.ts';
import { entriesOf, type Jacobians } from './jacobians.ts';

const chosen = new WeakMap<System, Jacobians>();

function dense(system: System): Jacobians {
  // Eigenvalue problems for each variable cost n⁴ in all, which only a small model can afford. A band marks a field.
  const jacobians: Jacobians = denseJacobians(system, (places) =>
    system.dimension > SMALL_MODEL || system.banded?.()
      ? new CouplingSensitivity(jacobians, bandOf(jacobians.layout), places)
      : new EigenvalueSensitivity(system, places),
  );
  return jacobians;
}

function cheapest(system: System): Jacobians {
  if (system.delays) return withDelays(dense(system), system, system.delays);
  const banded = system.dimension > SMALL_MODEL && system.banded?.();
  if (!banded) return dense(system);
  const { band, linearise } = banded;
  const jacobians: Jacobians = bandedJacobians(
    system,
    band,
    linearise,
    (places) => new CouplingSensitivity(jacobians, band, places),
  );
  return jacobians;
}

export function jacobiansOf(system: System): Jacobians {
  const jacobians = chosen.get(system) ?? cheapest(system);
  chosen.set(system, jacobians);
  return jacobians;
}

/** The same equations, for a caller that needs every eigenvalue of every point, or whole Jacobians. */
export function withAllEigenvalues(system: System): System {
  return { ...system, banded: undefined };
}

/** df/dz, in the system's layout. */
export function entriesAt(system: System, z: Float64Array): Float64Array {
  return entriesOf(jacobiansOf(system), z);
}

/** The eigenvalues of df/dx at one place: all, or the rightmost of a band. With delays, the rightmost characteristic roots. */
export function spectrumOfEquilibrium(system: System, z: Float64Array, scales: Float64Array): Spectrum | undefined {
  return jacobiansOf(system).spectra()(entriesAt(system, z), scales, z);
}

/** The direction in which f changes least, for a system with one free parameter. */
export function nullDirection(system: System, z: Float64Array, scales: Float64Array): Float64Array | undefined {
  return jacobiansOf(system).layout.nullVector(entriesAt(system, z), scales);
}
