// The normal form w ← μ·w·(1 + d·|w|²) of a map at a multiplier μ = exp(iθ), for x = x₀ + w·q + conj(w·q) + … At a flip
// θ = π and x = x₀ + w·q. Kuznetsov, Elements of Applied Bifurcation Theory, section 5.4.
// Each expansion is that of an `Iterate`, whose eigenvalues are the multipliers less 1.
import type { Complex } from '@bautin/linalg';
import { DERIVATIVE_SAFETY, type Expansion } from '../expansion.ts';
import { type Criticality, criticalityOf, cubicCoefficients, type HopfCoefficients } from '../normal-forms/hopf.ts';

/** An angle this near to a strong resonance is at it. Rounding splits a double multiplier by about a hundredth of this. */
const RESONANT = 1e-6;
/** The angles 2π/1 … 2π/4, at which further terms of at most third order remain in the normal form. */
const STRONG_RESONANCES: readonly number[] = [0, Math.PI, (2 * Math.PI) / 3, Math.PI / 2];
/** The least error of a coefficient in scaled variables, for one whose terms all vanish. */
const LEAST_NOISE = 1e-14;

export function isStrongResonance(angle: number, tolerance: number): boolean {
  return STRONG_RESONANCES.some((resonance) => Math.abs(Math.abs(angle) - resonance) < tolerance);
}

/** exp(iθ) − 1, without cancellation. */
function lessOne(angle: number): Complex {
  return { re: -2 * Math.sin(angle / 2) ** 2, im: Math.sin(angle) };
}

/**
 * `lyapunov` is Re d, which is negative where what is born is stable within the centre manifold. `angle` is θ, and for
 * a flip exactly `Math.PI`. Nothing for a pair at a strong resonance.
 */
export function mapCoefficients(expansion: Expansion, angle: number): HopfCoefficients | undefined {
  const theta = Math.abs(angle);
  const tolerance = RESONANT + DERIVATIVE_SAFETY * expansion.system.derivativeError[0];
  const isFlip = theta === Math.PI;
  if (!isFlip && isStrongResonance(theta, tolerance)) return undefined;
  const found = isFlip
    ? cubicCoefficients(expansion, { re: -2, im: 0 }, { re: 0, im: 0 }, { re: -1 / 6, im: 0 })
    : cubicCoefficients(expansion, lessOne(theta), lessOne(2 * theta), {
        re: Math.cos(theta) / 2,
        im: -Math.sin(theta) / 2,
      });
  return { ...found, noise: found.noise + LEAST_NOISE };
}

/** Nothing where the coefficient is not defined. */
export function mapCriticality(expansion: Expansion, angle: number): Criticality | undefined {
  const found = mapCoefficients(expansion, angle);
  return found && criticalityOf(found.lyapunov, found.noise);
}
