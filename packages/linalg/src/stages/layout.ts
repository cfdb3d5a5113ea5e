import type { Tableau } from './solver.ts';

/** All that the generated code is specialised for. */
export interface Shape {
  readonly tableau: Tableau;
  readonly n: number;
  readonly columns: number;
  /** The first so many columns are solved for. */
  readonly sides: number;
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
  /** For each row, a `PIVOT` record that goes on with those multipliers of the rows below it that are not 0. */
  readonly pivots: number;
  /** Within that record: how many rows down each multiplier is, as integers. */
  readonly distances: number;
  /** And the later variables that the row of U touches: the bytes of this list, and then where in the row each begins. */
  readonly touched: number;
  readonly pivotRow: number;
  readonly size: number;
}

/** The rows that came to the top in each interval, the bytes of multipliers, where the row's own variable ends, and 1 / pivot. */
export const PIVOT: Readonly<Record<'rows' | 'count' | 'end' | 'inverse' | 'multipliers', number>> = {
  rows: 0,
  count: 8,
  end: 12,
  inverse: 16,
  multipliers: 32,
};

export function layoutOf(shape: Shape): Layout {
  const { n, sides, below, above } = shape;
  const { degree } = shape.tableau;
  const rows = n * degree;
  const groups = Math.ceil(sides / WIDEST_GROUP);
  const group = Math.ceil(sides / groups);
  // Exchanges of rows widen the band above by its width below.
  const bandRow = Math.min(n, 2 * below + above + 1) * degree * ENTRY;
  const responses = (rows - 1) * bandRow + rows * ENTRY;
  const responseRow = group * groups * ENTRY;
  const inner = responses + rows * responseRow;
  const scales = inner + rows * ENTRY;
  const pivots = scales + n * ENTRY;
  const multipliers = Math.min(n, below + 1) * degree;
  const distances = PIVOT.multipliers + multipliers * ENTRY;
  const touched = distances + 4 * multipliers;
  const pivotRow = ENTRY * Math.ceil((touched + 4 * Math.min(n, below + above + 1)) / ENTRY);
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
    distances,
    touched,
    pivotRow,
    size,
  };
}
