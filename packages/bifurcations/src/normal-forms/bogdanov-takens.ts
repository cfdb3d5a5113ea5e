// After Kuznetsov, SIAM J. Numer. Anal. 36 (1999) 1104, for a critical eigenvector of length 1 in the model's units.
import { combine, dot, orthonormalised, rescale, resized } from '@bautin/linalg';
import { borderedSystem, nearNullSpaces } from '../bordering.ts';
import { real } from '../complex-vectors.ts';
import type { Expansion } from '../expansion.ts';

/** The Jordan chains A·q₁ = q₀ and Aᵀ·p₀ = p₁, made biorthogonal, and a and b in w₀' = w₁, w₁' = a·w₀² + b·w₀·w₁. */
export interface BogdanovTakens extends Readonly<Record<'q0' | 'q1' | 'p0' | 'p1', Float64Array>> {
  readonly a: number;
  readonly b: number;
  /** A solution of A·x = y, for a y with p₁·y = 0. */
  solve(y: Float64Array): Float64Array;
}

/** The eigenvector's largest entry is taken positive. */
export function bogdanovTakensForm(expansion: Expansion): BogdanovTakens | undefined {
  const { n, scales } = expansion;
  const spaces = nearNullSpaces(expansion);
  if (!spaces) return undefined;
  const system = borderedSystem(expansion, spaces);
  const [unit] = orthonormalised(spaces.right);
  const largest = unit.reduce(
    (best, entry, i) => (Math.abs(entry * scales[i]) > Math.abs(best) ? entry * scales[i] : best),
    0,
  );
  const q0 = rescale(unit, Math.sign(largest) / expansion.lengthInUnits(real(unit)));
  const solve = (y: Float64Array): Float64Array => system.solve(resized(y, n + 1)).slice(0, n);
  const q1 = solve(q0);
  const p1 = rescale(spaces.left[0].slice(), 1 / dot(spaces.left[0], q1));
  const chained = system.solveTransposed(resized(p1, n + 1)).slice(0, n);
  const p0 = combine(chained, -dot(chained, q1), p1);
  const square = expansion.form(q0, q0);
  return { q0, q1, p0, p1, solve, a: dot(p1, square) / 2, b: dot(p0, square) + dot(p1, expansion.form(q0, q1)) };
}

export function bogdanovTakensCoefficients(expansion: Expansion): { a: number; b: number } | undefined {
  const form = bogdanovTakensForm(expansion);
  return form && { a: form.a, b: form.b };
}
