/** Steps, in units of the scales, at which rounding (ε/h^order) meets truncation (h²), for orders 1 to 3. */
const STEPS = [1, 2, 3].map((order) => Number.EPSILON ** (1 / (order + 2)) / order);

/**
 * The errors at those steps, ε^(2/3), ε^(1/2) and ε^(2/5), times a margin of several hundred for functions that bend
 * within a tenth of a variable's scale, as the rate laws of nerve models do.
 */
export const DIFFERENCE_ERRORS: readonly [number, number, number] = [1e-8, 1e-5, 1e-3];

const NEAR_ZERO = 0.01;
const DOUBLINGS = 12;

type VectorFunction = (z: Float64Array, f: Float64Array) => void;

/** Derivatives of a function from `start.length` numbers to `rows` numbers. */
export class CentralDifferences {
  private readonly evaluate: VectorFunction;
  private readonly scales: Float64Array;
  private readonly point: Float64Array;
  private readonly ahead: Float64Array;
  private readonly behind: Float64Array;
  private readonly sums: Float64Array;
  private readonly lastSums: Float64Array;
  private readonly estimates: Float64Array;
  private readonly spreads: Float64Array;

  constructor(evaluate: VectorFunction, rows: number, start: Float64Array) {
    this.evaluate = evaluate;
    this.scales = start.map((value) => Math.abs(value) || 1);
    this.point = new Float64Array(start.length);
    this.ahead = new Float64Array(rows);
    this.behind = new Float64Array(rows);
    this.sums = new Float64Array(rows);
    this.lastSums = new Float64Array(rows);
    this.estimates = new Float64Array(rows);
    this.spreads = new Float64Array(rows);
  }

  setScales(scales: Float64Array): void {
    for (let j = 0; j < this.scales.length; j++) if (scales[j] > 0 && scales[j] < Infinity) this.scales[j] = scales[j];
  }

  jacobian(z: Float64Array, out: Float64Array): void {
    const { ahead } = this;
    const columns = z.length;
    for (let j = 0; j < columns; j++) {
      this.difference(z, j, STEPS[0] * this.sizeOf(z, j));
      for (let i = 0; i < ahead.length; i++) out[i * columns + j] = ahead[i];
    }
    // Rates such as x/k and x^2.5 have a pole or an edge at 0. Near it, a step that keeps the sign is tried as well, and
    // is believed where the two differ by more than its rounding error.
    for (let j = 0; j < columns; j++) {
      const step = 10 * STEPS[0] * Math.abs(z[j]);
      if (z[j] === 0 || Math.abs(z[j]) > NEAR_ZERO * this.scales[j]) continue;
      this.difference(z, j, step);
      for (let i = 0; i < ahead.length; i++) {
        let terms = 0;
        for (let k = 0; k < columns; k++) terms += Math.abs(out[i * columns + k] || 0) * this.sizeOf(z, k);
        const agree = Math.abs(ahead[i] - out[i * columns + j]) <= (100 * Number.EPSILON * terms) / step;
        if (!agree) out[i * columns + j] = ahead[i];
      }
    }
  }

  /** Leaves in `ahead` the central difference in entry j. */
  private difference(z: Float64Array, j: number, step: number): void {
    const { point, ahead, behind } = this;
    const high = z[j] + step;
    const low = z[j] - step;
    point.set(z);
    point[j] = high;
    this.evaluate(point, ahead);
    point[j] = low;
    this.evaluate(point, behind);
    for (let i = 0; i < ahead.length; i++) ahead[i] = (ahead[i] - behind[i]) / (high - low);
  }

  /**
   * The second derivative along u and v, or the third along u, v and w. A direction may move mostly variables in which
   * the model is linear, so the step is doubled, with Richardson's extrapolation, until the estimates drift apart again.
   */
  mixed(z: Float64Array, out: Float64Array, u: Float64Array, v: Float64Array, w?: Float64Array): void {
    const { sums, lastSums, estimates, spreads } = this;
    const order = w ? 3 : 2;
    const stepU = this.stepAlong(z, u, order);
    const stepV = this.stepAlong(z, v, order);
    const stepW = w ? this.stepAlong(z, w, order) : 1;
    out.fill(0, 0, sums.length);
    if (stepU === Infinity || stepV === Infinity || stepW === Infinity) return;
    spreads.fill(Infinity);
    for (let doubling = 0, factor = 0.5; doubling < DOUBLINGS; doubling++, factor *= 2) {
      lastSums.set(sums);
      this.sumCorners(z, u, factor * stepU, v, factor * stepV, w, w ? factor * stepW : 1);
      for (let i = 0; i < sums.length; i++) {
        const estimate = (4 * lastSums[i] - sums[i]) / 3;
        const spread = Math.abs(estimate - estimates[i]);
        if (doubling === 0) out[i] = sums[i];
        else if (doubling > 1 && spread < spreads[i]) [out[i], spreads[i]] = [estimates[i], spread];
        // A spread of 0 is chance, and one that has grown this much is truncation: nothing better follows that.
        if (spreads[i] === 0) spreads[i] = Infinity;
        else if (spread > 30 * spreads[i]) spreads[i] = -1;
        estimates[i] = estimate;
      }
    }
  }

  /** Leaves in `sums` the signed sum over the corners of a box. */
  private sumCorners(
    z: Float64Array,
    u: Float64Array,
    stepU: number,
    v: Float64Array,
    stepV: number,
    w: Float64Array | undefined,
    stepW: number,
  ): void {
    const { point, ahead, sums } = this;
    const corners = w ? 8 : 4;
    sums.fill(0);
    for (let corner = 0; corner < corners; corner++) {
      const a = corner & 1 ? -stepU : stepU;
      const b = corner & 2 ? -stepV : stepV;
      const c = corner & 4 ? -stepW : stepW;
      for (let j = 0; j < point.length; j++) point[j] = z[j] + (a * u[j] + b * v[j] + (w ? c * w[j] : 0));
      this.evaluate(point, ahead);
      for (let i = 0; i < ahead.length; i++) sums[i] += ahead[i] / (corners * a * b * c);
    }
  }

  /** The multiple of a direction that moves no entry by more than its step; infinite for the zero direction. */
  private stepAlong(z: Float64Array, direction: Float64Array, order: number): number {
    let length = 0;
    for (let j = 0; j < this.scales.length; j++) length = Math.max(length, Math.abs(direction[j]) / this.sizeOf(z, j));
    return STEPS[order - 1] / length;
  }

  private sizeOf(z: Float64Array, j: number): number {
    return Math.max(this.scales[j], Math.abs(z[j]));
  }
}
