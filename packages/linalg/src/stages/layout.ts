import type { Tableau } from './solver.ts';

/** All that the generated code is specialised for. */
export interface Shape {
  readonly tableau: Tableau;
  readonly n: number;
  readonly columns: number;
  /** How many places below and above the diagonal the Jacobian reaches, in the order of elimination. */
  readonly below: number;
  readonly above: number;
}

/** The bytes of an entry: one number of each of two intervals. */
export const ENTRY: number = 16;
/** More right-hand sides than this do not stay in registers. */
const WIDEST_GROUP = 8;

/** The record of a pair of intervals. Places and row lengths are in bytes; the rest are counts. */
export interface Layout extends Shape {
  readonly degree: number;
  readonly rows: number;
  /** The right-hand sides are solved for in `groups` of `group`. */
  readonly group: number;
  readonly groups: number;
  /** The band comes first, with entry (i, j) at i·bandRow + j·ENTRY. Rows overlap only outside the band. */
  readonly bandRow: number;
  /** The right-hand sides, which become δY as a function of (δx, δq). */
  readonly responses: number;
  readonly responseRow: number;
  /** Room for one more right-hand side. */
  readonly inner: number;
  readonly scales: number;
  /** For each row, a `PIVOT` record that ends in the multipliers of the rows below it. */
  readonly pivots: number;
  readonly pivotRow: number;
  readonly size: number;
}

/** The rows that came to the top in each interval, the number of multipliers, where the row of U ends, and 1 / pivot. */
export const PIVOT: Readonly<Record<'rows' | 'count' | 'end' | 'inverse' | 'multipliers', number>> = {
  rows: 0,
  count: 8,
  end: 12,
  inverse: 16,
  multipliers: 32,
};

export function layoutOf(shape: Shape): Layout {
  const { n, columns, below, above } = shape;
  const { degree } = shape.tableau;
  const rows = n * degree;
  const groups = Math.ceil(columns / WIDEST_GROUP);
  const group = Math.ceil(columns / groups);
  // Exchanges of rows widen the band above by its width below.
  const bandRow = Math.min(n, 2 * below + above + 1) * degree * ENTRY;
  const responses = (rows - 1) * bandRow + rows * ENTRY;
  const responseRow = group * groups * ENTRY;
  const inner = responses + rows * responseRow;
  const scales = inner + rows * ENTRY;
  const pivots = scales + n * ENTRY;
  const pivotRow = PIVOT.multipliers + Math.min(n, below + 1) * degree * ENTRY;
  const size = pivots + rows * pivotRow;
  return {
    ...shape,
    degree,
    rows,
    group,
    groups,
    bandRow,
    responses,
    responseRow,
    inner,
    scales,
    pivots,
    pivotRow,
    size,
  };
}
