import { zeros } from './allocate.ts';
import { type Eigenvalues, eigenvalues } from './eigen.ts';
import type { Complex } from './hessenberg-qr.ts';
import { DenseSystem } from './lu.ts';
import { apply } from './subspaces.ts';
import { maxAbs, rescale, unitVector } from './vectors.ts';

/** An eigenvalue, and the size to which its rounding error is proportional. */
interface Estimate {
  readonly value: Complex;
  readonly size: number;
}

/** Rows that differ by more than this are those of fast and slow variables. */
const SPREAD = 1e4;

/**
 * The eigenvalues `found`, with the small ones taken from the inverse of the shifted matrix where that is better. The
 * QR iteration blurs every eigenvalue by the rounding of the largest; elimination keeps each row's own precision.
 */
export function withSlowEigenvalues(matrix: Float64Array, n: number, found: Eigenvalues): Estimate[] {
  const direct = found.values.map((value) => ({ value, size: found.norm }));
  let shift = Infinity;
  for (let i = 0; i < n; i++) {
    let size = 0;
    for (let j = 0; j < n; j++) size = Math.max(size, Math.abs(matrix[i * n + j]));
    if (size > 0) shift = Math.min(shift, 0.7 * size);
  }
  if (!(shift * SPREAD < found.norm)) return direct;
  const system = new DenseSystem(n);
  system.matrix.set(matrix.map((entry, e) => (e % (n + 1) ? entry : entry - shift)));
  if (!system.factor()) return direct;
  const inverse = zeros(n * n);
  for (let i = 0; i < n; i++) inverse.set(system.solveTransposed(unitVector(n, i)), i * n);
  const inverted = eigenvalues(inverse, n);
  if (!inverted) return direct;
  // Skeel's condition number, by the power method on |inverse|·|matrix|: it is large if fast terms cancel.
  const [left, right] = [inverse.map(Math.abs), matrix.map(Math.abs)];
  let [vector, condition]: [Float64Array, number] = [zeros(n).fill(1), 1];
  for (let pass = 0; pass < 4; pass++) {
    vector = apply(left, n, apply(right, n, vector));
    condition = maxAbs(vector);
    rescale(vector, 1 / condition);
  }
  const slow = inverted.values
    .map(({ re, im }): Estimate => {
      const squared = re * re + im * im;
      return {
        value: { re: shift + re / squared, im: im === 0 ? 0 : -im / squared },
        size: ((1 + condition) * inverted.norm) / squared,
      };
    })
    .filter(({ size }) => size < found.norm / 100);
  const distance = ({ value }: Estimate): number => Math.hypot(value.re - shift, value.im);
  const fast = direct.toSorted((a, b) => distance(a) - distance(b)).slice(slow.length);
  if (fast.filter(({ value }) => value.im !== 0).length % 2) return direct;
  return [...slow, ...fast].sort((a, b) => b.value.re - a.value.re || b.value.im - a.value.im);
}
