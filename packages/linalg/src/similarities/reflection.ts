import { zeros } from '../allocate.ts';

/** Householder's reflection I − inverse·v·vᵀ, for matrices stored by rows of n. It can be aimed again and again. */
export class Reflection {
  /** The caller writes the vector here, and then calls `aim`. */
  readonly v: Float64Array;
  private readonly n: number;
  private length: number = 0;
  private inverse: number = 0;

  constructor(n: number) {
    this.n = n;
    this.v = zeros(Math.max(3, n));
  }

  /** Makes this the reflection that takes the first `length` entries of `v` to an axis. False if they lie on it. */
  aim(length: number): boolean {
    const { v } = this;
    let squares = 0;
    for (let k = 1; k < length; k++) squares += v[k] * v[k];
    if (squares === 0) return false;
    const norm = (v[0] < 0 ? -1 : 1) * Math.sqrt(squares + v[0] * v[0]);
    v[0] += norm;
    this.inverse = 1 / (norm * v[0]);
    this.length = length;
    return true;
  }

  /** Clears all but the first of `length` entries of a column, and reflects those rows up to the column `last`. */
  clear(a: Float64Array, row: number, column: number, length: number, last: number): boolean {
    const { n, v } = this;
    for (let k = 0; k < length; k++) v[k] = a[(row + k) * n + column];
    const turns = this.aim(length);
    if (turns) this.onRows(a, row, column, last);
    for (let k = 1; k < length; k++) a[(row + k) * n + column] = 0;
    return turns;
  }

  /** From the left, on the rows from `first` on, within the columns `from` to `last`. */
  onRows(a: Float64Array, first: number, from: number, last: number): void {
    this.apply(a, first * this.n + from, this.n, 1, last - from + 1);
  }

  /** From the right, on the columns from `first` on, within the rows `from` to `last`. */
  onColumns(a: Float64Array, first: number, from: number, last: number): void {
    this.apply(a, from * this.n + first, 1, this.n, last - from + 1);
  }

  /** On `count` vectors, `stride` apart, whose entries are `gap` apart. Two at a time, which hides the latency of the sums. */
  private apply(a: Float64Array, first: number, gap: number, stride: number, count: number): void {
    const { v, length, inverse } = this;
    if (length === 3) {
      this.applyToTriples(a, first, gap, stride, count);
      return;
    }
    for (let done = 0, start = first; done < count; done += 2, start += 2 * stride) {
      const beside = done + 1 < count ? stride : 0;
      let own = 0;
      let other = 0;
      for (let k = 0, at = start; k < length; k++, at += gap) {
        own += v[k] * a[at];
        other += v[k] * a[at + beside];
      }
      own *= inverse;
      other *= beside ? inverse : 0;
      for (let k = 0, at = start; k < length; k++, at += gap) {
        const entry = v[k];
        a[at] -= own * entry;
        a[at + beside] -= other * entry;
      }
    }
  }

  /** The reflections of the QR sweeps, written out. */
  private applyToTriples(a: Float64Array, first: number, gap: number, stride: number, count: number): void {
    const { v, inverse } = this;
    const p = v[0];
    const q = v[1];
    const r = v[2];
    for (let k = 0, at = first; k < count; k++, at += stride) {
      const x = a[at];
      const y = a[at + gap];
      const z = a[at + 2 * gap];
      const sum = (p * x + q * y + r * z) * inverse;
      a[at] = x - sum * p;
      a[at + gap] = y - sum * q;
      a[at + 2 * gap] = z - sum * r;
    }
  }
}
