// P·A = L·U for many real band matrices of one shape. The rows of L and U are packed one after another, each from its
// first entry to its last, so that a solve is two runs of inner products through consecutive memory.

/** The diagonal entry is the pivot unless it is below this part of the largest under it. An exchange widens U. */
const PIVOT_THRESHOLD = 0.1;

/** The factors of one matrix. */
export class BandFactors {
  /** The row of A that became each row of L·U. */
  readonly sources: Int32Array;
  /** For each row, how many entries L has before the diagonal, and U after it. */
  readonly before: Int32Array;
  readonly after: Int32Array;
  readonly lower: Float64Array;
  /** Each row begins with the reciprocal of its pivot. */
  upper: Float64Array;
  upperLength: number = 0;

  constructor({ size, lower, upper }: RealBand) {
    this.sources = new Int32Array(size);
    this.before = new Int32Array(size);
    this.after = new Int32Array(size);
    this.lower = new Float64Array(size * lower);
    this.upper = new Float64Array(size * (upper + 1));
  }

  /** x = A⁻¹·b, for two different vectors. */
  solve(b: Float64Array, x: Float64Array): void {
    const { sources, before, after, lower, upper } = this;
    const size = sources.length;
    // Five terms at a time save a quarter. The newest entry of x comes last, so that the others need not wait for it.
    for (let i = 0, e = 0; i < size; i++) {
      let sum = b[sources[i]];
      let j = i - before[i];
      for (; j + 4 < i; j += 5, e += 5) {
        sum -= lower[e] * x[j] + lower[e + 1] * x[j + 1] + lower[e + 2] * x[j + 2] + lower[e + 3] * x[j + 3];
        sum -= lower[e + 4] * x[j + 4];
      }
      for (; j < i; j++) sum -= lower[e++] * x[j];
      x[i] = sum;
    }
    for (let i = size - 1, e = this.upperLength - 1; i >= 0; i--) {
      let sum = x[i];
      let j = i + after[i];
      for (; j - 4 > i; j -= 5, e -= 5) {
        sum -= upper[e] * x[j] + upper[e - 1] * x[j - 1] + upper[e - 2] * x[j - 2] + upper[e - 3] * x[j - 3];
        sum -= upper[e - 4] * x[j - 4];
      }
      for (; j > i; j--) sum -= upper[e--] * x[j];
      x[i] = sum * upper[e--];
    }
  }
}

/** Room to set up and eliminate one matrix. Entry (i, j) is at i·stride + lower + j, which leaves room for fill. */
export class RealBand {
  readonly size: number;
  readonly lower: number;
  readonly upper: number;
  readonly stride: number;
  readonly entries: Float64Array;
  private readonly pivots: Int32Array;
  /** For each row of A, where its next multiplier goes in L. */
  private readonly cursors: Int32Array;

  constructor(size: number, lower: number, upper: number) {
    this.size = size;
    this.lower = lower;
    this.upper = upper;
    this.stride = 2 * lower + upper;
    this.entries = new Float64Array(size * (this.stride + 1));
    this.pivots = new Int32Array(size);
    this.cursors = new Int32Array(size);
  }

  /** Overwrites `entries`. False if the matrix is singular or not finite. */
  factor(into: BandFactors): boolean {
    if (!this.eliminate(into.after)) return false;
    this.packLower(into);
    this.packUpper(into);
    return true;
  }

  private eliminate(after: Int32Array): boolean {
    const { size, lower, upper, stride, entries: a, pivots } = this;
    for (let k = 0, end = 0, at = lower; k < size; k++, at += stride + 1) {
      const below = Math.min(lower, size - 1 - k);
      let best = 0;
      let largest = Math.abs(a[at]) / PIVOT_THRESHOLD;
      for (let i = 1, e = at + stride; i <= below; i++, e += stride) {
        if (Math.abs(a[e]) <= largest) continue;
        largest = Math.abs(a[e]);
        best = i;
      }
      if (!(largest > 0 && largest < Infinity)) return false;
      end = Math.max(end, Math.min(size - 1, k + best + upper));
      pivots[k] = k + best;
      after[k] = end - k;
      const last = at + end - k;
      for (let e = at, other = at + best * stride; best > 0 && e <= last; e++, other++) {
        const kept = a[e];
        a[e] = a[other];
        a[other] = kept;
      }
      const inverse = 1 / a[at];
      a[at] = inverse;
      for (let i = 1, row = at + stride; i <= below; i++, row += stride) {
        const factor = a[row] * inverse;
        a[row] = factor;
        if (factor !== 0) for (let e = at + 1, target = row + 1; e <= last; e++) a[target++] -= factor * a[e];
      }
    }
    return true;
  }

  /** Row r of A takes part in every step from r − lower until it is the pivot's, so its multipliers are consecutive. */
  private packLower({ sources, before, lower: packed }: BandFactors): void {
    const { size, lower, stride, entries, pivots, cursors } = this;
    const exchange = (k: number): void => {
      const kept = sources[k];
      sources[k] = sources[pivots[k]];
      sources[pivots[k]] = kept;
    };
    for (let k = 0; k < size; k++) sources[k] = k;
    for (let k = 0, used = 0; k < size; k++) {
      exchange(k);
      before[k] = k - Math.max(0, sources[k] - lower);
      cursors[sources[k]] = used;
      used += before[k];
    }
    for (let k = 0; k < size; k++) sources[k] = k;
    for (let k = 0; k < size; k++) {
      exchange(k);
      const last = Math.min(k + lower, size - 1);
      for (let i = k + 1, e = i * stride + lower + k; i <= last; i++, e += stride)
        packed[cursors[sources[i]]++] = entries[e];
    }
  }

  private packUpper(into: BandFactors): void {
    const { size, lower, upper, stride, entries } = this;
    const { after } = into;
    into.upperLength = size;
    for (let k = 0; k < size; k++) into.upperLength += after[k];
    if (into.upperLength > into.upper.length) into.upper = new Float64Array(size * (lower + upper + 1));
    const packed = into.upper;
    for (let k = 0, to = 0, at = lower; k < size; k++, at += stride + 1) {
      for (let e = at, last = at + after[k]; e <= last; e++) packed[to++] = entries[e];
    }
  }
}
