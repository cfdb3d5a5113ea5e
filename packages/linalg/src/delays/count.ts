// The number of characteristic roots to the right of a line Re λ = c, by the argument principle:
//
//     count = n/2 − (the turning of det Δ from c to c + i∞)/π.
//
// Write det Δ = det(λ − A₀)·det(I − M), with M = Σ (λ − A₀)⁻¹·A_k·exp(−λ·τ_k). Where the loop gain, the spectral radius of
// the sum of the moduli of those terms, is below 1, the pivots of I − M stay in the right half plane, and the turning
// follows from the ends of a stretch. The gain does not oscillate, so a stiff model needs few such stretches. Only
// elsewhere is det Δ followed through every turn.
import { zeros } from '../allocate.ts';
import { logDifference } from '../band/winding.ts';
import { eigenvalues } from '../eigen.ts';
import type { Complex } from '../hessenberg-qr.ts';
import type { CharacteristicMatrix, Logarithm } from './characteristic.ts';
import { ComplexSystem } from './complex-system.ts';

/** Bounds that the gain is tried against. */
const GAINS: readonly number[] = [0.5, 0.9, 0.99, 0.999];
/** A gain g cannot peak above 1 within a stretch of this times √(1 − g) times the distance to its nearest pole. */
const STRETCH = 0.6;
/** The part of that distance after which a gain above 1 is looked at again. */
const LOOK_AGAIN = 0.25;
/** The longest step in `unit`s while det Δ is followed: a quarter of a turn of exp(−λτ). */
const LONGEST_STEP = 1.5;
/** The most that the slope of the logarithm may change, times the step. A root beside the step makes that 4 or more. */
const MOST_BEND = 1;
/** How far the logarithm may be from what the trapezoidal rule gives. A root that is passed unseen moves it by π. */
const MOST_MISS = 0.2;
/** Halvings of a step that reach rounding: a root lies on the line. */
const MOST_HALVINGS = 48;

export interface Count {
  /** With their multiplicities, and both of each pair. */
  readonly roots: number;
  /** Where det Δ was followed. */
  readonly samples: readonly Logarithm[];
}

interface Knot {
  readonly at: Complex;
  /** How long a stretch from here keeps the gain below 1; 0 if it is not below that here. */
  readonly reach: number;
  /** The argument of det(I − M), if so. */
  readonly argument: number;
}

/** Whether the spectral radius of a matrix without negative entries is below a bound: bound·I − matrix has positive pivots. */
function isRadiusBelow(matrix: Float64Array, n: number, bound: number): boolean {
  const a = zeros(n * n);
  for (let e = 0; e < n * n; e++) a[e] = (e % (n + 1) === 0 ? bound : 0) - matrix[e];
  for (let k = 0; k < n; k++) {
    if (!(a[k * n + k] > 0)) return false;
    for (let i = k + 1; i < n; i++) {
      const factor = a[i * n + k] / a[k * n + k];
      if (factor !== 0) for (let j = k + 1; j < n; j++) a[i * n + j] -= factor * a[k * n + j];
    }
  }
  return true;
}

export class RootCounter {
  /** The eigenvalues of A₀. */
  readonly poles: readonly Complex[] | undefined;
  private readonly matrix: CharacteristicMatrix;
  private readonly shifted: ComplexSystem;
  private readonly loop: ComplexSystem;

  constructor(matrix: CharacteristicMatrix) {
    this.matrix = matrix;
    this.poles = eigenvalues(matrix.present, matrix.n)?.values;
    this.shifted = new ComplexSystem(matrix.n);
    this.loop = new ComplexSystem(matrix.n);
  }

  /** Nothing if a root lies on the line, or if it takes more than `mostSamples`. No lag may be negative. */
  rightOf(line: number, mostSamples: number): Count | undefined {
    const { matrix, poles } = this;
    const knots = this.knotsOn(line, mostSamples);
    if (!poles || !knots) return undefined;
    const samples: Logarithm[] = [];
    const ofPoles = (from: Complex, to?: Complex): number =>
      poles.reduce((sum, { re, im }) => {
        const argument = (at?: Complex): Complex => ({
          re: 0,
          im: at ? Math.atan2(at.im - im, at.re - re) : Math.PI / 2,
        });
        return sum + logDifference(argument(to), argument(from)).im;
      }, 0);
    const last = knots[knots.length - 1];
    let turning = ofPoles(last.at) - last.argument;
    for (let k = 1; k < knots.length; k++) {
      const [from, to] = [knots[k - 1], knots[k]];
      if (isQuiet(from, to)) {
        turning += ofPoles(from.at, to.at) + to.argument - from.argument;
        continue;
      }
      if (samples.at(-1)?.at !== from.at) samples.push(matrix.logarithm(from.at));
      turning += this.follow(matrix.logarithm(to.at), samples, mostSamples, 0);
    }
    const roots = matrix.n / 2 - turning / Math.PI;
    return Math.abs(roots - Math.round(roots)) < MOST_MISS ? { roots: Math.round(roots), samples } : undefined;
  }

  /** From the real axis up to where the gain stays below 1 for good. */
  private knotsOn(line: number, mostSamples: number): Knot[] | undefined {
    const { n, unit } = this.matrix;
    const moduli = this.matrix.moduliAt(line);
    const knots = [this.knotAt({ re: line, im: 0 })];
    for (let samples = 0; samples < mostSamples; ) {
      const from = knots[knots.length - 1];
      if (from.reach > 0 && isRadiusBelow(moduli, n, Math.hypot(line, from.at.im))) return knots;
      const ahead = (step: number): Knot => this.knotAt({ re: line, im: from.at.im + step });
      let step = Math.max(from.reach || LOOK_AGAIN * this.distanceToPole(from.at), LONGEST_STEP * unit);
      let to = ahead(step);
      for (; from.reach > 0 && !isQuiet(from, to) && step > 2 * LONGEST_STEP * unit; to = ahead(step)) step /= 2;
      samples += isQuiet(from, to) ? 1 : step / (LONGEST_STEP * unit);
      knots.push(to);
    }
    return undefined;
  }

  private distanceToPole(at: Complex): number {
    return (this.poles ?? []).reduce(
      (least, { re, im }) => Math.min(least, Math.hypot(at.re - re, at.im - im)),
      Infinity,
    );
  }

  private knotAt(at: Complex): Knot {
    const { matrix, shifted, loop } = this;
    const { n, present } = matrix;
    const [gains, rows, re, im] = [zeros(n * n), zeros(n).fill(Math.hypot(at.re, at.im)), zeros(n), zeros(n)];
    matrix.inversions++;
    for (let e = 0; e < n * n; e++) {
      const identity = e % (n + 1) === 0 ? 1 : 0;
      shifted.re[e] = identity * at.re - present[e];
      shifted.im[e] = identity * at.im;
      loop.re[e] = identity;
      loop.im[e] = 0;
      rows[Math.floor(e / n)] += Math.abs(present[e]);
    }
    shifted.factor(rows);
    for (const { lag, matrix: term } of matrix.terms) {
      const [decay, cos, sin] = [Math.exp(-at.re * lag), Math.cos(at.im * lag), Math.sin(at.im * lag)];
      for (let j = 0; j < n; j++) {
        for (let i = 0; i < n; i++) re[i] = decay * term[i * n + j];
        if (re.every((entry) => entry === 0)) continue;
        shifted.solve(re, im.fill(0));
        for (let i = 0; i < n; i++) {
          gains[i * n + j] += Math.sqrt(re[i] ** 2 + im[i] ** 2);
          loop.re[i * n + j] -= re[i] * cos + im[i] * sin;
          loop.im[i * n + j] -= im[i] * cos - re[i] * sin;
        }
      }
    }
    const gain = GAINS.find((bound) => isRadiusBelow(gains, n, bound));
    if (gain === undefined) return { at, reach: 0, argument: Number.NaN };
    loop.factor();
    return { at, reach: STRETCH * Math.sqrt(1 - gain) * this.distanceToPole(at), argument: loop.logDeterminant().im };
  }

  /** The turning of det Δ from the last sample to `to`, which is added with those between. NaN if it cannot be told. */
  private follow(to: Logarithm, samples: Logarithm[], mostSamples: number, halvings: number): number {
    const from = samples[samples.length - 1];
    const step = to.at.im - from.at.im;
    const expected = {
      re: (-step * (from.slope.im + to.slope.im)) / 2,
      im: (step * (from.slope.re + to.slope.re)) / 2,
    };
    const miss = logDifference(to.log, { re: from.log.re + expected.re, im: from.log.im + expected.im });
    const bend = step * Math.hypot(to.slope.re - from.slope.re, to.slope.im - from.slope.im);
    if (
      step <= 1.01 * LONGEST_STEP * this.matrix.unit &&
      bend <= MOST_BEND &&
      Math.hypot(miss.re, miss.im) <= MOST_MISS
    ) {
      samples.push(to);
      return expected.im + miss.im;
    }
    if (halvings > MOST_HALVINGS || samples.length > mostSamples || !Number.isFinite(bend)) return Number.NaN;
    const middle = this.matrix.logarithm({ re: to.at.re, im: from.at.im + step / 2 });
    const first = this.follow(middle, samples, mostSamples, halvings + 1);
    return Number.isNaN(first) ? first : first + this.follow(to, samples, mostSamples, halvings + 1);
  }
}

/** Whether the gain stays below 1 between two knots. Each vouches for the half that is nearer to it, with room to spare. */
function isQuiet(from: Knot, to: Knot): boolean {
  return to.at.im - from.at.im <= 2 * Math.min(from.reach, to.reach);
}
