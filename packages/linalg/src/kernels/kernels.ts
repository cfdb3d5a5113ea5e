/** The dense work in which most time is spent. The two eliminations work in place, on a block that begins at `a[at]`. */
export interface Kernels {
  /**
   * Gaussian elimination with row pivoting on `size` rows of `width` entries. The first `size` columns become L and U;
   * any further ones are right-hand sides, and become the solutions. False if a pivot is zero or not finite.
   */
  eliminate(a: Float64Array, at: number, size: number, width: number, pivots: Int32Array, pivotsAt: number): boolean;
  /**
   * Householder reflections that clear the first `count` columns of a block stored by columns. Each of those keeps its
   * reflection's vector on and below the diagonal; the diagonal of R goes to `diagonal`.
   */
  reflect(
    a: Float64Array,
    at: number,
    rows: number,
    columns: number,
    count: number,
    diagonal: Float64Array,
    diagonalAt: number,
  ): void;
  /** out = a · b, for n × n matrices stored by rows. `out` is neither of the two. */
  multiply(a: Float64Array, b: Float64Array, n: number, out: Float64Array): void;
}
