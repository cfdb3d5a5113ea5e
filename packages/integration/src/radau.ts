// Radau IIA of order 5: Hairer and Wanner, Solving Ordinary Differential Equations II, section IV.8. The stages'
// increments Z solve D·Z = h·f(z + Z). In the eigenvectors of D, Newton's system parts into a real and a complex one.
import type { Dynamics } from '@bautin/equations';
import { type Complex, type ComplexVector, EPSILON, eigenvalues, eigenvectors } from '@bautin/linalg';
import type { Allowance, Method } from './method.ts';
import type { Factors, StageMatrices } from './stage-matrices.ts';

const ROOT = Math.sqrt(6);
const TIMES = [(4 - ROOT) / 10, (4 + ROOT) / 10, 1];
const ERROR = [-(13 + 7 * ROOT) / 3, (7 * ROOT - 13) / 3, -1 / 3];
const MAX_ITERATIONS = 8;
/** Newton's method stops at this part of the allowed error. */
const CONVERGED = 0.03;
/** The rate of convergence is carried to the next step as this power of itself, as in Hairer and Wanner's RADAU5. */
const FORGETTING = 0.8;
/** The part of a step at which its cubic is furthest from the solution. */
const PROBE = 0.85;
/** Beyond this many of its own lengths, a cubic magnifies its errors too much to predict a step. */
const LONGEST_PREDICTION = 2.5;

/** For each stage, the coefficients of θ, θ² and θ³ in the cubic that is 0 at the start and 1 at that stage only. */
const CUBICS = Float64Array.from(
  TIMES.flatMap((own, l) => {
    const [a, b] = TIMES.filter((_, k) => k !== l);
    return [a * b, -a - b, 1].map((coefficient) => coefficient / (own * (own - a) * (own - b)));
  }),
);

function basis(l: number, theta: number): number {
  return theta * (CUBICS[3 * l] + theta * (CUBICS[3 * l + 1] + theta * CUBICS[3 * l + 2]));
}

function basisSlope(l: number, theta: number): number {
  return CUBICS[3 * l] + theta * (2 * CUBICS[3 * l + 1] + 3 * theta * CUBICS[3 * l + 2]);
}

const SLOPES = Float64Array.from(TIMES.flatMap((theta) => TIMES.map((_, l) => basisSlope(l, theta))));

/** An eigenvalue of D with its vectors, such that the modes' right·leftᴴ have real parts that add up to I. */
interface Mode {
  readonly value: Complex;
  readonly right: ComplexVector;
  readonly left: ComplexVector;
}

function modesOfScheme(): Mode[] {
  const values = (eigenvalues(SLOPES, 3)?.values ?? []).filter(({ im }) => im >= 0);
  return values.map((value) => {
    const { right, left } = eigenvectors(SLOPES, 3, value);
    let [re, im] = [0, 0];
    for (let k = 0; k < 3; k++) {
      re += left.re[k] * right.re[k] + left.im[k] * right.im[k];
      im += left.re[k] * right.im[k] - left.im[k] * right.re[k];
    }
    const factor = (value.im ? 2 : 1) / (re * re + im * im);
    const scaled = {
      re: left.re.map((x, k) => factor * (re * x - im * left.im[k])),
      im: left.re.map((x, k) => factor * (im * x + re * left.im[k])),
    };
    return { value, right, left: scaled };
  });
}

let schemeModes: Mode[] | undefined;

export class Radau implements Method {
  readonly errorOrder: number = 4;
  stiffness: number = 0;
  private readonly dynamics: Dynamics;
  private readonly allowance: Allowance;
  /** The real mode, then the complex one. */
  private readonly modes: Mode[];
  private readonly matrices: StageMatrices;
  private increments: Float64Array[];
  private guesses: Float64Array[];
  private readonly stage: Float64Array;
  private readonly slope: Float64Array;
  private readonly single: Float64Array;
  private readonly double: Float64Array;
  /** The times between which `increments` solve the stages; NaN if they do not. */
  private solvedFrom: number = Number.NaN;
  private solvedTo: number = Number.NaN;
  /** The factor by which an iteration of Newton's method shrinks the correction. */
  private rate: number = 1;

  constructor(dynamics: Dynamics, allowance: Allowance, matrices: StageMatrices) {
    const n = dynamics.dimension;
    this.dynamics = dynamics;
    this.allowance = allowance;
    schemeModes ??= modesOfScheme();
    this.modes = schemeModes;
    this.matrices = matrices;
    this.increments = TIMES.map(() => new Float64Array(n));
    this.guesses = TIMES.map(() => new Float64Array(n));
    this.stage = dynamics.start.slice();
    this.slope = new Float64Array(n);
    this.single = new Float64Array(n);
    this.double = new Float64Array(2 * n);
  }

  attempt(z: Float64Array, f: Float64Array, next: Float64Array): number {
    const { dynamics, allowance, matrices, single, modes } = this;
    const n = dynamics.dimension;
    const h = next[z.length - 1] - z[z.length - 1];
    matrices.update(z);
    allowance.measureNoise(z, matrices);
    this.stiffness = Math.abs(h) * matrices.fastestRate();
    const pair = modes[1].value;
    const factors = matrices.factor(modes[0].value.re / h, { re: pair.re / h, im: pair.im / h }, allowance.peaks);
    this.predict(z[z.length - 1], h);
    if (!factors || !this.solveStages(factors, z, next, h)) return Number.NaN;
    const { real } = factors;
    this.solvedFrom = z[z.length - 1];
    this.solvedTo = next[z.length - 1];
    this.mix(ERROR[0] / h, ERROR[1] / h, ERROR[2] / h, single);
    for (let i = 0; i < n; i++) single[i] += f[i];
    const atEnd = allowance.judge(real.solve(single));
    // A fast variable is right at the end of any step, so the cubic on the way there needs a check of its own.
    this.residualAt(z, PROBE, h, single);
    return Math.max(atEnd, allowance.judge(real.solve(single)));
  }

  interpolate(z: Float64Array, theta: number, out: Float64Array): void {
    this.mix(basis(0, theta), basis(1, theta), basis(2, theta), out);
    for (let i = 0; i < this.single.length; i++) out[i] += z[i];
  }

  /** Writes a combination of the three increments. */
  private mix(a: number, b: number, c: number, out: Float64Array): void {
    const first = this.increments[0];
    const second = this.increments[1];
    const third = this.increments[2];
    for (let i = 0; i < first.length; i++) out[i] = a * first[i] + b * second[i] + c * third[i];
  }

  /** Starts the stages on the last cubic, if that ends or begins here and is not much shorter; else at 0. */
  private predict(time: number, h: number): void {
    const { increments, guesses, solvedFrom, solvedTo } = this;
    const ratio = h / (solvedTo - solvedFrom);
    const from = time === solvedTo ? 1 : 0;
    const serves = (time === solvedTo || time === solvedFrom) && ratio < LONGEST_PREDICTION;
    for (let k = 0; k < 3; k++) {
      const theta = from + TIMES[k] * ratio;
      if (serves) this.mix(basis(0, theta), basis(1, theta), basis(2, theta) - from, guesses[k]);
      else guesses[k].fill(0);
    }
    this.increments = guesses;
    this.guesses = increments;
    this.solvedFrom = this.solvedTo = Number.NaN;
  }

  /** The cubic's slope less f, at the part `theta` of the step. */
  private residualAt(z: Float64Array, theta: number, h: number, out: Float64Array): void {
    const { stage, slope } = this;
    stage[z.length - 1] = z[z.length - 1] + theta * h;
    this.interpolate(z, theta, stage);
    this.dynamics.rhs(stage, out);
    this.mix(basisSlope(0, theta) / h, basisSlope(1, theta) / h, basisSlope(2, theta) / h, slope);
    for (let i = 0; i < out.length; i++) out[i] = slope[i] - out[i];
  }

  /** Writes D·Z/h − f, in the modes of D: the real one to `single`, and the complex one to `double`. */
  private stageResiduals(z: Float64Array, end: number, h: number): void {
    const { increments, stage, slope, single, double, modes } = this;
    const n = single.length;
    const first = increments[0];
    const second = increments[1];
    const third = increments[2];
    for (let i = 0; i < n; i++) single[i] = double[i] = double[n + i] = 0;
    for (let k = 0; k < 3; k++) {
      const own = increments[k];
      for (let i = 0; i < n; i++) stage[i] = z[i] + own[i];
      stage[z.length - 1] = k < 2 ? z[z.length - 1] + TIMES[k] * h : end;
      this.dynamics.rhs(stage, slope);
      const a = SLOPES[3 * k] / h;
      const b = SLOPES[3 * k + 1] / h;
      const c = SLOPES[3 * k + 2] / h;
      const real = modes[0].left.re[k];
      const re = modes[1].left.re[k];
      const im = modes[1].left.im[k];
      for (let i = 0; i < n; i++) {
        const residual = a * first[i] + b * second[i] + c * third[i] - slope[i];
        single[i] += real * residual;
        double[i] += re * residual;
        double[n + i] -= im * residual;
      }
    }
  }

  /** Adds the corrections in the modes to the stages, and writes the largest in each variable to `slope`. */
  private correct(): void {
    const { increments, slope, single, double, modes } = this;
    const n = single.length;
    for (let k = 0; k < 3; k++) {
      const own = increments[k];
      const real = modes[0].right.re[k];
      const re = modes[1].right.re[k];
      const im = modes[1].right.im[k];
      for (let i = 0; i < n; i++) {
        const correction = real * single[i] + re * double[i] - im * double[n + i];
        own[i] += correction;
        slope[i] = Math.max(k > 0 ? slope[i] : 0, Math.abs(correction));
      }
    }
  }

  private solveStages(factors: Factors, z: Float64Array, next: Float64Array, h: number): boolean {
    const { single, double, allowance } = this;
    const third = this.increments[2];
    for (let i = single.length; i < z.length; i++) this.stage[i] = next[i];
    // Until this step has shown its own rate, it is taken to be somewhat worse than the last one's.
    this.rate = Math.max(this.rate, EPSILON) ** FORGETTING;
    for (let iteration = 0, previous = 0; iteration < MAX_ITERATIONS; iteration++) {
      this.stageResiduals(z, next[z.length - 1], h);
      factors.real.solve(single);
      factors.complex.solve(double);
      this.correct();
      for (let i = 0; i < third.length; i++) next[i] = z[i] + third[i];
      allowance.weigh(z, next, h);
      const size = allowance.judge(this.slope);
      if (iteration > 0) this.rate = size < previous ? size / previous : 1;
      if (size <= CONVERGED || size * this.rate <= CONVERGED * (1 - this.rate)) return true;
      if (!Number.isFinite(size) || (iteration > 0 && this.rate === 1)) break;
      previous = size;
    }
    this.rate = 1;
    return false;
  }
}
