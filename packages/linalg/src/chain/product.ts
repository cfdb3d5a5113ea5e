// A chain multiplied out from its end. The last link and the borders are n + k rows Y, in x_j and q. Putting in
// x_{j+1} = Φ_j x_j + C_j q − r_j moves them back one link:
//
//     Y_j = Y_{j+1} | Φ_j  C_j |  +  |  0   0 |
//                   |  0    I  |     | B_j  0 |
//
// This is Gaussian elimination on the pivots −I, with the entries of Y as its multipliers, so it is backward stable
// while they stay small. It takes a ninth of the arithmetic of reflections.
import { zeros } from '../allocate.ts';
import { DenseSystem } from '../lu.ts';
import { multiply } from '../vectors.ts';
import type { ChainEntries } from './reduction.ts';

/** The backward error is this many roundings at most, which leaves Newton's method eleven digits. */
const LARGEST_MULTIPLIER = 3e4;

export class ChainProduct {
  private readonly chain: ChainEntries;
  /** Y_j, for each link. */
  private readonly rows: Float64Array[];
  private readonly link: Float64Array;

  constructor(chain: ChainEntries) {
    const size = chain.n + chain.k;
    this.chain = chain;
    this.rows = Array.from({ length: chain.length }, () => zeros(size * size));
    this.link = zeros(size * size);
    for (let i = chain.n; i < size; i++) this.link[i * (size + 1)] = 1;
  }

  /** Writes the system that is left in x_0 and q. False, as soon as it shows, if a multiplier is too large or not finite. */
  reduce(corner: Float64Array, closure: Float64Array): boolean {
    const { rows, link } = this;
    const { n, k, length, links, borders } = this.chain;
    const size = n + k;
    for (let j = length - 1; j >= 0; j--) {
      const y = rows[j];
      link.set(links.subarray(j * n * size, (j + 1) * n * size));
      if (j + 1 < length) multiply(rows[j + 1], link, size, y);
      else {
        y.set(link);
        for (let b = 0; b < k; b++) y.set(corner.subarray(b * k, (b + 1) * k), (n + b) * size + n);
      }
      for (let b = 0; b < k; b++) for (let c = 0; c < n; c++) y[(n + b) * size + c] += borders[(j * k + b) * n + c];
      for (let e = 0; e < y.length; e++) if (!(Math.abs(y[e]) <= LARGEST_MULTIPLIER)) return false;
    }
    closure.set(rows[0]);
    for (let i = 0; i < n; i++) closure[i * (size + 1)] -= 1;
    return true;
  }

  /** As `Chain.solve`, with the factors of what `reduce` left. */
  solve(x: Float64Array, closure: DenseSystem, closing: Float64Array): void {
    const { n, k, length, links } = this.chain;
    const size = n + k;
    const last = (length - 1) * n;
    for (let i = 0; i < size; i++) closing[i] = x[last + i];
    for (let j = 1; j < length; j++) {
      const y = this.rows[j];
      for (let i = 0; i < size; i++) closing[i] += rowTimes(y, i * size, x, (j - 1) * n, n);
    }
    closure.solve(closing);
    // `closing` is x_j and q. Each x_{j+1} is first written over r_j, and then changes places with x_j.
    for (let j = 0; j < length; j++) {
      for (let i = 0, at = j * n; i < n && j + 1 < length; i++, at++)
        x[at] = rowTimes(links, at * size, closing, 0, size) - x[at];
      for (let i = 0, at = j * n; i < n; i++, at++) {
        const following = x[at];
        x[at] = closing[i];
        closing[i] = following;
      }
    }
    for (let b = 0; b < k; b++) x[length * n + b] = closing[n + b];
  }

  /**
   * The logarithm of √det(I + Σ W_j W_jᵀ), where W_j are the first n columns of Y_j. Reflections leave the same rows
   * made orthonormal, and so a determinant that is smaller by this factor.
   */
  logGrowth(): number {
    const { n, k, length } = this.chain;
    const size = n + k;
    const gram = new DenseSystem(size);
    const [transposed, square] = [zeros(size * size), zeros(size * size)];
    for (let i = 0; i < size; i++) gram.matrix[i * (size + 1)] = 1;
    for (let j = 1; j < length; j++) {
      const y = this.rows[j];
      for (let c = 0; c < n; c++) for (let i = 0; i < size; i++) transposed[c * size + i] = y[i * size + c];
      multiply(y, transposed, size, square);
      for (let e = 0; e < square.length; e++) gram.matrix[e] += square[e];
    }
    gram.factor();
    return gram.determinant().log / 2;
  }
}

/** In two sums, so that each addition need not wait for the last. */
function rowTimes(matrix: Float64Array, row: number, x: Float64Array, at: number, count: number): number {
  let even = count % 2 ? matrix[row] * x[at] : 0;
  let odd = 0;
  for (let c = count % 2; c < count; c += 2) {
    even += matrix[row + c] * x[at + c];
    odd += matrix[row + c + 1] * x[at + c + 1];
  }
  return even + odd;
}
