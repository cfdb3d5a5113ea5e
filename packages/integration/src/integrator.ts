import type { Dynamics } from '@bautin/equations';
import { allFinite, EPSILON, maxAbs } from '@bautin/linalg';
import { DelaySteps } from './delays/delay-steps.ts';
import { DormandPrince } from './dormand-prince.ts';
import { sharePeaks } from './fields.ts';
import { Allowance, type Method } from './method.ts';
import { Radau } from './radau.ts';
import { type StageMatrices, stageMatricesOf } from './stage-matrices.ts';
import { StepControl } from './step-control.ts';

/** Step × rate above which the explicit method may be held back by stiffness. */
const STIFF = 1;
/** Below this the implicit method is wasted: the explicit one is stable up to 3.3, and its steps cost a third as much. */
const NOT_STIFF = 3;
/** The lead in votes, one a step, at which the method changes. */
const VOTES = 15;
/** Each trial of the implicit method that fails at once doubles the lead that the next needs, up to this. */
const MOST_VOTES = 32 * VOTES;
const NOISE_INTERVAL = 100;
/** This near a fold of the constraints, a step across it ends the run. Shorter steps would soon leave the state as it is. */
const AT_FOLD = 1e-4;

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
  /** Where the last step ended, whatever the caller has done to `z`; and the rate there, if the step gave it. */
  private readonly reached: Float64Array;
  private knownRate: Float64Array | undefined = undefined;
  private readonly control: StepControl = new StepControl();
  private votesForImplicit: number = VOTES;
  /** The count of steps when the method last changed. */
  private changedAt: number = 0;
  private votes: number = 0;
  private step: number;
  private lastStep: number = 0;
  private readonly span: number;
  /** Only for a model small enough for the implicit method. */
  private readonly matrices: StageMatrices | undefined;
  private readonly delays: DelaySteps | undefined;

  /** `span` is the duration of the whole run. No variable is measured against less than its `smallest` size, if that is known. */
  constructor(dynamics: Dynamics, z: Float64Array, span: number, tolerance: number, smallest?: Float64Array) {
    this.dynamics = dynamics;
    this.z = z.slice();
    this.previous = z.slice();
    this.reached = z.slice();
    this.allowance = new Allowance(dynamics, tolerance, smallest);
    this.f = new Float64Array(dynamics.dimension);
    this.matrices = stageMatricesOf(dynamics);
    this.delays = dynamics.memory && new DelaySteps(dynamics.memory, this.allowance, z);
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
    this.control.forget();
    this.delays?.breaks.add(this.time, 0);
  }

  /** Moves the time to the other side of a place where the rate may jump. */
  passLandmark(time: number): void {
    this.z[this.z.length - 1] = time;
    this.delays?.breaks.add(time, 1);
  }

  /** One step toward `limit`, and no further. False if none can be taken, which leaves `z` as it was. */
  advance(limit: number): boolean {
    const { delays } = this;
    if (!delays) return this.stepToward(limit);
    // The rate at the end of the last step may have been read on the other side of a break.
    this.knownRate = undefined;
    const reach = delays.begin(this.z, limit);
    const isTaken = reach > this.time && this.stepToward(reach);
    delays.end(this.z, isTaken ? this.method : undefined, this.previous);
    return isTaken;
  }

  private stepToward(limit: number): boolean {
    const { z, f, counts, delays } = this;
    const next = this.previous;
    this.chooseMethod();
    if (counts.steps % NOISE_INTERVAL === 0) this.updateAllowance();
    this.updateRate();
    const way = limit - this.time;
    for (let most = Infinity; ; most = 1, counts.rejectedSteps++) {
      const length = Math.min(this.stepLength, Math.abs(way));
      for (let i = 0; i < z.length; i++) next[i] = z[i];
      next[z.length - 1] = length === Math.abs(way) ? limit : this.time + Math.sign(way) * length;
      const error = delays ? delays.attempt(this.method, z, f, next) : this.method.attempt(z, f, next);
      const factor = Math.min(most, this.control.factorAfter(length, error, this.method.errorOrder));
      const cornered = length <= this.shortest;
      // An implicit step that fails leaves the state as it was. An explicit one tells a jump from the edge of the domain.
      if (cornered && Number.isNaN(error) && this.method !== this.explicit) {
        this.changeTo(this.explicit);
        continue;
      }
      if (allFinite(next) && (error <= 1 || (cornered && this.passesJump(next)))) {
        // A step that was cut short by the limit is no reason to shorten the next.
        if (2 * length > this.stepLength || factor < 1) this.step = length * factor;
        this.accept(next);
        return true;
      }
      if (cornered || (!(Number.isFinite(error) && allFinite(next)) && this.dynamics.isSingularNear?.(z, AT_FOLD)))
        return false;
      this.step = length * Math.min(factor, 0.9);
    }
  }

  /** Writes z at a time within the last step. */
  at(time: number, out: Float64Array): Float64Array {
    const { previous } = this;
    for (let i = this.f.length; i < out.length; i++) out[i] = previous[i];
    out[out.length - 1] = time;
    this.method.interpolate(previous, (time - previous[out.length - 1]) / this.lastStep, out);
    this.dynamics.constraints?.project(out);
    return out;
  }

  /** An explicit step leaves the rate at its end, which serves unless the caller has moved z since. */
  private updateRate(): void {
    const { z, f, reached } = this;
    const known = this.knownRate;
    this.knownRate = undefined;
    let same = 0;
    while (same < z.length && z[same] === reached[same]) same++;
    if (known && same === z.length) for (let i = 0; i < f.length; i++) f[i] = known[i];
    else this.dynamics.rhs(z, f);
  }

  private updateAllowance(): void {
    const { allowance, dynamics, matrices, z } = this;
    allowance.sampleNoise(dynamics, z);
    if (matrices) {
      matrices.update(z);
      allowance.measureNoise(z, matrices);
      if (matrices.band) sharePeaks(matrices.band, matrices.entries, allowance.peaks);
    } else allowance.probeNoise(dynamics, z);
  }

  /** Where f jumps, no step meets a relative tolerance in a variable that was 0. The shortest is as good as any can be. */
  private passesJump(next: Float64Array): boolean {
    const { z, allowance } = this;
    const size = Math.max(maxAbs(allowance.peaks), 1);
    return allowance.peaks.every((_, i) => Math.abs(next[i] - z[i]) <= 1e-7 * size);
  }

  private accept(next: Float64Array): void {
    this.dynamics.constraints?.project(next);
    this.lastStep = next[next.length - 1] - this.time;
    this.previous = this.z;
    this.z = next;
    if (this.allowance.remember(next) || this.counts.steps % NOISE_INTERVAL === 0)
      this.allowance.updateFloors(this.dynamics, this.previous, next);
    for (let i = 0; i < next.length; i++) this.reached[i] = next[i];
    this.knownRate = this.method.lastRate;
    this.counts.steps++;
    const { stiffness } = this.method;
    if (this.method !== this.explicit) this.counts.stiffSteps++;
    const misfits = this.method === this.explicit ? stiffness > STIFF : stiffness < NOT_STIFF;
    this.votes = misfits ? this.votes + 1 : Math.max(0, this.votes - 0.5);
  }

  private chooseMethod(): void {
    const isExplicit = this.method === this.explicit;
    if (this.votes < (isExplicit ? this.votesForImplicit : VOTES) || !this.matrices) return;
    const wasBrief = this.counts.steps - this.changedAt < 2 * VOTES;
    if (!isExplicit) this.votesForImplicit = wasBrief ? Math.min(2 * this.votesForImplicit, MOST_VOTES) : VOTES;
    this.implicit ??= new Radau(this.dynamics, this.allowance, this.matrices);
    this.changeTo(isExplicit ? this.implicit : this.explicit);
  }

  private changeTo(method: Method): void {
    this.method = method;
    this.votes = 0;
    this.changedAt = this.counts.steps;
    this.control.forget();
  }
}
