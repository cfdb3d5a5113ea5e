import { zeros } from './allocate.ts';
import { kernelsFor } from './kernels/index.ts';

/** Solves with the factors that `eliminate` left, in place on the `size` entries from `x[xAt]`. */
export function substitute(
  a: Float64Array,
  at: number,
  size: number,
  width: number,
  pivots: Int32Array,
  pivotsAt: number,
  x: Float64Array,
  xAt: number,
): void {
  for (let i = 0, row = at; i < size; i++, row += width) {
    const source = xAt + pivots[pivotsAt + i];
    let sum = x[source];
    x[source] = x[xAt + i];
    for (let j = 0; j < i; j++) sum -= a[row + j] * x[xAt + j];
    x[xAt + i] = sum;
  }
  for (let i = size - 1, row = at + i * width; i >= 0; i--, row -= width) {
    let sum = x[xAt + i];
    for (let j = i + 1; j < size; j++) sum -= a[row + j] * x[xAt + j];
    x[xAt + i] = sum / a[row + i];
  }
}

/** A determinant as sign · exp(log), which cannot overflow. */
export interface Determinant {
  readonly sign: number;
  readonly log: number;
}

/** A factored matrix. Both solves work in place. */
export interface Solver {
  solve(x: Float64Array): Float64Array;
  solveTransposed(x: Float64Array): Float64Array;
}

/** A square system that can be factored again and again without allocating. Fill `matrix`, by rows, then `factor`. */
export class DenseSystem implements Solver {
  readonly size: number;
  readonly matrix: Float64Array;
  private readonly pivots: Int32Array;
  private readonly rowScales: Float64Array;
  private regular: boolean = false;

  constructor(size: number) {
    this.size = size;
    this.matrix = zeros(size * size);
    this.pivots = new Int32Array(size);
    this.rowScales = zeros(size);
  }

  /**
   * Overwrites `matrix` with its factors; false if it is singular. Rows are brought to one size first, judged with
   * each unknown at its typical size in `scales`, so that the choice of pivots does not depend on units.
   */
  factor(scales?: Float64Array): boolean {
    const { size, matrix, rowScales } = this;
    for (let i = 0; i < size; i++) {
      let largest = 0;
      for (let j = 0; j < size; j++) {
        largest = Math.max(largest, Math.abs(matrix[i * size + j]) * (scales ? scales[j] : 1));
      }
      rowScales[i] = 1 / largest;
      for (let j = 0; j < size; j++) matrix[i * size + j] *= rowScales[i];
    }
    this.regular = kernelsFor(matrix.length).eliminate(matrix, 0, size, size, this.pivots, 0);
    return this.regular;
  }

  /** In place. */
  solve(x: Float64Array): Float64Array {
    for (let i = 0; i < this.size; i++) x[i] *= this.rowScales[i];
    substitute(this.matrix, 0, this.size, this.size, this.pivots, 0, x, 0);
    return x;
  }

  /** Solves with the transposed matrix, in place. */
  solveTransposed(x: Float64Array): Float64Array {
    const { size, matrix, pivots } = this;
    for (let i = 0; i < size; i++) {
      x[i] /= matrix[i * size + i];
      for (let j = i + 1; j < size; j++) x[j] -= matrix[i * size + j] * x[i];
    }
    for (let i = size - 1; i >= 0; i--) {
      for (let j = 0; j < i; j++) x[j] -= matrix[i * size + j] * x[i];
    }
    for (let i = size - 1; i >= 0; i--) {
      const kept = x[i];
      x[i] = x[pivots[i]];
      x[pivots[i]] = kept;
    }
    for (let i = 0; i < size; i++) x[i] *= this.rowScales[i];
    return x;
  }

  determinant(): Determinant {
    if (!this.regular) return { sign: 0, log: -Infinity };
    let sign = 1;
    let log = 0;
    for (let i = 0; i < this.size; i++) {
      const pivot = this.matrix[i * this.size + i];
      if (pivot < 0 !== (this.pivots[i] !== i)) sign = -sign;
      log += Math.log(Math.abs(pivot) / this.rowScales[i]);
    }
    return { sign, log };
  }
}
