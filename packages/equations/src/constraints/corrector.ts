// Newton's method on g(w) = 0 for the algebraic unknowns among w, which never passes a place where dg/dy is singular.
import { DenseSystem, EPSILON } from '@bautin/linalg';

/** The constraints as functions of a vector w, which has the unknowns y among its entries. */
export interface Residuals {
  readonly width: number;
  /** The places of y in w. */
  readonly unknowns: readonly number[];
  /** Whether dg/dy is free of y, so that there is at most one root. */
  readonly isLinear: boolean;
  /** A number that changes when w passes a pole of g in y. Seen from afar, a pole hardly bends g. */
  sideOfPoles(w: Float64Array): number;
  /** Writes g, and those entries of dg/dw that are not always 0. */
  linearise(w: Float64Array, g: Float64Array, slopes: Float64Array): void;
}

/**
 * Over a step, the residual and the slope may depart from those of a linear g by these parts of the step. Both allow the full
 * steps of an exponential, 1/e and 1 − 1/e. A cubic that meets both has no fold within the step.
 */
const RESIDUAL_DEPARTURE = 0.4;
const SLOPE_DEPARTURE = 0.75;
/** After a correction of this relative size, the next is rounding. */
const CONVERGED = 1e-9;
/** A correction below this, over which the slope is constant to `CONSTANT_SLOPE` and the residual does not fall, is rounding too. */
const NOISE = 1e-8;
const CONSTANT_SLOPE = 1e-3;
/** A step this short is taken whatever the slope does, so that a corner of g, or a removable pole, can be passed. */
const SHORTEST = 1e-10;
const MOST_FULL_STEPS = 12;
const MOST_TRIALS = 300;
/** A pivot below this part of its row is what rounding leaves of 0. */
const LOST_PIVOT = 64 * EPSILON;

export class Corrector {
  readonly residuals: Residuals;
  /** A size for each unknown, which serves where the unknown is smaller. */
  readonly typical: Float64Array;
  /** dg/dw, and the factors of dg/dy, at the last w that was looked at. */
  readonly slopes: Float64Array;
  readonly factors: DenseSystem;
  private readonly g: Float64Array;
  private readonly sizes: Float64Array;
  private readonly from: Float64Array;
  private readonly step: Float64Array;
  private readonly spare: Float64Array;

  constructor(residuals: Residuals) {
    const m = residuals.unknowns.length;
    this.residuals = residuals;
    this.slopes = new Float64Array(m * residuals.width);
    this.factors = new DenseSystem(m);
    [this.typical, this.g, this.sizes, this.from, this.step, this.spare] = Array.from({ length: 6 }, () =>
      new Float64Array(m).fill(1),
    );
  }

  /** The sign of det dg/dy at w: 0 where that is singular, and NaN where g or dg/dy is not finite. */
  signAt(w: Float64Array): number {
    this.residuals.linearise(w, this.g, this.slopes);
    return this.factor(w);
  }

  /**
   * Moves y to the root at the end of the path g(y) = s·g(y₀), s from 1 to 0, on which det dg/dy keeps `sign`. Unless it
   * `mayDamp`, it gives up where a full step is not safe. After a success, `slopes` and `factors` are those of the root.
   */
  correct(w: Float64Array, sign: number, mayDamp: boolean): boolean {
    const { g, from, step, residuals } = this;
    const { unknowns } = residuals;
    if (this.signAt(w) !== sign) return false;
    let trials = mayDamp ? MOST_TRIALS : MOST_FULL_STEPS;
    for (let part = 1; ; part = Math.min(1, 4 * part)) {
      for (let i = 0; i < g.length; i++) step[i] = -g[i];
      this.factors.solve(step);
      const side = residuals.sideOfPoles(w);
      let relative = 0;
      for (let i = 0; i < g.length; i++) {
        from[i] = w[unknowns[i]];
        if (step[i] !== 0) relative = Math.max(relative, Math.abs(step[i] / from[i]));
      }
      if (relative <= 2 * EPSILON) return true;
      const length = this.norm(step);
      let isLast = relative <= CONVERGED;
      if (isLast) part = 1;
      for (; ; part = Math.min(part / 2, MOST_TRIALS / length)) {
        if (trials-- === 0) return false;
        for (let i = 0; i < g.length; i++) w[unknowns[i]] = from[i] + part * step[i];
        residuals.linearise(w, g, this.slopes);
        if (isLast) break;
        const bend = this.slopeDeparture() / length;
        const falls = this.residualDeparture(part) <= RESIDUAL_DEPARTURE * part * length;
        isLast = !falls && length <= NOISE && bend <= CONSTANT_SLOPE;
        const isSafe = falls && bend <= SLOPE_DEPARTURE && residuals.sideOfPoles(w) === side;
        if (isLast || isSafe || part * length <= SHORTEST) break;
        if (!mayDamp) return false;
      }
      if (this.factor(w) !== sign) return false;
      if (isLast) return true;
    }
  }

  /** Writes the change of y that keeps g at 0 when the rest of w changes by `direction`, whose own y is 0. */
  response(direction: Float64Array, out: Float64Array): Float64Array {
    const { slopes } = this;
    const { width } = this.residuals;
    for (let i = 0; i < out.length; i++) {
      let sum = 0;
      // A slope may be infinite in an entry that does not move.
      for (let j = 0; j < width; j++) if (direction[j] !== 0) sum -= slopes[i * width + j] * direction[j];
      out[i] = sum;
    }
    return this.factors.solve(out);
  }

  private factor(w: Float64Array): number {
    const { factors, slopes, sizes, g } = this;
    const { unknowns, width } = this.residuals;
    const { matrix, size: m } = factors;
    let sum = 0;
    for (let i = 0; i < m; i++) {
      sizes[i] = Math.max(Math.abs(w[unknowns[i]]), this.typical[i]);
      sum += g[i];
      for (let j = 0; j < m; j++) {
        matrix[i * m + j] = slopes[i * width + unknowns[j]];
        sum += matrix[i * m + j];
      }
    }
    if (!Number.isFinite(sum)) return Number.NaN;
    if (!factors.factor(sizes)) return 0;
    for (let i = 0; i < m; i++) if (!(Math.abs(matrix[i * m + i]) * sizes[i] > LOST_PIVOT)) return 0;
    return factors.determinant().sign;
  }

  /** |J₀⁻¹ g − (part − 1) Δ|, for the correction Δ and the Jacobian J₀ at the start of the step. */
  private residualDeparture(part: number): number {
    const { spare, step, g } = this;
    for (let i = 0; i < g.length; i++) spare[i] = g[i];
    this.factors.solve(spare);
    for (let i = 0; i < g.length; i++) spare[i] += (1 - part) * step[i];
    return this.norm(spare);
  }

  /** |J₀⁻¹ J Δ − Δ|. */
  private slopeDeparture(): number {
    const { spare, step, slopes } = this;
    const { unknowns, width } = this.residuals;
    for (let i = 0; i < step.length; i++) {
      spare[i] = 0;
      for (let j = 0; j < step.length; j++) spare[i] += slopes[i * width + unknowns[j]] * step[j];
    }
    this.factors.solve(spare);
    for (let i = 0; i < step.length; i++) spare[i] -= step[i];
    return this.norm(spare);
  }

  private norm(change: Float64Array): number {
    let most = 0;
    for (let i = 0; i < change.length; i++) most = Math.max(most, Math.abs(change[i]) / this.sizes[i]);
    return most;
  }
}
