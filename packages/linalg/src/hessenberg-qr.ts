// Eigenvalues alone, by Francis's double-shift QR iteration (Golub and Van Loan, Matrix Computations, section 7.5).
import { zeros } from './allocate.ts';
import { EPSILON } from './vectors.ts';

export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** The roots of λ² − trace·λ + determinant, without cancellation in the smaller one. */
export function quadraticRoots(trace: number, determinant: number, discriminant: number): [Complex, Complex] {
  const half = trace / 2;
  const root = Math.sqrt(Math.abs(discriminant)) / 2;
  if (discriminant < 0) {
    return [
      { re: half, im: root },
      { re: half, im: -root },
    ];
  }
  const larger = half + (half < 0 ? -root : root);
  return [
    { re: larger, im: 0 },
    { re: larger === 0 ? 0 : determinant / larger, im: 0 },
  ];
}

/** Sweeps allowed for one eigenvalue to split off. */
const MAX_SWEEPS = 90;

/**
 * The similarity by the reflection that takes the first `length` entries of `v` to an axis. It acts on the rows and
 * columns from `first` on: in those rows on the columns `from` to `high`, and in those columns on the rows `low` to `until`.
 */
function reflect(
  h: Float64Array,
  n: number,
  v: Float64Array,
  length: number,
  first: number,
  from: number,
  high: number,
  low: number,
  until: number,
): void {
  let squares = 0;
  for (let k = 1; k < length; k++) squares += v[k] * v[k];
  if (squares === 0) return;
  const norm = (v[0] < 0 ? -1 : 1) * Math.sqrt(squares + v[0] * v[0]);
  v[0] += norm;
  const inverse = 1 / (norm * v[0]);
  for (let j = from; j <= high; j++) {
    let sum = 0;
    for (let k = 0, at = first * n + j; k < length; k++, at += n) sum += v[k] * h[at];
    sum *= inverse;
    for (let k = 0, at = first * n + j; k < length; k++, at += n) h[at] -= sum * v[k];
  }
  for (let i = low, at = low * n + first; i <= until; i++, at += n) {
    let sum = 0;
    for (let k = 0; k < length; k++) sum += v[k] * h[at + k];
    sum *= inverse;
    for (let k = 0; k < length; k++) h[at + k] -= sum * v[k];
  }
}

/** Clears column j below its subdiagonal, where it has `length` entries, within the block from `low` to `high`. */
function clearColumn(
  h: Float64Array,
  n: number,
  v: Float64Array,
  j: number,
  length: number,
  low: number,
  high: number,
  until: number,
): void {
  for (let k = 0; k < length; k++) v[k] = h[(j + 1 + k) * n + j];
  reflect(h, n, v, length, j + 1, j, high, low, until);
  for (let k = 1; k < length; k++) h[(j + 1 + k) * n + j] = 0;
}

function sweep(h: Float64Array, n: number, v: Float64Array, low: number, high: number, count: number): void {
  const [at, end] = [low * (n + 1), high * (n + 1)];
  // Now and then a wrong shift, to break the symmetries on which the iteration would cycle.
  const kick = count % 10 === 9 ? Math.abs(h[end - 1]) + Math.abs(h[end - n - 2]) : 0;
  // The shifts enter as differences from the first entry, which keeps close eigenvalues apart.
  const [last, before] = [h[end] + 0.75 * kick - h[at], h[end - n - 1] + 0.75 * kick - h[at]];
  v[0] = last * before - (kick ? -0.4 * kick * kick : h[end - 1] * h[end - n]) + h[at + 1] * h[at + n];
  v[1] = h[at + n] * (h[at + n + 1] - h[at] - last - before);
  v[2] = h[at + n] * h[at + 2 * n + 1];
  reflect(h, n, v, 3, low, low, high, low, Math.min(high, low + 3));
  for (let j = low; j < high - 1; j++) clearColumn(h, n, v, j, Math.min(3, high - j), low, high, Math.min(high, j + 4));
}

/** The eigenvalues of a matrix whose largest entry is 1, which is overwritten. Nothing if the iteration fails. */
export function qrEigenvalues(h: Float64Array, n: number): Complex[] | undefined {
  const v = zeros(Math.max(3, n));
  for (let j = 0; j < n - 2; j++) clearColumn(h, n, v, j, n - j - 1, 0, n - 1, n - 1);
  const found: Complex[] = [];
  for (let high = n - 1, sweeps = 0; high >= 0; ) {
    let low = high;
    for (; low > 0; low--) {
      const at = low * (n + 1);
      const size = Math.abs(h[at]) + Math.abs(h[at - n - 1]) + (sweeps > 20 ? 1 : EPSILON);
      if (Math.abs(h[at - 1]) <= EPSILON * size) break;
    }
    if (low > 0) h[low * (n + 1) - 1] = 0;
    if (high - low >= 2) {
      if (sweeps === MAX_SWEEPS) return undefined;
      sweep(h, n, v, low, high, sweeps++);
      continue;
    }
    const at = low * (n + 1);
    if (low === high) found.push({ re: h[at], im: 0 });
    else found.push(...pairOf(h[at], h[at + 1], h[at + n], h[at + n + 1]));
    high = low - 1;
    sweeps = 0;
  }
  return found;
}

function pairOf(a: number, b: number, c: number, d: number): Complex[] {
  return quadraticRoots(a + d, a * d - b * c, (a - d) ** 2 + 4 * b * c);
}
