// Projection boundary conditions (Beyn, IMA J. Numer. Anal. 10 (1990) 379). An end x of the orbit lies in an invariant
// subspace of A = df/dx at its equilibrium x*:
//
//     Q · P(A) · (x − x*) = 0,
//
// where P is the spectral projector onto the other eigenvalues, and the rows of Q span those of P at a reference. P is
// smooth for as long as the two groups of eigenvalues stay apart, whatever happens within each, or at the imaginary axis.
import { addScaled, copyOf, DenseSystem, dot, maxAbs, toUnitLength, unitVector, zeros } from '@bautin/linalg';

/** Scaled, Newton's iteration for the sign takes about ten steps, and more only where the gap is nearly closed. */
const MOST_ITERATIONS = 60;
/** It converges quadratically, so a relative change this small leaves rounding. */
const CONVERGED = 1e-8;

/** sign(A − shift·I), by S ← (c·S + (c·S)⁻¹) / 2 with c = |det S|^(−1/n) (Higham, Functions of Matrices, 5.5). */
function signOf(matrix: Float64Array, n: number, shift: number): Float64Array | undefined {
  const sign = copyOf(matrix);
  for (let i = 0; i < n; i++) sign[i * n + i] -= shift;
  const system = new DenseSystem(n);
  const column = zeros(n);
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    system.matrix.set(sign);
    if (!system.factor()) return undefined;
    const factor = Math.exp(-system.determinant().log / n);
    let change = 0;
    for (let j = 0; j < n; j++) {
      column.fill(0)[j] = 1;
      system.solve(column);
      for (let i = 0; i < n; i++) {
        const next = (factor * sign[i * n + j] + column[i] / factor) / 2;
        change = Math.max(change, Math.abs(next - sign[i * n + j]));
        sign[i * n + j] = next;
      }
    }
    if (change <= CONVERGED * maxAbs(sign)) return sign;
  }
  return undefined;
}

/** The projector onto the eigenvalues to the right of `shift` (side 1) or to its left (side −1). NaN if one is on that line. */
export function spectralProjector(matrix: Float64Array, n: number, shift: number, side: 1 | -1): Float64Array {
  const projector = signOf(matrix, n, shift) ?? zeros(n * n).fill(Number.NaN);
  for (let e = 0; e < n * n; e++) projector[e] = (side * projector[e] + (e % (n + 1) === 0 ? 1 : 0)) / 2;
  return projector;
}

/** Orthonormal rows that span those of a matrix of this rank, by Gram-Schmidt with the longest first. */
export function rowBasis(matrix: Float64Array, n: number, rank: number): Float64Array[] {
  if (rank === n) return Array.from({ length: n }, (_, i) => unitVector(n, i));
  const rows = Array.from({ length: n }, (_, i) => matrix.slice(i * n, (i + 1) * n));
  return Array.from({ length: rank }, () => {
    const longest = toUnitLength(copyOf(rows.reduce((best, row) => (dot(row, row) > dot(best, best) ? row : best))));
    for (const row of rows) addScaled(row, -dot(longest, row), longest);
    return longest;
  });
}
