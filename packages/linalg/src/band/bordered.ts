// A band with k full columns and k full rows, by Givens rotations, which stay stable where the band alone is singular.
// A rotation with a full row would fill the band. But beyond the band each row stays a combination of the k full rows,
// so only its k coefficients are kept.
import type { BorderedSystem } from '../layout.ts';
import type { Determinant } from '../lu.ts';
import { dot, EPSILON, genericVector, rescale, rotate, toUnitLength } from '../vectors.ts';
import type { Band } from './ordering.ts';

export class BorderedBand implements BorderedSystem {
  private readonly band: Band;
  private readonly k: number;
  /** How far a row of R reaches beyond the diagonal. */
  private readonly reach: number;
  /** Entry (i, j), for j < n, is at offsets[i] + j. */
  private readonly inner: Float64Array;
  private readonly offsets: Int32Array;
  /** For each row: its k last entries, then its k coefficients. */
  private readonly outer: Float64Array;
  /** The first n entries of each full row. */
  private readonly borders: Float64Array;
  /** For each rotation: its two rows, and its cosine and sine. */
  private readonly planes: Int32Array;
  private readonly turns: Float64Array;
  private rotations: number = 0;
  private readonly rowScales: Float64Array;
  private readonly scales: Float64Array;
  private readonly x: Float64Array;
  private sign: number = 0;

  constructor(band: Band, k: number) {
    const { n, lower, upper } = band;
    const stride = 2 * lower + upper;
    this.band = band;
    this.k = k;
    this.reach = lower + upper;
    this.inner = new Float64Array(n * (stride + 1 + k));
    this.offsets = new Int32Array(n + k).map((_, i) => (i < n ? i * stride + lower : n * (stride + 1 + i - n)));
    this.outer = new Float64Array((n + k) * 2 * k);
    this.borders = new Float64Array(k * n);
    this.planes = new Int32Array(2 * (n + k) * (lower + k));
    this.turns = new Float64Array(this.planes.length);
    this.rowScales = new Float64Array(n + k);
    this.scales = new Float64Array(n + k);
    this.x = new Float64Array(n + k);
  }

  factor(
    entries: Float64Array,
    rows: readonly Float64Array[],
    scales: Float64Array,
    shift: number = 0,
    column?: Float64Array,
  ): boolean {
    const { k, inner, outer, offsets, borders, reach } = this;
    const { n, lower } = this.band;
    this.scales.set(scales.subarray(0, n + k));
    this.load(entries, rows, shift, column);
    this.rotations = 0;
    this.sign = 1;
    for (let j = 0; j < n + k; j++) {
      const store = this.storeOf(j);
      const at = this.placeOf(j, j);
      for (let i = j; i < n + k; i = i + 1 > j + lower && i + 1 < n ? n : i + 1) {
        // The column that now comes within reach is written out.
        for (let b = 0; j > 0 && j + reach < n && b < k; b++) {
          inner[offsets[i] + j + reach] += outer[(2 * i + 1) * k + b] * borders[b * n + j + reach];
        }
        if (i > j) this.rotate(j, i);
      }
      this.sign *= Number.isFinite(store[at]) ? Math.sign(store[at]) : 0;
      // Inverse iteration needs a solve with the singular matrix.
      if (store[at] === 0) store[at] = EPSILON ** 2;
    }
    return this.sign !== 0;
  }

  solve(vector: Float64Array): Float64Array {
    const { k, inner, outer, offsets, borders, reach, x } = this;
    const { n } = this.band;
    for (let i = 0; i < n + k; i++) x[i] = vector[this.unknownAt(i)] * this.rowScales[i];
    for (let r = 0; r < this.rotations; r++) this.turn(r, 1);
    const beyond = new Float64Array(k);
    for (let i = n + k - 1; i >= 0; i--) {
      let sum = x[i];
      for (let b = 0; b < k; b++) {
        if (i + reach + 1 < n) beyond[b] += borders[b * n + i + reach + 1] * x[i + reach + 1];
        sum -= outer[(2 * i + 1) * k + b] * beyond[b] + (n + b > i ? outer[2 * i * k + b] * x[n + b] : 0);
      }
      for (let j = i + 1; j <= i + reach && j < n; j++) sum -= inner[offsets[i] + j] * x[j];
      x[i] = sum / this.storeOf(i)[this.placeOf(i, i)];
    }
    for (let i = 0; i < n + k; i++) vector[this.unknownAt(i)] = x[i] * this.scales[this.unknownAt(i)];
    return vector;
  }

  solveTransposed(vector: Float64Array): Float64Array {
    const { k, inner, outer, offsets, borders, reach, x } = this;
    const { n } = this.band;
    for (let i = 0; i < n + k; i++) x[i] = vector[this.unknownAt(i)] * this.scales[this.unknownAt(i)];
    const before = new Float64Array(k);
    for (let i = 0; i < n + k; i++) {
      for (let b = 0, far = i - reach - 1; far >= 0 && i < n && b < k; b++) {
        before[b] += outer[(2 * far + 1) * k + b] * x[far];
        x[i] -= before[b] * borders[b * n + i];
      }
      x[i] /= this.storeOf(i)[this.placeOf(i, i)];
      for (let j = i + 1; j <= i + reach && j < n; j++) x[j] -= inner[offsets[i] + j] * x[i];
      for (let b = 0; b < k; b++) if (n + b > i) x[n + b] -= outer[2 * i * k + b] * x[i];
    }
    for (let r = this.rotations - 1; r >= 0; r--) this.turn(r, -1);
    for (let i = 0; i < n + k; i++) vector[this.unknownAt(i)] = x[i] * this.rowScales[i];
    return vector;
  }

  /** About the least singular value. The determinant itself is a product of so many factors that it is far from linear. */
  regularity(): Determinant {
    const { scales, k } = this;
    const { n } = this.band;
    if (this.sign === 0) return { sign: 0, log: -Infinity };
    const size = (i: number): number => (i < n ? scales[i] : 1 / this.rowScales[i]);
    const left = this.solveTransposed(genericVector(n + k).map((entry, i) => entry / scales[i])).map(
      (entry, i) => entry * size(i),
    );
    toUnitLength(left);
    const right = this.solve(left.map((entry, i) => entry * size(i))).map((entry, i) => entry / scales[i]);
    return { sign: this.sign, log: -Math.log(dot(right, right)) / 2 };
  }

  private unknownAt(position: number): number {
    return position < this.band.n ? this.band.order[position] : position;
  }

  private storeOf(column: number): Float64Array {
    return column < this.band.n ? this.inner : this.outer;
  }

  private placeOf(row: number, column: number): number {
    return column < this.band.n ? this.offsets[row] + column : 2 * row * this.k + column - this.band.n;
  }

  /** In the band's order, with the unknowns in their scales and each row brought to size 1. */
  private load(entries: Float64Array, rows: readonly Float64Array[], shift: number, column?: Float64Array): void {
    const { k, inner, outer, scales, rowScales, borders } = this;
    const { n, starts, columns, order, position } = this.band;
    const own = column ? n + k - 1 : n + k;
    inner.fill(0);
    outer.fill(0);
    for (let i = 0; i < n; i++) {
      const row = order[i];
      const scaled = (e: number): number => (entries[e] - (columns[e] === row ? shift : 0)) * scales[columns[e]];
      const last = column ? column[row] * scales[n + k - 1] : 0;
      let largest = Math.abs(last);
      let end = starts[row];
      for (; end < starts[row + 1] && columns[end] < own; end++) largest = Math.max(largest, Math.abs(scaled(end)));
      rowScales[i] = 1 / (largest || scales[row]);
      for (let e = starts[row]; e < end; e++) {
        const j = columns[e] < n ? position[columns[e]] : columns[e];
        this.storeOf(j)[this.placeOf(i, j)] = scaled(e) * rowScales[i];
      }
      if (column) outer[this.placeOf(i, n + k - 1)] = last * rowScales[i];
    }
    rows.forEach((row, b) => {
      const scaled = scales.map((scale, j) => row[j] * scale);
      rowScales[n + b] = 1 / Math.sqrt(dot(scaled, scaled));
      rescale(scaled, rowScales[n + b]);
      for (let j = 0; j < n; j++) borders[b * n + j] = scaled[order[j]];
      inner.set(borders.subarray(b * n, b * n + Math.min(n, this.reach + 1)), this.offsets[n + b]);
      outer.set(scaled.subarray(n), 2 * (n + b) * k);
      outer[(2 * (n + b) + 1) * k + b] = 1;
    });
  }

  /** Clears the entry of row i that lies under the pivot of row j. */
  private rotate(j: number, i: number): void {
    const { k, offsets } = this;
    const a = this.storeOf(j)[this.placeOf(j, j)];
    const b = this.storeOf(j)[this.placeOf(i, j)];
    const length = Math.sqrt(a * a + b * b);
    if (b === 0 || length === 0) return;
    const at = 2 * this.rotations++;
    this.planes[at] = j;
    this.planes[at + 1] = i;
    this.turns[at] = a / length;
    this.turns[at + 1] = b / length;
    const count = Math.min(this.reach + 1, this.band.n - j);
    rotate(this.inner, offsets[j] + j, offsets[i] - offsets[j], 1, count, a / length, b / length);
    rotate(this.outer, 2 * j * k, 2 * (i - j) * k, 1, 2 * k, a / length, b / length);
  }

  private turn(rotation: number, direction: number): void {
    const { planes, turns } = this;
    const at = 2 * rotation;
    rotate(this.x, planes[at], planes[at + 1] - planes[at], 1, 1, turns[at], direction * turns[at + 1]);
  }
}
