// The modes of a Jacobian that do not die out at once: those with Re λ > −|Im λ|.
import type { Complex } from '@bautin/linalg';

/** The largest |λ| among them. */
export function undampedRate(values: readonly Complex[]): number {
  let rate = 0;
  for (const { re, im } of values) if (re > -Math.abs(im)) rate = Math.max(rate, Math.sqrt(re * re + im * im));
  return rate;
}

/** From a real number to the nearest undamped λ with |λ| ≥ `rate`. */
function distanceToUndamped(centre: number, rate: number): number {
  if (centre >= 0) return rate - centre;
  const along = -centre * Math.SQRT1_2;
  return along >= rate ? along : Math.sqrt(along * along + (rate - along) ** 2);
}

/**
 * True only if every undamped mode of the n rows of `width` at `at` is slower than `rate`. It is true if in some units
 * no Gershgorin disc reaches the faster ones. Such units exist if diag(distances) − |off-diagonal part| is an M-matrix,
 * that is, if its pivots are positive (Varga, Geršgorin and His Circles, chapter 4). `scratch` has n² entries.
 */
export function isUndampedBelow(
  rate: number,
  jacobian: Float64Array,
  n: number,
  width: number,
  at: number,
  scratch: Float64Array,
): boolean {
  for (let i = 0, row = 0, from = at; i < n; i++, row += n, from += width) {
    for (let c = 0; c < n; c++) scratch[row + c] = Math.abs(jacobian[from + c]);
    // The matrix is held with its signs reversed, and eliminated row by row.
    scratch[row + i] = -distanceToUndamped(jacobian[from + i], rate);
    for (let k = 0; k < i; k++) {
      if (scratch[row + k] === 0) continue;
      const factor = scratch[row + k] / scratch[k * n + k];
      for (let c = k + 1; c < n; c++) scratch[row + c] -= factor * scratch[k * n + c];
    }
    if (!(scratch[row + i] < 0)) return false;
  }
  return true;
}
