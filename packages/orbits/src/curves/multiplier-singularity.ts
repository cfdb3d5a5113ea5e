// The equations that hold where a cycle has a multiplier on the unit circle.
import type { Spectrum } from '@bautin/continuation';
import { type Complex, dot, zeros } from '@bautin/linalg';
import type { CycleCurve } from '../cycles/cycle-curve.ts';
import { ClosedLinks } from '../floquet/closed-links.ts';
import type { Singularity } from './special-cycle.ts';

/**
 * The defect is about |w·v| · log μ / N, for the unit null vectors v and w on N knots, and has an error of 1e-16 whatever
 * that is. Where perturbations shrink by exp(K) and grow back, as along a canard or past a saddle, |w·v| ≈ exp(−K).
 * Below this overlap, differences of the defect have too few digits left.
 */
const LEAST_OVERLAP = 1e-5;
/** A multiplier whose logarithm exceeds this cannot be the critical one, and its changes would swamp those of that one. */
const FAR_OUTSIDE = 2;

/**
 * The linearised cycle at fixed parameters, closed up to the factor exp(i·angle), and bordered. The last unknowns of
 * the solution vanish where that factor is a multiplier. The gauge has taken the trivial one away.
 */
class FloquetProblem {
  private readonly curve: CycleCurve;
  private readonly closed: ClosedLinks;
  private readonly scratch: Float64Array;

  constructor(curve: CycleCurve, copies: 1 | 2, u: Float64Array, angle: number) {
    this.curve = curve;
    this.closed = new ClosedLinks(curve.mesh.n + 1, curve.mesh.intervals, copies);
    this.scratch = zeros(u.length);
    this.closed.findBorders(curve.linksAt(u, this.scratch), angle);
  }

  /** |w·v|. */
  get overlap(): number {
    const { chain, left, right } = this.closed;
    const [{ n }, [w]] = [chain, left];
    return Math.hypot(...right.map((v) => dot(v.subarray(n), w) + dot(v.subarray(0, n), w.subarray(-n))));
  }

  defect(u: Float64Array, angle: number): number[] {
    return [...this.closed.solve(this.curve.linksAt(u, this.scratch), angle).subarray(-this.closed.copies)];
  }
}

/** log μ − i·angle for each multiplier μ, the least first. */
export function missesOf(spectrum: Spectrum | undefined, angle: number): Complex[] {
  return (spectrum?.modes ?? [])
    .map(({ re, im }) => ({ re, im: Math.atan2(Math.sin(im - angle), Math.cos(im - angle)) }))
    .sort((a, b) => Math.hypot(a.re, a.im) - Math.hypot(b.re, b.im));
}

/**
 * Π (1 − μ·exp(−i·angle)) over the multipliers that are not far outside the unit circle. It costs a periodic Schur
 * decomposition, whose error in μ does not grow with the perturbations along the cycle.
 */
function spectralSingularity(curve: CycleCurve, u: Float64Array, fixed?: number): Singularity | undefined {
  const scratch = zeros(u.length);
  const outer = curve.spectrumAt(u, scratch)?.modes.filter(({ re }) => re > FAR_OUTSIDE).length;
  if (outer === undefined) return undefined;
  return (at, own) => {
    const modes = curve.spectrumAt(at, scratch)?.modes;
    let [re, im] = [modes ? 1 : Number.NaN, 0];
    for (const mode of modes?.slice(outer) ?? []) {
      const turn = mode.im - (fixed ?? own);
      const [a, b] = [1 - Math.exp(mode.re) * Math.cos(turn), -Math.exp(mode.re) * Math.sin(turn)];
      [re, im] = [re * a - im * b, re * b + im * a];
    }
    return fixed === undefined ? [re, im] : [re];
  };
}

/** A multiplier exp(i·angle): at the `fixed` angle 0 or π, or else at any. */
export function multiplierSingularity(curve: CycleCurve, u: Float64Array, angle: number, fixed?: number): Singularity {
  const problem = new FloquetProblem(curve, fixed === undefined ? 2 : 1, u, fixed ?? angle);
  const direct = problem.overlap > LEAST_OVERLAP ? undefined : spectralSingularity(curve, u, fixed);
  return direct ?? ((at, own) => problem.defect(at, fixed ?? own));
}
