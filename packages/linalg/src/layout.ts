// Dense and banded Jacobians behind one interface.
import { zeros } from './allocate.ts';
import type { Eigenvectors } from './eigen.ts';
import type { Complex } from './hessenberg-qr.ts';
import type { Determinant, Solver } from './lu.ts';

/**
 * Which entries are kept of a matrix with n rows: a square part A, then further columns up to `width`. Those of row i
 * lie from `starts[i]` up to `starts[i + 1]`, by rising column. The diagonal and the further columns are always kept.
 */
export interface Pattern {
  readonly n: number;
  readonly width: number;
  readonly starts: Int32Array;
  readonly columns: Int32Array;
}

/** A − shift·I with k further columns and k further rows, which can be factored again and again. */
export interface BorderedSystem extends Solver {
  /** The further columns are the matrix's own, but for the last if `column` is given. False if it is singular. */
  factor(
    entries: Float64Array,
    rows: readonly Float64Array[],
    scales: Float64Array,
    shift?: number,
    column?: Float64Array,
  ): boolean;
  /** A smooth quantity with the sign and the zeros of the determinant. */
  regularity(): Determinant;
}

export interface Layout extends Pattern {
  bordered(k: number): BorderedSystem;
  /** A − shift·I, factored, on vectors that hold a real part and then an imaginary part. */
  shifted(entries: Float64Array, shift: Complex): Solver;
  eigenvectors(entries: Float64Array, value: Complex): Eigenvectors;
  /** The fastest rate in A, from the products A_ij·A_ji, which units do not change. */
  fastestRate(entries: Float64Array): number;
  /** For a matrix with one further column: a vector that it takes to 0, of any length. Nothing if it is not finite. */
  nullVector(entries: Float64Array, scales: Float64Array): Float64Array | undefined;
}

/** The same matrix for unknowns that are divided by their scales. */
export function inScales({ n, starts, columns }: Pattern, entries: Float64Array, scales: Float64Array): Float64Array {
  const out = zeros(entries.length);
  for (let i = 0; i < n; i++) {
    for (let e = starts[i]; e < starts[i + 1]; e++) out[e] = (entries[e] * scales[columns[e]]) / scales[i];
  }
  return out;
}

/** The sum of a term for each entry of one row. */
export function sumOverRow(
  { starts, columns }: Pattern,
  row: number,
  term: (at: number, column: number) => number,
): number {
  let sum = 0;
  for (let e = starts[row]; e < starts[row + 1]; e++) sum += term(e, columns[e]);
  return sum;
}

const groups = new WeakMap<Pattern, number[][]>();

/** All columns, in groups within which no two share a row (Curtis, Powell and Reid). One product gives a whole group's entries. */
export function columnGroups(pattern: Pattern): number[][] {
  const known = groups.get(pattern);
  if (known) return known;
  const { n, width, starts, columns } = pattern;
  const rowsOf = Array.from({ length: width }, (): number[] => []);
  for (let i = 0; i < n; i++) for (let e = starts[i]; e < starts[i + 1]; e++) rowsOf[columns[e]].push(i);
  const found: { members: number[]; isTaken: Uint8Array }[] = [];
  rowsOf.forEach((rows, column) => {
    const group =
      found.find(({ isTaken }) => rows.every((i) => !isTaken[i])) ??
      found[found.push({ members: [], isTaken: new Uint8Array(n) }) - 1];
    group.members.push(column);
    for (const i of rows) group.isTaken[i] = 1;
  });
  const members = found.map((group) => group.members);
  groups.set(pattern, members);
  return members;
}

/** A, by rows, with all its zeros. */
export function squarePart({ n, starts, columns }: Pattern, entries: Float64Array): Float64Array {
  const square = zeros(n * n);
  for (let i = 0; i < n; i++) {
    for (let e = starts[i]; e < starts[i + 1] && columns[e] < n; e++) square[i * n + columns[e]] = entries[e];
  }
  return square;
}
