// What makes a cycle special, as one or two numbers that are 0 where it is.
import { Chain, type Complex, genericVector, toUnitLength, zeros } from '@bautin/linalg';
import type { CycleCurve } from '../cycles/cycle-curve.ts';
import { saddleNear, standstill } from '../cycles/infinite-period.ts';

/** Set up at one cycle, and good near it. `angle` is the further unknown of a torus curve. NaN where it is not defined. */
export type Singularity = (u: Float64Array, angle: number) => number[];

/** Multiplies each knot's pair (real parts, imaginary parts) by i. */
function timesI(v: Float64Array, size: number): Float64Array {
  return v.map((_, e) => (e % (2 * size) < size ? -v[e + size] : v[e - size]));
}

/**
 * The linearised cycle at fixed parameters, closed up to the factor exp(i·angle), and bordered. The last unknowns of
 * the solution vanish where that factor is a multiplier. The gauge has taken the trivial one away.
 */
class TwistedChain {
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
    this.useBorders(...[0, 1].map((seed) => genericVector(intervals * this.chain.n, 1000 * seed)));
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

/** A multiplier exp(i·angle): at the `fixed` angle 0 or π, or else at any. */
export function multiplierSingularity(curve: CycleCurve, u: Float64Array, angle: number, fixed?: number): Singularity {
  const twisted = new TwistedChain(curve, fixed === undefined ? 2 : 1, u, fixed ?? angle);
  return (at, own) => twisted.defect(at, fixed ?? own);
}

/** The cycle that stands for a loop passes the saddle at about exp(−this) of its extent. */
const DEPTH = 20;
/** How fast the period is steered toward that depth, per scale of the parameters. */
const STEERING = 8;

export interface SaddleOfLoop {
  readonly z: Float64Array;
  /** The eigenvalues nearest to the imaginary axis on either side. */
  readonly unstable: Complex;
  readonly stable: Complex;
}

export function leadingModes(modes: readonly Complex[]): Omit<SaddleOfLoop, 'z'> {
  const [unstable, stable] = [1, -1].map((side) => modes.find(({ re, im }) => re * side > 0 && im >= 0) as Complex);
  return { unstable, stable };
}

/** The saddle of the cycle `u`: near `guess`, or else near where the cycle is slowest. */
export function saddleOfLoop(curve: CycleCurve, u: Float64Array, guess?: Float64Array): SaddleOfLoop | undefined {
  const { n, periodAt } = curve.mesh;
  const from = guess ? Float64Array.of(...guess.subarray(0, n), ...u.subarray(periodAt + 1)) : standstill(curve, u, 1);
  const saddle = from && saddleNear(curve, from, Infinity);
  return saddle && { z: saddle.z, ...leadingModes(saddle.modes) };
}

/**
 * A period in proportion to the time that the saddle takes to draw an orbit in and let it go. That time is taken as
 * linear along `heading`, the way the parameters go, because across it the saddle may vanish within a hair.
 */
export function loopSingularity(curve: CycleCurve, u: Float64Array, heading?: readonly [number, number]): Singularity {
  const { periodAt, n } = curve.mesh;
  const logPassage = (saddle?: SaddleOfLoop): number =>
    saddle ? Math.log(1 / saddle.unstable.re - 1 / saddle.stable.re) : Number.NaN;
  const saddle = saddleOfLoop(curve, u);
  const [p, q] = (heading ?? [0, 0]).map((part, k) => part * curve.scales[n + k]);
  const moved = u.with(-2, u[periodAt + 1] + 1e-6 * p).with(-1, u[periodAt + 2] + 1e-6 * q);
  const slope = (logPassage(saddleOfLoop(curve, moved, saddle?.z)) - logPassage(saddle)) / 1e-6 || 0;
  const wanted = heading ? Math.log(DEPTH) + logPassage(saddle) - u[periodAt] : 0;
  const origin = u.slice(periodAt);
  const steered = slope + STEERING * Math.max(-0.5, Math.min(0.5, wanted)) * (1 + Math.abs(slope) / 10);
  return (at) => {
    const way = [p, q].reduce(
      (sum, part, k) => sum + (part * (at[periodAt + 1 + k] - origin[1 + k])) / curve.scales[n + k] ** 2,
      0,
    );
    return [at[periodAt] - origin[0] - steered * way];
  };
}
