// Govaerts, Numerical Methods for Bifurcations of Dynamical Equilibria, chapter 3. For borders near its null vectors,
//
//     | M   B | | V |   | 0 |
//     | Cᵀ  0 | | G | = | I |
//
// is regular, and the small matrix G is 0 exactly where M has lost that much rank. With W from the transposed system,
// dG = −Wᵀ·dM·V. M is df/dx less a real eigenvalue, and loses rank 1; or for a pair it is made of four blocks, and loses 2.
import {
  allFinite,
  DenseSystem,
  genericVector,
  orthonormalised,
  type Solver,
  singularVectors,
  unitVector,
  zeros,
} from '@bautin/linalg';
import { borderedBand } from './bordered-band.ts';
import type { NullSpaces, Shift } from './borders.ts';
import type { Expansion } from './expansion.ts';

export interface Bordered extends NullSpaces {
  /** The first column of G. */
  readonly defect: Float64Array;
}

/** For a band. Each pass multiplies the error by the ratio of the least singular values to the next. */
const INVERSE_ITERATIONS = 4;

/** Writes M with all its zeros, in rows of `width`. */
function writeFull(expansion: Expansion, shift: Shift, out: Float64Array, width: number): Float64Array {
  const { n } = expansion;
  const matrices = typeof shift === 'number' ? undefined : shift.matrices;
  const A = matrices?.diagonal ?? expansion.A;
  for (let i = 0; i < n; i++) {
    const [row, upper, lower] = [A.subarray(i * n, (i + 1) * n), i * width, (n + i) * width];
    out.set(row, upper);
    if (typeof shift === 'number') {
      out[upper + i] -= shift;
      continue;
    }
    out.set(row, lower + n);
    out[upper + n + i] = shift.above;
    out[lower + i] = shift.below;
    out[lower + n + i] -= shift.shift;
    for (let j = 0; matrices && j < n; j++) {
      out[upper + n + j] = shift.above * matrices.coupling[i * n + j];
      out[lower + j] = shift.below * matrices.coupling[i * n + j];
    }
  }
  return out;
}

/** The directions in which M is nearest to singular. */
export function nearNullSpaces(expansion: Expansion, shift: Shift = 0): NullSpaces | undefined {
  const count = typeof shift === 'number' ? 1 : 2;
  const size = count * expansion.n;
  if (!expansion.isBanded) {
    const found = singularVectors(writeFull(expansion, shift, zeros(size * size), size), size);
    return found && { right: found.right.slice(-count), left: found.left.slice(-count) };
  }
  const generic = orthonormalised(Array.from({ length: count }, (_, k) => genericVector(size, k * size)));
  let spaces: NullSpaces = { right: generic, left: generic };
  for (let pass = 0; pass < INVERSE_ITERATIONS; pass++) {
    const { right, left } = solveBordered(expansion, spaces, shift);
    spaces = { right: orthonormalised(right), left: orthonormalised(left) };
  }
  return [...spaces.right, ...spaces.left].every(allFinite) ? spaces : undefined;
}

/** M with its borders, factored. */
export function borderedSystem(expansion: Expansion, borders: NullSpaces, shift: Shift = 0): Solver {
  if (expansion.isBanded) return borderedBand(expansion, borders, shift);
  const n = borders.right[0].length;
  const size = n + borders.right.length;
  const system = new DenseSystem(size);
  writeFull(expansion, shift, system.matrix, size);
  for (let i = 0; i < n; i++) {
    for (let k = n; k < size; k++) {
      system.matrix[i * size + k] = borders.left[k - n][i];
      system.matrix[k * size + i] = borders.right[k - n][i];
    }
  }
  system.factor();
  return system;
}

export function solveBordered(expansion: Expansion, borders: NullSpaces, shift: Shift = 0): Bordered {
  const system = borderedSystem(expansion, borders, shift);
  const n = borders.right[0].length;
  const size = n + borders.right.length;
  const right = borders.right.map((_, k) => system.solve(unitVector(size, n + k)));
  const left = borders.left.map((_, k) => system.solveTransposed(unitVector(size, n + k)).subarray(0, n));
  return { right: right.map((column) => column.subarray(0, n)), left, defect: right[0].subarray(n) };
}
