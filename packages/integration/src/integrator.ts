import type { Dynamics } from '@bautin/equations';
import { allFinite, EPSILON, maxAbs } from '@bautin/linalg';
import { DormandPrince } from './dormand-prince.ts';
import { Allowance, type Method } from './method.ts';
import { Radau } from './radau.ts';
import { type StageMatrices, stageMatricesOf } from './stage-matrices.ts';

/** Step × rate above which the explicit method is held back by stiffness, and below which the implicit one is wasted. */
const STIFF = 1;
const NOT_STIFF = 0.3;
/** The lead in votes, one a step, at which the method changes. */
const VOTES = 15;
const NOISE_INTERVAL = 100;

export interface Counts {
  steps: number;
  rejectedSteps: number;
  stiffSteps: number;
}

/** Adaptive steps by whichever method suits. After a step, the solution is known anywhere within it. */
export class Integrator {
  readonly counts: Counts = { steps: 0, rejectedSteps: 0, stiffSteps: 0 };
  /** Where the last step ended, and where it began. A caller that changes `z` must call `restart`. */
  z: Float64Array;
  previous: Float64Array;
  private readonly dynamics: Dynamics;
  private readonly allowance: Allowance;
  private readonly f: Float64Array;
  private readonly explicit: Method;
  private implicit: Method | undefined;
  private method: Method;
  private votes: number = 0;
  private step: number;
  private lastStep: number = 0;
  private readonly span: number;
  /** Only for a model small enough for the implicit method. */
  private readonly matrices: StageMatrices | undefined;

  /** `span` is the duration of the whole run. */
  constructor(dynamics: Dynamics, z: Float64Array, span: number, tolerance: number) {
    this.dynamics = dynamics;
    this.z = z.slice();
    this.previous = z.slice();
    this.allowance = new Allowance(dynamics, tolerance);
    this.f = new Float64Array(dynamics.dimension);
    this.matrices = stageMatricesOf(dynamics);
    this.explicit = new DormandPrince(dynamics, this.allowance);
    this.method = this.explicit;
    this.span = Math.abs(span);
    this.step = 1e-6 * this.span;
  }

  get time(): number {
    return this.z[this.z.length - 1];
  }

  /** The length that the next step will first try. */
  get stepLength(): number {
    return Math.max(this.step, this.shortest);
  }

  private get shortest(): number {
    return 16 * EPSILON * Math.max(Math.abs(this.time), 1e-15 * this.span);
  }

  /** After a jump, which the length of the last step says nothing about. */
  restart(): void {
    this.step = Math.min(this.step, Math.abs(this.lastStep) || Infinity) / 10;
  }

  /** One step toward `limit`, and no further. False if none can be taken, which leaves `z` as it was. */
  advance(limit: number): boolean {
    const { z, f, dynamics, counts } = this;
    const next = this.previous;
    this.chooseMethod();
    if (counts.steps % NOISE_INTERVAL === 0) this.updateNoise();
    dynamics.rhs(z, f);
    const way = limit - this.time;
    for (let most = 5; ; most = 1, counts.rejectedSteps++) {
      const length = Math.min(this.stepLength, Math.abs(way));
      next.set(z);
      next[z.length - 1] = length === Math.abs(way) ? limit : this.time + Math.sign(way) * length;
      const error = this.method.attempt(z, f, next);
      const factor = Number.isNaN(error)
        ? 0.3
        : Math.min(most, Math.max(0.1, 0.85 * error ** (-1 / this.method.errorOrder)));
      const cornered = length <= this.shortest;
      // An implicit step that fails leaves the state as it was. An explicit one tells a jump from the edge of the domain.
      if (cornered && Number.isNaN(error) && this.method !== this.explicit) {
        this.method = this.explicit;
        this.votes = 0;
        continue;
      }
      if (allFinite(next) && (error <= 1 || (cornered && this.passesJump(next)))) {
        // A step that was cut short by the limit is no reason to shorten the next.
        if (2 * length > this.stepLength || factor < 1) this.step = length * factor;
        this.accept(next);
        return true;
      }
      if (cornered) return false;
      this.step = length * Math.min(factor, 0.9);
    }
  }

  /** Writes z at a time within the last step. */
  at(time: number, out: Float64Array): Float64Array {
    const { previous } = this;
    out.set(previous);
    out[out.length - 1] = time;
    this.method.interpolate(previous, (time - previous[out.length - 1]) / this.lastStep, out);
    return out;
  }

  private updateNoise(): void {
    const { allowance, dynamics, matrices, z } = this;
    allowance.sampleNoise(dynamics, z);
    if (matrices) {
      matrices.update(z);
      allowance.measureNoise(z, matrices);
    } else allowance.probeNoise(dynamics, z);
  }

  /** Where f jumps, no step meets a relative tolerance in a variable that was 0. The shortest is as good as any can be. */
  private passesJump(next: Float64Array): boolean {
    const { z, allowance } = this;
    const size = Math.max(maxAbs(allowance.peaks), 1);
    return allowance.peaks.every((_, i) => Math.abs(next[i] - z[i]) <= 1e-7 * size);
  }

  private accept(next: Float64Array): void {
    this.lastStep = next[next.length - 1] - this.time;
    this.previous = this.z;
    this.z = next;
    this.allowance.remember(next);
    this.counts.steps++;
    const { stiffness } = this.method;
    if (this.method !== this.explicit) this.counts.stiffSteps++;
    const misfits = this.method === this.explicit ? stiffness > STIFF : stiffness < NOT_STIFF;
    this.votes = misfits ? this.votes + 1 : Math.max(0, this.votes - 0.5);
  }

  private chooseMethod(): void {
    if (this.votes < VOTES || !this.matrices) return;
    this.votes = 0;
    this.implicit ??= new Radau(this.dynamics, this.allowance, this.matrices);
    this.method = this.method === this.explicit ? this.implicit : this.explicit;
  }
}
