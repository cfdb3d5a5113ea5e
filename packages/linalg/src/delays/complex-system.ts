import { zeros } from '../allocate.ts';
import type { Complex } from '../hessenberg-qr.ts';
import { EPSILON } from '../vectors.ts';

/** A complex n × n system, by rows. Fill `re` and `im`, then `factor`. Zeros are passed over, since couplings are mostly sparse. */
export class ComplexSystem {
  readonly n: number;
  readonly re: Float64Array;
  readonly im: Float64Array;
  private readonly pivots: Int32Array;

  constructor(n: number) {
    this.n = n;
    this.re = zeros(n * n);
    this.im = zeros(n * n);
    this.pivots = new Int32Array(n);
  }

  /**
   * Pivots are chosen against the `sizes` of the rows, and one that is exactly 0 becomes a rounding error of its row.
   * Without `sizes`, no rows are exchanged.
   */
  factor(sizes?: Float64Array): void {
    const { n, re, im, pivots } = this;
    const left = sizes?.slice();
    for (let k = 0; k < n; k++) {
      const [row, diagonal] = [k * n, k * n + k];
      pivots[k] = k;
      if (left) {
        this.exchange(k, left);
        if (re[diagonal] === 0 && im[diagonal] === 0) re[diagonal] = EPSILON * left[k];
      }
      const squared = re[diagonal] ** 2 + im[diagonal] ** 2;
      for (let at = row + n; at < n * n; at += n) {
        if (re[at + k] === 0 && im[at + k] === 0) continue;
        const a = (re[at + k] * re[diagonal] + im[at + k] * im[diagonal]) / squared;
        const b = (im[at + k] * re[diagonal] - re[at + k] * im[diagonal]) / squared;
        re[at + k] = a;
        im[at + k] = b;
        for (let j = k + 1; j < n; j++) {
          re[at + j] -= a * re[row + j] - b * im[row + j];
          im[at + j] -= a * im[row + j] + b * re[row + j];
        }
      }
    }
  }

  /** In place, on the n entries from `at` on. */
  solve(xRe: Float64Array, xIm: Float64Array, at: number = 0): void {
    const { n, re, im, pivots } = this;
    for (let i = 0; i < n; i++) {
      const source = at + pivots[i];
      let a = xRe[source];
      let b = xIm[source];
      xRe[source] = xRe[at + i];
      xIm[source] = xIm[at + i];
      for (let j = 0, e = i * n; j < i; j++, e++) {
        a -= re[e] * xRe[at + j] - im[e] * xIm[at + j];
        b -= re[e] * xIm[at + j] + im[e] * xRe[at + j];
      }
      xRe[at + i] = a;
      xIm[at + i] = b;
    }
    for (let i = n - 1; i >= 0; i--) {
      const diagonal = i * n + i;
      let a = xRe[at + i];
      let b = xIm[at + i];
      for (let j = i + 1, e = diagonal + 1; j < n; j++, e++) {
        a -= re[e] * xRe[at + j] - im[e] * xIm[at + j];
        b -= re[e] * xIm[at + j] + im[e] * xRe[at + j];
      }
      const squared = re[diagonal] ** 2 + im[diagonal] ** 2;
      xRe[at + i] = (a * re[diagonal] + b * im[diagonal]) / squared;
      xIm[at + i] = (b * re[diagonal] - a * im[diagonal]) / squared;
    }
  }

  /** The sum of the principal logarithms of the pivots, and π for each exchange of rows. */
  logDeterminant(): Complex {
    const { n, re, im, pivots } = this;
    const log = { re: 0, im: 0 };
    for (let i = 0, e = 0; i < n; i++, e += n + 1) {
      log.re += Math.log(re[e] ** 2 + im[e] ** 2) / 2;
      log.im += Math.atan2(im[e], re[e]) + (pivots[i] === i ? 0 : Math.PI);
    }
    return log;
  }

  private exchange(k: number, sizes: Float64Array): void {
    const { n, re, im } = this;
    let best = k;
    for (let i = k, largest = 0; i < n; i++) {
      const size = (Math.abs(re[i * n + k]) + Math.abs(im[i * n + k])) / sizes[i];
      if (!(size > largest)) continue;
      largest = size;
      best = i;
    }
    if (best === k) return;
    this.pivots[k] = best;
    swap(sizes, k, best, 1);
    swap(re, k * n, best * n, n);
    swap(im, k * n, best * n, n);
  }
}

function swap(x: Float64Array, first: number, second: number, count: number): void {
  for (let j = 0; j < count; j++) {
    const kept = x[first + j];
    x[first + j] = x[second + j];
    x[second + j] = kept;
  }
}
