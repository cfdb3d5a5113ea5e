// The explicit pair of orders 5 and 4 of Dormand and Prince (1980), with Shampine's dense output of order 4.
// The tableau is written out: a loop over so few terms costs more than they do.
import type { Dynamics } from '@bautin/equations';
import { allFinite } from '@bautin/linalg';
import type { Allowance, Method } from './method.ts';

export class DormandPrince implements Method {
  readonly errorOrder: number = 5;
  readonly lastRate: Float64Array;
  stiffness: number = 0;
  private readonly dynamics: Dynamics;
  private readonly allowance: Allowance;
  /** At the first six stages. The seventh is `lastRate`. */
  private readonly rates: Float64Array[];
  private readonly stage: Float64Array;
  /** Of the last step, which a caller may change in `next`. */
  private readonly change: Float64Array;
  private h: number = 0;

  constructor(dynamics: Dynamics, allowance: Allowance) {
    const vector = (): Float64Array => new Float64Array(dynamics.dimension);
    this.dynamics = dynamics;
    this.allowance = allowance;
    this.rates = Array.from({ length: 6 }, vector);
    this.lastRate = vector();
    this.change = vector();
    this.stage = dynamics.start.slice();
  }

  attempt(z: Float64Array, f: Float64Array, next: Float64Array): number {
    const { rates, stage, change, dynamics } = this;
    const n = dynamics.dimension;
    const clock = z.length - 1;
    const h = next[clock] - z[clock];
    this.h = h;
    const k1 = rates[0];
    const k2 = rates[1];
    const k3 = rates[2];
    const k4 = rates[3];
    const k5 = rates[4];
    const k6 = rates[5];
    for (let i = n; i < clock; i++) stage[i] = next[i];

    for (let i = 0; i < n; i++) {
      k1[i] = f[i];
      stage[i] = z[i] + h * ((1 / 5) * k1[i]);
    }
    stage[clock] = z[clock] + (1 / 5) * h;
    dynamics.rhs(stage, k2);

    for (let i = 0; i < n; i++) stage[i] = z[i] + h * ((3 / 40) * k1[i] + (9 / 40) * k2[i]);
    stage[clock] = z[clock] + (3 / 10) * h;
    dynamics.rhs(stage, k3);

    for (let i = 0; i < n; i++) stage[i] = z[i] + h * ((44 / 45) * k1[i] - (56 / 15) * k2[i] + (32 / 9) * k3[i]);
    stage[clock] = z[clock] + (4 / 5) * h;
    dynamics.rhs(stage, k4);

    for (let i = 0; i < n; i++) {
      const early = (19372 / 6561) * k1[i] - (25360 / 2187) * k2[i];
      stage[i] = z[i] + h * (early + (64448 / 6561) * k3[i] - (212 / 729) * k4[i]);
    }
    stage[clock] = z[clock] + (8 / 9) * h;
    dynamics.rhs(stage, k5);

    for (let i = 0; i < n; i++) {
      const early = (9017 / 3168) * k1[i] - (355 / 33) * k2[i] + (46732 / 5247) * k3[i];
      stage[i] = z[i] + h * (early + (49 / 176) * k4[i] - (5103 / 18656) * k5[i]);
    }
    stage[clock] = next[clock];
    dynamics.rhs(stage, k6);

    for (let i = 0; i < n; i++) {
      const early = (35 / 384) * k1[i] + (500 / 1113) * k3[i] + (125 / 192) * k4[i];
      change[i] = h * (early - (2187 / 6784) * k5[i] + (11 / 84) * k6[i]);
      next[i] = z[i] + change[i];
    }
    dynamics.rhs(next, this.lastRate);
    this.allowance.weigh(z, next, h);
    return this.judge(next);
  }

  interpolate(z: Float64Array, theta: number, out: Float64Array): void {
    const { rates, change, lastRate, h } = this;
    for (let i = 0; i < change.length; i++) {
      const early = h * rates[0][i] - change[i];
      const late = change[i] - h * lastRate[i] - early;
      // The quartic term that is added to Hermite's cubic.
      const bulge =
        (-12715105075 / 11282082432) * rates[0][i] +
        (87487479700 / 32700410799) * rates[2][i] -
        (10690763975 / 1880347072) * rates[3][i] +
        (701980252875 / 199316789632) * rates[4][i] -
        (1453857185 / 822651844) * rates[5][i] +
        (69997945 / 29380423) * lastRate[i];
      out[i] = z[i] + theta * (change[i] + (1 - theta) * (early + theta * (late + (1 - theta) * h * bulge)));
    }
  }

  /** Gives the error of the step, and sets `stiffness`. */
  private judge(next: Float64Array): number {
    const { rates, stage, lastRate } = this;
    const { weights } = this.allowance;
    const k1 = rates[0];
    const k3 = rates[2];
    const k4 = rates[3];
    const k5 = rates[4];
    const k6 = rates[5];
    const length = Math.abs(this.h);
    let error = 0;
    let response = 0;
    let distance = 0;
    for (let i = 0; i < weights.length; i++) {
      const early = (71 / 57600) * k1[i] - (71 / 16695) * k3[i] + (71 / 1920) * k4[i];
      const slope = early - (17253 / 339200) * k5[i] + (22 / 525) * k6[i] - (1 / 40) * lastRate[i];
      error = Math.max(error, length * Math.abs(slope) * weights[i]);
      // The last two stages are at one time, so they give the Jacobian's size in the direction of the error.
      response = Math.max(response, length * Math.abs(lastRate[i] - k6[i]) * weights[i]);
      distance = Math.max(distance, Math.abs(next[i] - stage[i]) * weights[i]);
    }
    this.stiffness = response / distance || 0;
    // The second stage has no weight, but one outside the model's domain fails the step.
    return allFinite(rates[1]) ? error : Number.NaN;
  }
}
