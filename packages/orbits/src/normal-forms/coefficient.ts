// The cubic coefficient of a doubling or a torus point of cycles, with the error that decides whether it has a sign.
import { isStrongResonance } from '@bautin/bifurcations';
import type { Spectrum } from '@bautin/continuation';
import { areAdjointsPractical } from '../adjoint/linearised.ts';
import { missesOf } from '../curves/multiplier-singularity.ts';
import type { Cycle } from '../cycles/cycle-curve.ts';
import { sweepsCostBeside } from '../solvers/choice.ts';
import { cubicOf } from './cubic.ts';
import { PeriodicExpansion } from './periodic-expansion.ts';

export interface CycleCoefficient {
  /** Negative where what is born is stable within the centre manifold. */
  readonly lyapunov: number;
  readonly noise: number;
}

/** Each relative error of what the coefficient is made from counts this many times. */
const SAFETY = 10;
/**
 * The first mesh decides alone only if the coefficient is this many times clear of its noise, and of this part of its
 * terms. Its defects are those of v, and k turns twice as fast, which at order 9 is 2⁹ times the error.
 */
const CLEAR = { noises: 100, part: 1e-3 };
/** Otherwise each interval is cut in two, up to this many pieces, and the last change is an error too. */
const MOST_CUTS = 4;
/** A defect above this, over the number of cuts, comes of perturbations that grow and shrink too much, as along a canard. */
const HOPELESS = 0.5;
/** With a noise above this part of its terms, a coefficient without a sign is not known to be small. */
const SMALL = 1e-3;
/** A torus point this near in angle to a strong resonance is at it. Those are located a hundred times more finely. */
const RESONANT = 1e-5;
/** Full matrices for more variables than this would cost more than the rest of a branch that is solved by sweeps. */
const MOST_BESIDE_SWEEPS = 40;

/** The least distance, up to 1, of a multiplier from a factor at which the equation for v, h or k would be singular. */
function gapOf(spectrum: Spectrum, angle: number): number {
  const misses = [missesOf(spectrum, angle)[1], missesOf(spectrum, 0)[0], missesOf(spectrum, 2 * angle)[0]];
  return Math.min(1, ...misses.map((miss) => (miss ? Math.hypot(miss.re, miss.im) : 1)));
}

function isPractical({ curve, mesh }: Cycle): boolean {
  // The expansion is that of an ordinary differential equation.
  if (curve.family.system.delays) return false;
  const isSwept = mesh.n > MOST_BESIDE_SWEEPS && sweepsCostBeside(curve.family.system, mesh.n) !== undefined;
  return !isSwept && areAdjointsPractical(mesh);
}

/** The angle of the pair of multipliers that is nearest to the unit circle; 0 if there is none. */
export function torusAngleOf({ spectrum }: Cycle): number {
  const pairs = (spectrum?.modes ?? []).filter(({ im }) => im > 0 && im < Math.PI);
  return pairs.sort((a, b) => Math.abs(a.re) - Math.abs(b.re))[0]?.im ?? 0;
}

/**
 * At a cycle with the unknowns `u` and the multiplier exp(i·angle); for a doubling the angle is exactly `Math.PI`.
 * Nothing at a strong resonance or a pole, where the error hides it, and where it would cost too much.
 */
export function cycleCoefficient(cycle: Cycle, u: Float64Array, angle: number): CycleCoefficient | undefined {
  const { spectrum, curve } = cycle;
  const { system, tolerance } = curve.family;
  if (!spectrum || !isPractical(cycle)) return undefined;
  if (angle !== Math.PI && isStrongResonance(angle, RESONANT + SAFETY * spectrum.noise[0])) return undefined;
  const gap = gapOf(spectrum, angle);
  // No finer cutting lessens the errors of the cycle itself and of the model's derivatives.
  const given = tolerance / SAFETY + system.derivativeError[2];
  for (let cuts = 1, last = Number.NaN; ; cuts *= 2) {
    const { value, size, defect, roughness } = cubicOf(new PeriodicExpansion(cycle, u, cuts), angle);
    const own = (SAFETY * size * (given + defect + (cuts > 1 ? roughness() : 0))) / gap;
    if (!Number.isFinite(value + own) || cuts * defect > HOPELESS) return undefined;
    if (cuts === 1) {
      if (Math.abs(value) >= CLEAR.noises * own + CLEAR.part * size) return { lyapunov: value, noise: own };
    } else {
      const change = Math.abs(value - last);
      const noise = own + 2 * change;
      if (Math.abs(value) > noise) return { lyapunov: value, noise };
      if (cuts === MOST_CUTS || change <= given * size)
        return noise <= SMALL * size ? { lyapunov: value, noise } : undefined;
    }
    last = value;
  }
}
