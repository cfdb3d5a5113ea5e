import type { Complex } from '../hessenberg-qr.ts';
import type { Solver } from '../lu.ts';
import { EPSILON } from '../vectors.ts';
import type { Band } from './ordering.ts';

/**
 * The complex band matrix A − shift·I, by elimination with row pivoting. Entry (i, j) of the reordered matrix is kept at
 * i·stride + lower + j, which leaves each row room for the `lower` further diagonals that pivoting fills.
 */
export class ShiftedBand implements Solver {
  private readonly band: Band;
  private readonly stride: number;
  private readonly unshifted: Float64Array;
  /** The factors, with the reciprocals of the pivots on the diagonal. */
  private readonly re: Float64Array;
  private readonly im: Float64Array;
  private readonly pivots: Int32Array;
  /** The last column that each row of U reaches. */
  private readonly ends: Int32Array;
  private readonly xRe: Float64Array;
  private readonly xIm: Float64Array;
  /** Stands in for a pivot of 0, so that inverse iteration works right on an eigenvalue. */
  private tiny: number = 0;

  constructor(band: Band, entries: Float64Array) {
    const { n, lower, upper } = band;
    this.band = band;
    this.stride = 2 * lower + upper;
    this.unshifted = new Float64Array(n * (this.stride + 1));
    this.re = new Float64Array(this.unshifted.length);
    this.im = new Float64Array(this.unshifted.length);
    this.pivots = new Int32Array(n);
    this.ends = new Int32Array(n);
    this.xRe = new Float64Array(n);
    this.xIm = new Float64Array(n);
    this.replace(entries);
  }

  /** Takes another A of the same pattern, which has yet to be factored. */
  replace(entries: Float64Array): void {
    const { unshifted, stride } = this;
    const { n, starts, columns, position, lower } = this.band;
    let largest = 0;
    for (let i = 0; i < n; i++) {
      const row = position[i] * stride + lower;
      for (let e = starts[i]; e < starts[i + 1] && columns[e] < n; e++) {
        unshifted[row + position[columns[e]]] = entries[e];
        largest = Math.max(largest, Math.abs(entries[e]));
      }
    }
    this.tiny = EPSILON ** 2 * (largest || 1);
  }

  /** Gives the logarithm of the determinant, whose imaginary part is known only up to whole turns. */
  factor(shift: Complex): Complex {
    const { re, im, stride, pivots, ends } = this;
    const { n, lower, upper } = this.band;
    re.set(this.unshifted);
    im.fill(0);
    for (let at = lower; at < re.length; at += stride + 1) {
      re[at] -= shift.re;
      im[at] = -shift.im;
    }
    let productRe = 1;
    let productIm = 0;
    let log = 0;
    for (let k = 0, end = 0; k < n; k++) {
      const below = Math.min(lower, n - 1 - k);
      const at = k * (stride + 1) + lower;
      let best = 0;
      for (let i = 0, largest = 0; i <= below; i++) {
        const size = Math.abs(re[at + i * stride]) + Math.abs(im[at + i * stride]);
        if (size > largest) {
          largest = size;
          best = i;
        }
      }
      end = Math.max(end, Math.min(n - 1, k + best + upper));
      pivots[k] = k + best;
      ends[k] = end;
      const last = at + end - k;
      for (let e = at, other = at + best * stride; best > 0 && e <= last; e++, other++) {
        const keptRe = re[e];
        const keptIm = im[e];
        re[e] = re[other];
        im[e] = im[other];
        re[other] = keptRe;
        im[other] = keptIm;
      }
      const a = re[at] === 0 && im[at] === 0 ? this.tiny : re[at];
      const b = im[at];
      const sign = best > 0 ? -1 : 1;
      const nextRe = sign * (productRe * a - productIm * b);
      productIm = sign * (productRe * b + productIm * a);
      productRe = nextRe;
      const size = Math.abs(productRe) + Math.abs(productIm);
      if (size > 1e100 || size < 1e-100) {
        log += Math.log(size);
        productRe /= size;
        productIm /= size;
      }
      const inverse = 1 / (a * a + b * b);
      re[at] = a * inverse;
      im[at] = -b * inverse;
      for (let i = 1, row = at + stride; i <= below; i++, row += stride) {
        const factorRe = re[row] * re[at] - im[row] * im[at];
        const factorIm = re[row] * im[at] + im[row] * re[at];
        re[row] = factorRe;
        im[row] = factorIm;
        for (let e = at + 1, target = row + 1; e <= last; e++, target++) {
          re[target] -= factorRe * re[e] - factorIm * im[e];
          im[target] -= factorRe * im[e] + factorIm * re[e];
        }
      }
    }
    return { re: log + Math.log(Math.hypot(productRe, productIm)), im: Math.atan2(productIm, productRe) };
  }

  solve(x: Float64Array): Float64Array {
    const { re, im, stride, ends, xRe, xIm } = this;
    const { n, lower } = this.band;
    this.load(x);
    for (let k = 0; k < n; k++) {
      this.exchange(k);
      for (let i = k + 1, e = i * stride + lower + k; i <= k + lower && i < n; i++, e += stride) {
        xRe[i] -= re[e] * xRe[k] - im[e] * xIm[k];
        xIm[i] -= re[e] * xIm[k] + im[e] * xRe[k];
      }
    }
    for (let k = n - 1; k >= 0; k--) {
      const at = k * (stride + 1) + lower;
      let a = xRe[k];
      let b = xIm[k];
      for (let j = k + 1, e = at + 1; j <= ends[k]; j++, e++) {
        a -= re[e] * xRe[j] - im[e] * xIm[j];
        b -= re[e] * xIm[j] + im[e] * xRe[j];
      }
      xRe[k] = a * re[at] - b * im[at];
      xIm[k] = a * im[at] + b * re[at];
    }
    return this.store(x);
  }

  /** After a real shift, on a real vector of n entries. */
  solveReal(x: Float64Array): Float64Array {
    const { re, stride, ends, pivots, xRe } = this;
    const { n, lower, order } = this.band;
    for (let k = 0; k < n; k++) xRe[k] = x[order[k]];
    for (let k = 0; k < n; k++) {
      const value = xRe[pivots[k]];
      xRe[pivots[k]] = xRe[k];
      xRe[k] = value;
      for (let i = k + 1, e = i * stride + lower + k; i <= k + lower && i < n; i++, e += stride)
        xRe[i] -= re[e] * value;
    }
    for (let k = n - 1; k >= 0; k--) {
      const at = k * (stride + 1) + lower;
      let sum = xRe[k];
      for (let j = k + 1, e = at + 1; j <= ends[k]; j++, e++) sum -= re[e] * xRe[j];
      xRe[k] = x[order[k]] = sum * re[at];
    }
    return x;
  }

  /** With the conjugate transpose, which is the transpose of the real system of twice the size. */
  solveTransposed(x: Float64Array): Float64Array {
    const { re, im, stride, ends, xRe, xIm } = this;
    const { n, lower } = this.band;
    this.load(x);
    for (let k = 0; k < n; k++) {
      const at = k * (stride + 1) + lower;
      const a = xRe[k] * re[at] + xIm[k] * im[at];
      const b = xIm[k] * re[at] - xRe[k] * im[at];
      xRe[k] = a;
      xIm[k] = b;
      for (let j = k + 1, e = at + 1; j <= ends[k]; j++, e++) {
        xRe[j] -= re[e] * a + im[e] * b;
        xIm[j] -= re[e] * b - im[e] * a;
      }
    }
    for (let k = n - 1; k >= 0; k--) {
      for (let i = k + 1, e = i * stride + lower + k; i <= k + lower && i < n; i++, e += stride) {
        xRe[k] -= re[e] * xRe[i] + im[e] * xIm[i];
        xIm[k] -= re[e] * xIm[i] - im[e] * xRe[i];
      }
      this.exchange(k);
    }
    return this.store(x);
  }

  private exchange(k: number): void {
    const { xRe, xIm } = this;
    const other = this.pivots[k];
    const keptRe = xRe[k];
    const keptIm = xIm[k];
    xRe[k] = xRe[other];
    xIm[k] = xIm[other];
    xRe[other] = keptRe;
    xIm[other] = keptIm;
  }

  private load(x: Float64Array): void {
    const { n, order } = this.band;
    for (let k = 0; k < n; k++) {
      this.xRe[k] = x[order[k]];
      this.xIm[k] = x[n + order[k]];
    }
  }

  private store(x: Float64Array): Float64Array {
    const { n, order } = this.band;
    for (let k = 0; k < n; k++) {
      x[order[k]] = this.xRe[k];
      x[n + order[k]] = this.xIm[k];
    }
    return x;
  }
}
