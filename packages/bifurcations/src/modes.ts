// What a normal form needs of the solutions v·exp(λt) near an equilibrium, whose characteristic matrix is Δ(λ). Without
// delays that is λ − A. With them, the formulas of ordinary equations hold as they are, once Δ takes the place of λ − A
// and the multilinear forms are given whole histories (Janssens, MSc thesis, Utrecht, 2010).
import { type Complex, type ComplexVector, dot, type Eigenvectors } from '@bautin/linalg';
import { real } from './complex-vectors.ts';
import { DelayedModes } from './delays/delayed-modes.ts';
import type { Expansion } from './expansion.ts';

export interface Modes {
  eigenvectors(value: Complex): Eigenvectors;
  /** Δ′(λ)·v. An adjoint eigenvector is normalised against it. */
  slopeTimes(value: Complex, v: ComplexVector): ComplexVector;
  /** Δ(λ)⁻¹·b. */
  resolvent(value: Complex, b: ComplexVector): ComplexVector;
  /** v·exp(λt) as an argument of `form`. */
  history(value: Complex, v: ComplexVector): ComplexVector;
  form(...histories: ComplexVector[]): ComplexVector;
  /** −dΔ(λ)·v, as the equilibrium moves in a direction of z. */
  change(value: Complex, v: ComplexVector, direction: Float64Array): ComplexVector;
}

export function modesOf(expansion: Expansion): Modes {
  const { delays } = expansion.system;
  if (delays) return new DelayedModes(expansion, delays);
  return {
    eigenvectors: (value) => expansion.layout.eigenvectors(expansion.jacobian, value),
    slopeTimes: (_, v) => v,
    resolvent: ({ re, im }, b) => expansion.resolvent(im, b, re),
    history: (_, v) => v,
    form: (...directions) => expansion.complexForm(...directions),
    change: (_, v, direction) => expansion.complexForm(v, real(direction)),
  };
}

/** w·Δ′(0)·v. */
export function overlapAtZero(expansion: Expansion, w: Float64Array, v: Float64Array): number {
  return dot(w, expansion.system.delays ? modesOf(expansion).slopeTimes({ re: 0, im: 0 }, real(v)).re : v);
}
