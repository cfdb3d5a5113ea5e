// The eigenvalues of a product of matrices, without forming the product: the periodic QR iteration of Bojanczyk,
// Golub and Van Dooren (1992). The last factor H is kept in Hessenberg form, and all others upper triangular.

import { type Complex, quadraticRoots } from './hessenberg-qr.ts';
import { type Similarities, similaritiesOf } from './similarities/index.ts';
import { EPSILON } from './vectors.ts';

/** Sweeps allowed for one eigenvalue to split off. */
const MAX_SWEEPS = 80;

/** The matrix exp(log) · [a b; c d]. */
interface ScaledBlock {
  a: number;
  b: number;
  c: number;
  d: number;
  log: number;
}

class PeriodicSchur {
  private readonly n: number;
  private readonly similarities: Similarities;
  private readonly triangles: readonly Float64Array[];
  private readonly h: Float64Array;
  /** The rows and columns that are still coupled, both included. */
  private low: number = 0;
  private high: number;

  constructor(factors: readonly Float64Array[], n: number) {
    this.n = n;
    this.high = n - 1;
    this.similarities = similaritiesOf(factors, n);
    this.triangles = this.similarities.factors.slice(0, -1);
    this.h = this.similarities.factors[factors.length - 1];
    this.similarities.toHessenberg();
  }

  logarithms(): Complex[] | undefined {
    const found: Complex[] = [];
    for (let sweeps = 0; this.high >= 0; ) {
      this.low = this.high;
      while (this.low > 0 && !this.splitsAbove(this.low)) this.low--;
      if (this.high - this.low >= 2) {
        if (sweeps === MAX_SWEEPS) return undefined;
        this.sweep(sweeps++);
        continue;
      }
      found.push(...(this.low === this.high ? [this.diagonalLogarithm(this.low)] : this.pairLogarithms(this.low)));
      this.high = this.low - 1;
      sweeps = 0;
    }
    return found;
  }

  /** The similarity whose rotation of rows i and i + 1 of H takes (x, y) to the first axis, passed through all factors. */
  private turn(i: number, x: number, y: number): void {
    const size = Math.hypot(x, y);
    if (y !== 0) this.similarities.turn(i, this.low, this.high, x / size, y / size);
  }

  /** Chases the bulge of a sweep out of H. */
  private restoreHessenberg(): void {
    const { n, h } = this;
    for (let j = this.low; j < this.high - 1; j++) {
      for (let i = Math.min(this.high - 1, j + 2); i > j; i--) {
        this.turn(i, h[i * n + j], h[(i + 1) * n + j]);
        h[(i + 1) * n + j] = 0;
      }
    }
  }

  private splitsAbove(i: number): boolean {
    const { n, h } = this;
    const small = Math.abs(h[i * n + i - 1]) <= EPSILON * (Math.abs(h[i * n + i]) + Math.abs(h[(i - 1) * (n + 1)]));
    if (small) h[i * n + i - 1] = 0;
    return small;
  }

  /** The diagonal block at i of the product of the triangular factors. */
  private triangleBlock(i: number): ScaledBlock {
    const at = i * (this.n + 1);
    const block = { a: 1, b: 0, c: 0, d: 1, log: 0 };
    for (const t of this.triangles) {
      const a = t[at] * block.a;
      const b = t[at] * block.b + t[at + 1] * block.d;
      const d = t[at + this.n + 1] * block.d;
      const size = Math.abs(a) + Math.abs(b) + Math.abs(d) || 1;
      block.a = a / size;
      block.b = b / size;
      block.d = d / size;
      block.log += Math.log(size);
    }
    return block;
  }

  private productBlock(i: number): ScaledBlock {
    const { n, h } = this;
    const at = i * (n + 1);
    const { a, b, d, log } = this.triangleBlock(i);
    return { a: h[at] * a, b: h[at] * b + h[at + 1] * d, c: h[at + n] * a, d: h[at + n] * b + h[at + n + 1] * d, log };
  }

  private sweep(count: number): void {
    const { n, h, low } = this;
    const at = low * (n + 1);
    // Shifts are lost in rounding between eigenvalues of very different size, but those part at once without a shift.
    if (count % 4 === 0) {
      this.turn(low, h[at], h[at + n]);
    } else {
      // The first column of P² − trace·P + determinant, for the trailing block's trace and determinant.
      const lead = this.productBlock(low);
      const tail = this.productBlock(this.high - 1);
      const largest = Math.max(lead.log, tail.log);
      const p = Math.exp(lead.log - largest);
      const q = Math.exp(tail.log - largest);
      // Now and then a wrong shift, to break the symmetries on which the iteration would cycle.
      const trace = q * (tail.a + tail.d + (count % 12 === 11 ? Math.abs(tail.c) + Math.abs(tail.b) : 0));
      const determinant = q * q * (tail.a * tail.d - tail.b * tail.c);
      const x = p * p * (lead.a * lead.a + lead.b * lead.c) - trace * p * lead.a + determinant;
      const y = p * lead.c * (p * (lead.a + lead.d) - trace);
      const z = p * p * lead.c * h[at + 2 * n + 1] * this.triangleBlock(low).d;
      this.turn(low + 1, y, z);
      this.turn(low, x, z === 0 ? y : Math.hypot(y, z));
    }
    this.restoreHessenberg();
  }

  /** The logarithm of `first` times the entries (i, i) of the triangular factors. */
  private diagonalLogarithm(i: number, first: number = this.h[i * (this.n + 1)]): Complex {
    let re = Math.log(Math.abs(first));
    let negative = first < 0;
    for (const triangle of this.triangles) {
      const entry = triangle[i * (this.n + 1)];
      re += Math.log(Math.abs(entry));
      if (entry < 0) negative = !negative;
    }
    return { re, im: negative ? Math.PI : 0 };
  }

  /** The determinant is known to full relative accuracy, and gives the smaller eigenvalue however small it is. */
  private pairLogarithms(i: number): Complex[] {
    const { n, h } = this;
    const at = i * (n + 1);
    const upper = this.diagonalLogarithm(i, h[at] * h[at + n + 1] - h[at + 1] * h[at + n]);
    const lower = this.diagonalLogarithm(i + 1, 1);
    const logDeterminant = upper.re + lower.re;
    const positive = upper.im === lower.im;
    const { a, d, log } = this.productBlock(i);
    const logTrace = Math.log(Math.abs(a + d)) + log;
    const unit = Math.max(logTrace, logDeterminant / 2);
    const trace = Math.sign(a + d) * Math.exp(logTrace - unit);
    const determinant = (positive ? 1 : -1) * Math.exp(logDeterminant - 2 * unit);
    const [larger] = quadraticRoots(trace, determinant, trace * trace - 4 * determinant);
    if (larger.im !== 0) {
      const angle = Math.atan2(larger.im, larger.re);
      return [angle, -angle].map((im) => ({ re: logDeterminant / 2, im }));
    }
    const re = Math.log(Math.abs(larger.re)) + unit;
    return [
      { re, im: larger.re < 0 ? Math.PI : 0 },
      { re: logDeterminant - re, im: larger.re < 0 === positive ? Math.PI : 0 },
    ];
  }
}

/**
 * The complex logarithms of the eigenvalues of factors[last] ⋯ factors[0], by falling real part. A real eigenvalue has
 * an imaginary part of exactly 0 or π. The factors are n × n, by rows, and may be overwritten.
 * Gives nothing if the iteration fails.
 */
export function logEigenvaluesOfProduct(factors: readonly Float64Array[], n: number): Complex[] | undefined {
  const found = new PeriodicSchur(factors, n).logarithms();
  if (!found?.every(({ re }) => Number.isFinite(re))) return undefined;
  return found.sort((p, q) => q.re - p.re || q.im - p.im);
}
