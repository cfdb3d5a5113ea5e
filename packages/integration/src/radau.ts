// Radau IIA of order 5: Hairer and Wanner, Solving Ordinary Differential Equations II, section IV.8. The stages'
// increments Z solve D·Z = h·f(z + Z). In the eigenvectors of D, Newton's system parts into a real and a complex one.
import type { Dynamics } from '@bautin/equations';
import { type Complex, type ComplexVector, eigenvalues, eigenvectors } from '@bautin/linalg';
import type { Allowance, Method } from './method.ts';
import type { Factors, StageMatrices } from './stage-matrices.ts';

const ROOT = Math.sqrt(6);
const TIMES = [(4 - ROOT) / 10, (4 + ROOT) / 10, 1];
const ERROR = [-(13 + 7 * ROOT) / 3, (7 * ROOT - 13) / 3, -1 / 3];
const MAX_ITERATIONS = 8;
/** Newton's method stops at this part of the allowed error. */
const CONVERGED = 0.03;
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
  private readonly increments: Float64Array[];
  private readonly residuals: Float64Array[];
  private readonly stage: Float64Array;
  private readonly slope: Float64Array;
  private readonly single: Float64Array;
  private readonly double: Float64Array;
  /** The times between which `increments` solve the stages; NaN if they do not. */
  private solvedFrom: number = Number.NaN;
  private solvedTo: number = Number.NaN;

  constructor(dynamics: Dynamics, allowance: Allowance, matrices: StageMatrices) {
    const n = dynamics.dimension;
    this.dynamics = dynamics;
    this.allowance = allowance;
    schemeModes ??= modesOfScheme();
    this.modes = schemeModes;
    this.matrices = matrices;
    this.increments = TIMES.map(() => new Float64Array(n));
    this.residuals = TIMES.map(() => new Float64Array(n));
    this.stage = dynamics.start.slice();
    this.slope = new Float64Array(n);
    this.single = new Float64Array(n);
    this.double = new Float64Array(2 * n);
  }

  attempt(z: Float64Array, f: Float64Array, next: Float64Array): number {
    const { dynamics, allowance, matrices, single, increments, modes } = this;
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
    for (let i = 0; i < n; i++)
      single[i] = f[i] + (ERROR[0] * increments[0][i] + ERROR[1] * increments[1][i] + ERROR[2] * increments[2][i]) / h;
    const atEnd = allowance.judge(real.solve(single), z, next, h);
    // A fast variable is right at the end of any step, so the cubic on the way there needs a check of its own.
    this.residualAt(z, next, PROBE, h, single);
    return Math.max(atEnd, allowance.judge(real.solve(single), z, next, h));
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
    const { increments, residuals, solvedFrom, solvedTo } = this;
    const ratio = h / (solvedTo - solvedFrom);
    const from = time === solvedTo ? 1 : 0;
    const serves = (time === solvedTo || time === solvedFrom) && ratio < LONGEST_PREDICTION;
    for (let k = 0; k < 3; k++) {
      const theta = from + TIMES[k] * ratio;
      if (serves) this.mix(basis(0, theta), basis(1, theta), basis(2, theta) - from, residuals[k]);
      else residuals[k].fill(0);
    }
    for (let k = 0; k < 3; k++) increments[k].set(residuals[k]);
    this.solvedFrom = this.solvedTo = Number.NaN;
  }

  /** The cubic's slope less f, at the part `theta` of the step. */
  private residualAt(z: Float64Array, next: Float64Array, theta: number, h: number, out: Float64Array): void {
    const { stage, slope } = this;
    for (let i = out.length; i < z.length; i++) stage[i] = next[i];
    if (theta < 1) stage[z.length - 1] = z[z.length - 1] + theta * h;
    this.interpolate(z, theta, stage);
    this.dynamics.rhs(stage, out);
    this.mix(basisSlope(0, theta), basisSlope(1, theta), basisSlope(2, theta), slope);
    for (let i = 0; i < out.length; i++) out[i] = slope[i] / h - out[i];
  }

  private solveStages(factors: Factors, z: Float64Array, next: Float64Array, h: number): boolean {
    const { increments, residuals, single, double, allowance } = this;
    const real = this.modes[0];
    const pair = this.modes[1];
    const n = single.length;
    for (let iteration = 0, previous = Infinity; iteration < MAX_ITERATIONS; iteration++) {
      for (let i = 0; i < n; i++) single[i] = double[i] = double[n + i] = 0;
      for (let k = 0; k < 3; k++) {
        this.residualAt(z, next, TIMES[k], h, residuals[k]);
        for (let i = 0; i < n; i++) {
          single[i] += real.left.re[k] * residuals[k][i];
          double[i] += pair.left.re[k] * residuals[k][i];
          double[n + i] -= pair.left.im[k] * residuals[k][i];
        }
      }
      factors.real.solve(single);
      factors.complex.solve(double);
      for (let k = 0; k < 3; k++) {
        for (let i = 0; i < n; i++) {
          residuals[k][i] =
            real.right.re[k] * single[i] + pair.right.re[k] * double[i] - pair.right.im[k] * double[n + i];
          increments[k][i] += residuals[k][i];
        }
      }
      for (let i = 0; i < n; i++) next[i] = z[i] + increments[2][i];
      for (let i = 0; i < n; i++)
        single[i] = Math.max(Math.abs(residuals[0][i]), Math.abs(residuals[1][i]), Math.abs(residuals[2][i]));
      const size = allowance.judge(single, z, next, h);
      const rate = size / previous;
      if (size <= CONVERGED || (iteration > 0 && rate < 1 && (size * rate) / (1 - rate) <= CONVERGED)) return true;
      if (!(rate < 1)) return false;
      previous = size;
    }
    return false;
  }
}
