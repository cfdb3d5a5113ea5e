// After Kuznetsov, SIAM J. Numer. Anal. 36 (1999) 1104, for a critical eigenvector of length 1 in the model's units.
import { combine, dot, rescale } from '@bautin/linalg';
import { nearNullSpaces } from '../bordering.ts';
import { real } from '../complex-vectors.ts';
import type { Expansion } from '../expansion.ts';

/** c in w' = c·w³. */
export function cuspCoefficients(expansion: Expansion): { c: number } | undefined {
  const spaces = nearNullSpaces(expansion.A, expansion.n, 1);
  if (!spaces) return undefined;
  const [q] = spaces.right;
  const p = rescale(spaces.left[0], 1 / dot(spaces.left[0], q));
  const h2 = expansion.resolvent(0, real(expansion.form(q, q)), expansion.withoutMode(real(q), real(p))).re;
  return {
    c: dot(p, combine(expansion.form(q, q, q), 3, expansion.form(q, h2))) / (6 * expansion.lengthInUnits(real(q)) ** 2),
  };
}
