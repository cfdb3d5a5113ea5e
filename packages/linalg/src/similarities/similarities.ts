/**
 * Orthogonal similarities of a product of n × n matrices, stored by rows, for the QR iterations. The last factor is H.
 * `low` and `high` are the first and last of the rows and columns that are still coupled; only those are kept up to date.
 */
export interface Similarities {
  /** The matrices as they are now. They last until other similarities are made. */
  readonly factors: readonly Float64Array[];
  /** Makes H a Hessenberg matrix, and the other factors upper triangular. */
  toHessenberg(): void;
  /** For a single factor: Francis's sweep, whose first reflection takes (x, y, z) to the first axis. */
  chase(low: number, high: number, x: number, y: number, z: number): void;
  /** The rotation (c, s) of rows i and i + 1 of H, passed through all factors so that they stay triangular. */
  turn(i: number, low: number, high: number, c: number, s: number): void;
}
