// df/dz with all its zeros, and all its eigenvalues, however the system's Jacobians are kept.
import type { Functions, System } from '@bautin/equations';
import { EPSILON, eigenvalues, withSlowEigenvalues, zeros } from '@bautin/linalg';
import type { Spectrum } from '../curve.ts';

/** The backward error of the QR algorithm, over the matrix's norm and √n. */
const QR_ROUNDING = 8 * EPSILON;

/** df/dz with all its zeros, by rows. */
export function jacobianAt(system: Functions, z: Float64Array): Float64Array {
  const jacobian = zeros(system.dimension * z.length);
  system.linearise(z, zeros(system.dimension), jacobian);
  return jacobian;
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
  const precision = (QR_ROUNDING + system.derivativeError[0]) * Math.sqrt(system.dimension);
  const found = eigenvalues(matrix, n);
  if (!found) return undefined;
  const size = Math.max(found.norm, rate);
  const all = rate === 0 ? withSlowEigenvalues(matrix, n, found) : found.values.map((value) => ({ value, size }));
  return { modes: all.map(({ value }) => value), noise: all.map((each) => precision * each.size) };
}
