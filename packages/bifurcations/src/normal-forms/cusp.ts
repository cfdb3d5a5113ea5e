// After Kuznetsov, SIAM J. Numer. Anal. 36 (1999) 1104, for a critical eigenvector of length 1 in the model's units.
import { combine, dot, rescale, resized } from '@bautin/linalg';
import { borderedSystem, nearNullSpaces } from '../bordering.ts';
import { real } from '../complex-vectors.ts';
import type { Expansion } from '../expansion.ts';
import { overlapAtZero } from '../modes.ts';

/** c in w' = c·w³. */
export function cuspCoefficients(expansion: Expansion): { c: number } | undefined {
  const spaces = nearNullSpaces(expansion);
  if (!spaces) return undefined;
  const [q] = spaces.right;
  const p = rescale(spaces.left[0], 1 / overlapAtZero(expansion, spaces.left[0], q));
  // With p as the last row and q as the last column, the solve leaves out the critical mode.
  const square = rescale(resized(expansion.form(q, q), expansion.n + 1), -1);
  const h2 = borderedSystem(expansion, { right: [p], left: [q] })
    .solve(square)
    .subarray(0, expansion.n);
  return {
    c: dot(p, combine(expansion.form(q, q, q), 3, expansion.form(q, h2))) / (6 * expansion.lengthInUnits(real(q)) ** 2),
  };
}
