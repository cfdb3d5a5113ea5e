import type { System } from '@bautin/equations';
import { denseLayout } from '@bautin/linalg';
import { scaledJacobian, spectrumOf } from './full-matrix.ts';
import type { Jacobians } from './jacobians.ts';

/** Every entry is kept, and every eigenvalue found. */
export function denseJacobians(system: System, sensitivity: Jacobians['sensitivity']): Jacobians {
  const n = system.dimension;
  return {
    layout: denseLayout(n, system.start.length),
    linearise: system.linearise,
    spectra: () => (entries, scales) => spectrumOf(system, scaledJacobian(entries, n, scales)),
    sensitivity,
    lengths: {},
    // The step at which Newton's method counts as converged.
    negligible: 1e-9,
    referenceRate: 'fastest',
    slowsNearZero: true,
  };
}
