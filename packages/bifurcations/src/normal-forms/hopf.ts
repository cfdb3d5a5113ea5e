// The normal form w' = (λ + c₁|w|²)·w of a Hopf point, for x = x₀ + w·q + conj(w·q) + …
// Kuznetsov, Elements of Applied Bifurcation Theory, section 5.4.
import { type Complex, type ComplexVector, type Eigenvectors, EPSILON, product } from '@bautin/linalg';
import { conjugate, inner, length, sum, times } from '../complex-vectors.ts';
import { DERIVATIVE_SAFETY, type Expansion } from '../expansion.ts';
import { modesOf } from '../modes.ts';
import { CriticalSpace } from '../symmetry/critical-space.ts';

/** The rounding error of each term of the Lyapunov coefficient, after an eigenvector and a solve. */
const TERM_ROUNDING = 1e3 * EPSILON;

export type Criticality = 'subcritical' | 'supercritical' | 'degenerate';

export interface HopfCoefficients {
  /** The critical eigenvector, of length 1 in scaled variables, and the adjoint one with ⟨p, Δ′·q⟩ = 1. */
  readonly q: ComplexVector;
  readonly p: ComplexVector;
  /** The first Lyapunov coefficient Re c₁ / ω, for that q. */
  readonly lyapunov: number;
  /** What rounding and numerical derivatives can add to it. */
  readonly noise: number;
  /** The |w| at which the nonlinear terms are as large as the linear ones. */
  readonly reach: number;
  /** The centre manifold's terms of second order, and that of third order which drives w. */
  readonly h11: ComplexVector;
  readonly h20: ComplexVector;
  readonly drive: ComplexVector;
}

/**
 * For a mode of A with this `eigenvalue`, whose square goes as a mode with the eigenvalue `doubled` would. The cubic
 * coefficient 2c₁ is multiplied by `weight`, and the real part of that is `lyapunov`.
 */
export function cubicCoefficients(
  expansion: Expansion,
  eigenvalue: Complex,
  doubled: Complex,
  weight: Complex,
  vectors?: Eigenvectors,
): HopfCoefficients {
  const modes = modesOf(expansion);
  const { right: q, left } = vectors ?? modes.eigenvectors(eigenvalue);
  const overlap = inner(left, modes.slopeTimes(eigenvalue, q));
  const squared = overlap.re ** 2 + overlap.im ** 2;
  const p = times({ re: overlap.re / squared, im: overlap.im / squared }, left);
  const [mode, still] = [modes.history(eigenvalue, q), { re: 0, im: 0 }];
  const h11 = modes.resolvent(still, modes.form(mode, conjugate(mode)));
  const h20 = modes.resolvent(doubled, modes.form(mode, mode));
  const parts = [
    modes.form(mode, mode, conjugate(mode)),
    times({ re: 2, im: 0 }, modes.form(mode, modes.history(still, h11))),
    modes.form(conjugate(mode), modes.history(doubled, h20)),
  ];
  const terms = parts.map((part) => inner(p, times(weight, part)));
  const size = terms.reduce((total, { re, im }) => total + Math.hypot(re, im), 0);
  return {
    q,
    p,
    h11,
    h20,
    drive: sum(parts),
    lyapunov: terms.reduce((total, { re }) => total + re, 0),
    noise: size * (TERM_ROUNDING + DERIVATIVE_SAFETY * expansion.system.derivativeError[2]),
    reach: 1 / Math.max(length(h11), length(h20), Math.sqrt(size)),
  };
}

/** At a multiple point, for the eigenvector nearest to `axis`, which must be alone in having its symmetry. */
export function hopfCoefficients(expansion: Expansion, omega: number, axis?: ComplexVector): HopfCoefficients {
  const vectors = axis && new CriticalSpace(expansion, omega).eigenvectorsNear(axis);
  const weight = { re: 1 / (2 * omega), im: 0 };
  return cubicCoefficients(expansion, { re: 0, im: omega }, { re: 0, im: 2 * omega }, weight, vectors);
}

/** The Lyapunov coefficient for an eigenvector of length 1 in the model's own units. */
export function lyapunovInModelUnits({ lyapunov, q }: HopfCoefficients, scales: Float64Array): number {
  return lyapunov / length({ re: product(q.re, scales), im: product(q.im, scales) }) ** 2;
}

export function criticalityOf(lyapunov: number, noise: number): Criticality | undefined {
  if (!Number.isFinite(lyapunov)) return undefined;
  if (Math.abs(lyapunov) <= noise) return 'degenerate';
  return lyapunov < 0 ? 'supercritical' : 'subcritical';
}
