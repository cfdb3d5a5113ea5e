// The quadratic normal form x' = b·x² + c·|w|², w' = (iω + d·x)·w of a zero-Hopf point.
// Kuznetsov, Elements of Applied Bifurcation Theory, section 8.5.
import { dot, maxAbs } from '@bautin/linalg';
import { nearNullSpaces } from '../bordering.ts';
import { conjugate, inner, length, real } from '../complex-vectors.ts';
import type { Expansion } from '../expansion.ts';
import { hopfCoefficients } from './hopf.ts';

/** A coefficient below this part of the largest quadratic term is 0 but for the error of the point and its eigenvectors. */
const VANISHING = 1e-7;

export interface ZeroHopf {
  /** s = sign(b·c) and θ = Re d / b. A torus curve leaves the point if s·θ < 0. Absent if b is 0, as under a symmetry. */
  readonly coefficients?: { s: number; theta: number };
  /** The |w| at which the nonlinear terms are as large as the linear ones. That of a Hopf point is 0 here. */
  readonly reach: number;
}

export function zeroHopfForm(expansion: Expansion, omega: number): ZeroHopf | undefined {
  const spaces = nearNullSpaces(expansion);
  if (!spaces) return undefined;
  const [[v], [w]] = [spaces.right, spaces.left];
  const { q, p, h20 } = hopfCoefficients(expansion, omega);
  const [square, mean] = [expansion.form(v, v), expansion.complexForm(q, conjugate(q)).re];
  const mixed = expansion.complexForm(real(v), q);
  const least = VANISHING * Math.max(maxAbs(square), maxAbs(mean), length(mixed));
  const [b, c, d] = [dot(w, square) / (2 * dot(w, v)), dot(w, mean) / dot(w, v), inner(p, mixed).re].map((value) =>
    Math.abs(value) > least ? value : 0,
  );
  return {
    ...(b !== 0 && { coefficients: { s: Math.sign(b * c), theta: d / b } }),
    reach: 1 / Math.max(length(h20), Math.sqrt(Math.abs(c * d)) / omega),
  };
}
