// Integration of a system at fixed parameters, with an account of the work.
import { naturalSizes, typicalRate } from '@bautin/continuation';
import { type Dynamics, dynamicsOf, NO_OUTPUTS, type Outputs, periodAt, type System } from '@bautin/equations';
import { Integrator } from '@bautin/integration';
import type { Range } from '@bautin/results';
import { Angles } from './angles.ts';
import { type Costs, costsOf } from './costs.ts';
import type { SettleSettings } from './types.ts';

/** `shouldStop` is asked after about a millisecond's work. */
const POLL_INTERVAL = 1e6;
/** The first step is a millionth of this many of the fastest time constant. */
const SPAN = 1e4;

/** Natural sizes can cost an eigenvalue problem for each variable, so all the runs of a system share those of its start. */
const startSizes = new WeakMap<System, Float64Array>();

function sizesOf(system: System, z: Float64Array, ranges: readonly Range[]): Float64Array {
  const sizes = startSizes.get(system) ?? naturalSizes(system, system.start, ranges);
  startSizes.set(system, sizes);
  return sizes.map((size, i) => periodAt(system.angles, i) ?? Math.max(size, Math.abs(z[i])));
}

/** A system at fixed parameters, with what all its runs share: the sizes of the variables, and the allowance of work. */
export class Flow {
  readonly system: System;
  /** The natural size of each variable, and at least its value at the start. That of an angle is its period. */
  readonly sizes: Float64Array;
  /** The largest that each variable has been, and at least its size. */
  readonly peaks: Float64Array;
  readonly costs: Costs;
  readonly angles: Angles;
  readonly outputs: Outputs;
  /** Its evaluations add nothing to the work. */
  readonly uncounted: Dynamics;
  work: number = 0;
  maxWork: number;
  private readonly dynamics: Dynamics;
  private readonly span: number;
  private readonly shouldStop: SettleSettings['shouldStop'];
  private runs: number = 0;
  private nextPoll: number = 0;
  private stopped: boolean = false;

  constructor(system: System, z: Float64Array, ranges: readonly Range[], settings: SettleSettings) {
    const { maxWork, shouldStop, history, outputs = NO_OUTPUTS } = settings;
    this.system = system;
    this.outputs = outputs;
    this.sizes = sizesOf(system, z, ranges);
    this.peaks = this.sizes.slice();
    this.costs = costsOf(system);
    this.maxWork = maxWork;
    this.shouldStop = shouldStop;
    this.span = SPAN / typicalRate(system, z, ranges);
    // A run that is begun again has been at rest, or has failed.
    const plain = dynamicsOf(system, z, history && ((time, x) => (this.runs > 1 ? undefined : history(time, x))));
    this.uncounted = plain;
    const banded = plain.banded?.();
    const counted = banded && { ...banded, linearise: this.counting(banded.linearise, this.costs.jacobian) };
    this.dynamics = {
      ...plain,
      rhs: (at, f) => {
        this.work += this.costs.rhs;
        plain.rhs(at, f);
      },
      jacobian: this.counting(plain.jacobian, this.costs.jacobian),
      banded: () => counted,
    };
    this.angles = new Angles(this.dynamics.rhs, z, system);
  }

  /** Nothing without delays. */
  get longestDelay(): number | undefined {
    const { lags } = this.system.delays ?? {};
    const lengths = new Float64Array(lags?.dimension ?? 0);
    lags?.rhs(this.dynamics.start, lengths);
    return lags && Math.max(0, ...lengths);
  }

  get isSpent(): boolean {
    if (!this.stopped && this.work >= this.nextPoll) {
      this.nextPoll = this.work + POLL_INTERVAL;
      this.stopped = this.shouldStop?.() ?? false;
    }
    return this.stopped || this.work >= this.maxWork;
  }

  /** Counts work that cannot be interrupted, unless it would pass the allowance. */
  spend(work: number): boolean {
    const fits = this.work + work <= this.maxWork;
    if (fits) this.work += work;
    return fits;
  }

  /** The system's z for the variables at the head of `x`. */
  placeOf(x: Float64Array): Float64Array {
    const z = this.dynamics.start.slice(0, -1);
    z.set(x.subarray(0, this.system.dimension));
    return z;
  }

  /** A run from time 0, with the variables at the head of `x`. */
  runFrom(x: Float64Array, tolerance: number): Integrator {
    const { dynamics, peaks } = this;
    this.runs++;
    const [z, start] = [dynamics.start.slice(), dynamics.start.slice()];
    z.set(x.subarray(0, peaks.length));
    start.set(peaks);
    return new Integrator({ ...dynamics, start }, z, this.span, tolerance);
  }

  /** One step. False if none can be taken. */
  advance(run: Integrator): boolean {
    this.work += this.costs.step;
    if (this.angles.known.length === 0) return run.advance(Number.MAX_VALUE);
    const limit = this.angles.limitOf(run);
    // A delay would read the turn that was dropped.
    if (!this.system.delays) this.angles.reduce(run.z);
    return run.advance(limit);
  }

  private counting<A extends unknown[]>(operation: (...args: A) => void, cost: number): (...args: A) => void {
    return (...args) => {
      this.work += cost;
      operation(...args);
    };
  }
}
