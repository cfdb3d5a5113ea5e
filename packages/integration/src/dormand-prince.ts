// The explicit pair of orders 5 and 4 of Dormand and Prince (1980), with Shampine's dense output of order 4.
import type { Dynamics } from '@bautin/equations';
import type { Allowance, Method } from './method.ts';

const TIMES = [0, 1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1];
const COUPLING = [
  [],
  [1 / 5],
  [3 / 40, 9 / 40],
  [44 / 45, -56 / 15, 32 / 9],
  [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
  [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
  [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
].map((row) => Float64Array.from(row));
const ERROR = Float64Array.of(71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40);
/** The quartic term that is added to Hermite's cubic. */
const BULGE = Float64Array.of(
  -12715105075 / 11282082432,
  0,
  87487479700 / 32700410799,
  -10690763975 / 1880347072,
  701980252875 / 199316789632,
  -1453857185 / 822651844,
  69997945 / 29380423,
);

export class DormandPrince implements Method {
  readonly errorOrder: number = 5;
  stiffness: number = 0;
  private readonly dynamics: Dynamics;
  private readonly allowance: Allowance;
  private readonly rates: Float64Array[];
  private readonly stage: Float64Array;
  private readonly error: Float64Array;
  private h: number = 0;

  constructor(dynamics: Dynamics, allowance: Allowance) {
    this.dynamics = dynamics;
    this.allowance = allowance;
    this.rates = TIMES.map(() => new Float64Array(dynamics.dimension));
    this.stage = dynamics.start.slice();
    this.error = new Float64Array(dynamics.dimension);
  }

  attempt(z: Float64Array, f: Float64Array, next: Float64Array): number {
    const { rates, stage, error, dynamics } = this;
    const n = dynamics.dimension;
    const clock = z.length - 1;
    const h = next[clock] - z[clock];
    this.h = h;
    const k0 = rates[0];
    const k1 = rates[1];
    const k2 = rates[2];
    const k3 = rates[3];
    const k4 = rates[4];
    const k5 = rates[5];
    for (let i = 0; i < n; i++) k0[i] = f[i];
    for (let i = n; i < clock; i++) stage[i] = next[i];
    for (let s = 1; s < 7; s++) {
      const target = s < 6 ? stage : next;
      const row = COUPLING[s];
      for (let i = 0; i < n; i++) {
        // Written out, since a loop over so few terms costs more than they do.
        let sum = row[0] * k0[i];
        if (s > 1) sum += row[1] * k1[i];
        if (s > 2) sum += row[2] * k2[i];
        if (s > 3) sum += row[3] * k3[i];
        if (s > 4) sum += row[4] * k4[i];
        if (s > 5) sum += row[5] * k5[i];
        target[i] = z[i] + h * sum;
      }
      stage[clock] = s < 5 ? z[clock] + TIMES[s] * h : next[clock];
      dynamics.rhs(target, rates[s]);
    }
    // The last two stages are at one time, so they give the Jacobian's size in the direction of the error.
    for (let i = 0; i < n; i++) error[i] = h * (rates[6][i] - rates[5][i]);
    const response = this.allowance.judge(error, z, next, h);
    for (let i = 0; i < n; i++) error[i] = next[i] - stage[i];
    this.stiffness = response / this.allowance.judge(error, z, next, h) || 0;
    for (let i = 0; i < n; i++) error[i] = this.combined(ERROR, i);
    return this.allowance.judge(error, z, next, h);
  }

  interpolate(z: Float64Array, theta: number, out: Float64Array): void {
    const { rates, h } = this;
    for (let i = 0; i < this.dynamics.dimension; i++) {
      const change = this.combined(COUPLING[6], i);
      const early = h * rates[0][i] - change;
      const late = change - h * rates[6][i] - early;
      out[i] = z[i] + theta * (change + (1 - theta) * (early + theta * (late + (1 - theta) * this.combined(BULGE, i))));
    }
  }

  private combined(weights: Float64Array, i: number): number {
    let sum = 0;
    for (let s = 0; s < weights.length; s++) sum += weights[s] * this.rates[s][i];
    return this.h * sum;
  }
}
