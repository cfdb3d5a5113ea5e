// The equations that hold where a cycle has a multiplier on the unit circle.
import type { Spectrum } from '@bautin/continuation';
import { Chain, type Complex, dot, genericVector, toUnitLength, zeros } from '@bautin/linalg';
import type { CycleCurve } from '../cycles/cycle-curve.ts';
import type { Singularity } from './special-cycle-curve.ts';

/** Any two seeds that give unrelated vectors, for the first right and left borders. */
const BORDER_SEEDS = [0, 1000];

/**
 * The defect is about |w·v| · log μ / N, for the unit null vectors v and w on N knots, and has an error of 1e-16 whatever
 * that is. Where perturbations shrink by exp(K) and grow back, as along a canard or past a saddle, |w·v| ≈ exp(−K).
 * Below this overlap, differences of the defect have too few digits left.
 */
const LEAST_OVERLAP = 1e-5;
/** A multiplier whose logarithm exceeds this cannot be the critical one, and its changes would swamp those of that one. */
const FAR_OUTSIDE = 2;

/** Multiplies each knot's pair (real parts, imaginary parts) by i. */
function timesI(v: Float64Array, size: number): Float64Array {
  return v.map((_, e) => (e % (2 * size) < size ? -v[e + size] : v[e - size]));
}

/**
 * The linearised cycle at fixed parameters, closed up to the factor exp(i·angle), and bordered. The last unknowns of
 * the solution vanish where that factor is a multiplier. The gauge has taken the trivial one away.
 */
class FloquetProblem {
  private readonly curve: CycleCurve;
  /** 2 if the factor is complex. */
  private readonly copies: 1 | 2;
  private readonly size: number;
  private readonly chain: Chain;
  private readonly scratch: Float64Array;
  private left: Float64Array[] = [];
  private right: Float64Array[] = [];

  constructor(curve: CycleCurve, copies: 1 | 2, u: Float64Array, angle: number) {
    const { n, intervals } = curve.mesh;
    this.curve = curve;
    this.copies = copies;
    this.size = n + 1;
    this.chain = new Chain(copies * this.size, copies, intervals);
    this.scratch = zeros(u.length);
    // Near a singular matrix, any borders give its null vectors. Those are the best borders.
    this.useBorders(...BORDER_SEEDS.map((seed) => genericVector(intervals * this.chain.n, seed)));
    const source = curve.linksAt(u, this.scratch);
    const [right, reversed] = [false, true].map((transposed) =>
      this.solve(source, angle, transposed).slice(0, -copies),
    );
    const knots = this.chain.n;
    this.useBorders(
      right,
      reversed.map((_, e) => reversed[(intervals - 1 - Math.floor(e / knots)) * knots + (e % knots)]),
    );
  }

  /** |w·v|. Row j of the chain is the equation for knot j + 1. */
  get overlap(): number {
    const { n } = this.chain;
    const [w] = this.left;
    return Math.hypot(...this.right.map((v) => dot(v.subarray(n), w) + dot(v.subarray(0, n), w.subarray(-n))));
  }

  defect(u: Float64Array, angle: number): number[] {
    return [...this.solve(this.curve.linksAt(u, this.scratch), angle, false).subarray(-this.copies)];
  }

  private useBorders(...vectors: Float64Array[]): void {
    [this.right, this.left] = vectors.map((vector) => {
      const unit = toUnitLength(vector);
      return this.copies === 1 ? [unit] : [unit, timesI(unit, this.size)];
    });
  }

  /** The transposed system is the chain of the transposed links, in reverse. */
  private solve(source: Chain | undefined, angle: number, transposed: boolean): Float64Array {
    const { chain, size, copies } = this;
    const { n, length, links, borders } = chain;
    const x = zeros(length * n + copies);
    if (!source) return x.fill(Number.NaN);
    const width = size + source.k;
    for (let j = 0; j < length; j++) {
      const own = transposed ? length - 1 - j : j;
      const [cosine, sine] = own === length - 1 ? [Math.cos(angle), Math.sin(angle)] : [1, 0];
      for (let row = 0; row < n; row++) {
        for (let column = 0; column < n; column++) {
          const r = transposed ? column : row;
          const c = transposed ? row : column;
          const turn = r < size === c < size ? cosine : r < size ? sine : -sine;
          links[(j * n + row) * (n + copies) + column] =
            turn * source.links[(own * size + (r % size)) * width + (c % size)];
        }
        for (let b = 0; b < copies; b++) {
          links[(j * n + row) * (n + copies) + n + b] = this.left[b][j * n + row];
          borders[(j * copies + b) * n + row] = this.right[b][j * n + row];
        }
      }
    }
    x[length * n] = 1;
    if (chain.factor()) chain.solve(x);
    else x.fill(Number.NaN);
    return x;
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
