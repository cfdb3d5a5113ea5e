// Eigenvalues alone, by Francis's double-shift QR iteration (Golub and Van Loan, Matrix Computations, section 7.5).
import { type Similarities, similaritiesOf } from './similarities/index.ts';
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

function sweep(similarities: Similarities, n: number, low: number, high: number, count: number): void {
  const h = similarities.factors[0];
  const at = low * (n + 1);
  const end = high * (n + 1);
  // Now and then a wrong shift, to break the symmetries on which the iteration would cycle.
  const kick = count % 10 === 9 ? Math.abs(h[end - 1]) + Math.abs(h[end - n - 2]) : 0;
  // The shifts enter as differences from the first entry, which keeps close eigenvalues apart.
  let last = h[end] + 0.75 * kick - h[at];
  let before = h[end - n - 1] + 0.75 * kick - h[at];
  let coupling = kick ? -0.4 * kick * kick : h[end - 1] * h[end - n];
  // Of two real shifts the nearer is taken twice. Both together would not part two double eigenvalues.
  const half = (before - last) / 2;
  if (half * half + coupling > 0) {
    last -= coupling / (half + (half < 0 ? -1 : 1) * Math.sqrt(half * half + coupling));
    before = last;
    coupling = 0;
  }
  similarities.chase(
    low,
    high,
    last * before - coupling + h[at + 1] * h[at + n],
    h[at + n] * (h[at + n + 1] - h[at] - last - before),
    h[at + n] * h[at + 2 * n + 1],
  );
}

/** The eigenvalues of a matrix whose largest entry is 1, which may be overwritten. Nothing if the iteration fails. */
export function qrEigenvalues(matrix: Float64Array, n: number): Complex[] | undefined {
  const similarities = similaritiesOf([matrix], n);
  const h = similarities.factors[0];
  similarities.toHessenberg();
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
      sweep(similarities, n, low, high, sweeps++);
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
