import { dot, rescale } from '@bautin/linalg';
import { nearNullSpaces } from '../bordering.ts';
import type { Expansion } from '../expansion.ts';

/**
 * From an equilibrium to where it would meet another, in scaled variables. For the near null vectors v and w,
 * w·f(x + s·v) ≈ s·w·Av + s²·w·B(v, v)/2, whose two roots have their middle at s = −w·Av / w·B(v, v).
 */
export function towardFold(expansion: Expansion): Float64Array | undefined {
  const spaces = nearNullSpaces(expansion);
  if (!spaces) return undefined;
  const [v, w] = [spaces.right[0], spaces.left[0]];
  return rescale(v.slice(), -dot(w, expansion.times(v)) / dot(w, expansion.form(v, v)));
}
