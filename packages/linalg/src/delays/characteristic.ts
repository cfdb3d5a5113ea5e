// The characteristic matrix Δ(λ) = λ·I − A₀ − Σ A_k·exp(−λ·τ_k) of x′(t) = A₀·x(t) + Σ A_k·x(t − τ_k).
import { copyOf, tabulate, zeros } from '../allocate.ts';
import { type ComplexVector, type Eigenvectors, fastestRate } from '../eigen.ts';
import type { Complex } from '../hessenberg-qr.ts';
import { addScaled, genericVector, maxAbs, toUnitLength } from '../vectors.ts';
import { ComplexSystem } from './complex-system.ts';

export interface DelayedTerm {
  readonly lag: number;
  /** n × n, by rows. */
  readonly matrix: Float64Array;
}

/** log det Δ at one place. */
export interface Logarithm {
  readonly at: Complex;
  /** Up to whole turns. */
  readonly log: Complex;
  /** trace(Δ⁻¹·Δ′). */
  readonly slope: Complex;
  /** The relative change in det Δ over that in the terms of Δ: Σ |Δ⁻¹|_ji · (the sum of the moduli of the terms of Δ_ij). */
  readonly condition: number;
}

/** A delay whose inverse is more than this many times the fastest rate sets no scale for the roots that matter. */
const SHORT_DELAY = 10;
/** Added to |λ| in the sizes of the terms, in `unit`s, so that a root at 0 of a matrix of zeros has an error too. */
const LEAST_SIZE = 1e-6;

export class CharacteristicMatrix {
  readonly n: number;
  readonly present: Float64Array;
  /** Without those that are 0. Those with no lag are part of `present`. */
  readonly terms: readonly DelayedTerm[];
  readonly longestLag: number;
  /** The distance over which Δ changes: mostly 1/τ. */
  readonly unit: number;
  /** How often Δ, or a matrix of its size, has been inverted. */
  inversions: number = 0;
  private readonly system: ComplexSystem;
  private readonly derivative: ComplexVector;
  private readonly sizes: Float64Array;
  private readonly rowSizes: Float64Array;
  private readonly column: ComplexVector;

  constructor(present: Float64Array, terms: readonly DelayedTerm[]) {
    const n = Math.sqrt(present.length);
    this.n = n;
    this.present = terms.reduce(
      (sum, { lag, matrix }) => (lag === 0 ? addScaled(sum, 1, matrix) : sum),
      copyOf(present),
    );
    this.terms = terms.filter(({ lag, matrix }) => lag !== 0 && maxAbs(matrix) !== 0);
    this.longestLag = Math.max(0, ...this.terms.map(({ lag }) => Math.abs(lag)));
    const moduli = this.moduliAt(0);
    const unit = Math.min(1 / this.longestLag, SHORT_DELAY * (fastestRate(moduli, n, n) || maxAbs(moduli)) || Infinity);
    this.unit = unit === Infinity ? 1 : unit;
    this.system = new ComplexSystem(n);
    this.derivative = { re: zeros(n * n), im: zeros(n * n) };
    this.sizes = zeros(n * n);
    this.rowSizes = zeros(n);
    this.column = { re: zeros(n), im: zeros(n) };
  }

  /** A₀ + Σ A_k. */
  withoutDelays(): Float64Array {
    return this.terms.reduce((sum, { matrix }) => addScaled(sum, 1, matrix), copyOf(this.present));
  }

  /** |A₀| + Σ |A_k|·exp(−line·τ_k). No root to the right of the line is larger than its spectral radius. */
  moduliAt(line: number): Float64Array {
    return this.terms.reduce<Float64Array>(
      (sum, { lag, matrix }) => addScaled(sum, Math.exp(-line * lag), matrix.map(Math.abs)),
      this.present.map(Math.abs),
    );
  }

  logarithm(at: Complex): Logarithm {
    const { n, system, derivative, sizes, column } = this;
    this.factor(at);
    const slope = { re: 0, im: 0 };
    let condition = 0;
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) column.re[j] = column.im[j] = 0;
      column.re[i] = 1;
      system.solve(column.re, column.im);
      for (let j = 0, e = i * n; j < n; j++, e++) {
        slope.re += column.re[j] * derivative.re[e] - column.im[j] * derivative.im[e];
        slope.im += column.re[j] * derivative.im[e] + column.im[j] * derivative.re[e];
        condition += (Math.abs(column.re[j]) + Math.abs(column.im[j])) * sizes[e];
      }
    }
    return { at, log: system.logDeterminant(), slope, condition };
  }

  /** Δ(λ)⁻¹·b. */
  solve(at: Complex, b: ComplexVector): ComplexVector {
    const x = { re: copyOf(b.re), im: copyOf(b.im) };
    this.factor(at);
    this.system.solve(x.re, x.im);
    return x;
  }

  /** Δ′(λ)·v. */
  slopeTimes(at: Complex, v: ComplexVector): ComplexVector {
    const { n, derivative } = this;
    this.write(at);
    const out = { re: zeros(n), im: zeros(n) };
    for (let i = 0, e = 0; i < n; i++) {
      for (let j = 0; j < n; j++, e++) {
        out.re[i] += derivative.re[e] * v.re[j] - derivative.im[e] * v.im[j];
        out.im[i] += derivative.re[e] * v.im[j] + derivative.im[e] * v.re[j];
      }
    }
    return out;
  }

  /** Unit vectors with Δ(λ)·right = 0 and Δ(λ)ᴴ·left = 0, at a root. */
  eigenvectors(root: Complex): Eigenvectors {
    const { n } = this;
    const transposed = (matrix: Float64Array): Float64Array =>
      tabulate(n * n, (e) => matrix[(e % n) * n + Math.floor(e / n)]);
    const adjoint = new CharacteristicMatrix(
      transposed(this.present),
      this.terms.map(({ lag, matrix }) => ({ lag, matrix: transposed(matrix) })),
    );
    return { right: this.nullVector(root), left: adjoint.nullVector({ re: root.re, im: -root.im }) };
  }

  /** Inverse iteration, x ← Δ⁻¹·Δ′·x. */
  private nullVector(root: Complex): ComplexVector {
    const { n } = this;
    const x = genericVector(2 * n);
    const vector = { re: x.subarray(0, n), im: x.subarray(n) };
    for (let pass = 0; pass < 3; pass++) {
      const { re, im } = this.solve(root, pass === 0 ? vector : this.slopeTimes(root, vector));
      x.set(re);
      x.set(im, n);
      toUnitLength(x);
    }
    return vector;
  }

  private factor(at: Complex): void {
    this.inversions++;
    this.write(at);
    this.system.factor(this.rowSizes);
  }

  /** Δ, Δ′ and the sizes of the terms. */
  private write(at: Complex): void {
    const { n, present, derivative, sizes, rowSizes } = this;
    const { re, im } = this.system;
    const modulus = Math.abs(at.re) + Math.abs(at.im);
    for (let e = 0; e < n * n; e++) {
      re[e] = -present[e];
      sizes[e] = Math.abs(present[e]);
      im[e] = derivative.re[e] = derivative.im[e] = 0;
    }
    for (const { lag, matrix } of this.terms) {
      const decay = Math.exp(-at.re * lag);
      const a = decay * Math.cos(at.im * lag);
      const b = -decay * Math.sin(at.im * lag);
      const size = decay * (1 + modulus * Math.abs(lag));
      for (let e = 0; e < n * n; e++) {
        if (matrix[e] === 0) continue;
        re[e] -= a * matrix[e];
        im[e] -= b * matrix[e];
        derivative.re[e] += lag * a * matrix[e];
        derivative.im[e] += lag * b * matrix[e];
        sizes[e] += size * Math.abs(matrix[e]);
      }
    }
    for (let i = 0, e = 0; i < n; i++, e += n + 1) {
      re[e] += at.re;
      im[e] += at.im;
      derivative.re[e] += 1;
      sizes[e] += modulus + LEAST_SIZE * this.unit;
      rowSizes[i] = 0;
      for (let j = 0; j < n; j++) rowSizes[i] += sizes[i * n + j];
    }
  }
}
