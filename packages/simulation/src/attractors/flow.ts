// Integration of a system at fixed parameters, with an account of the work.
import { naturalSizes, typicalRate } from '@bautin/continuation';
import { type Dynamics, dynamicsOf, type System } from '@bautin/equations';
import { Integrator } from '@bautin/integration';
import type { Range } from '@bautin/results';
import type { SettleSettings } from './types.ts';

/** `shouldStop` is asked after about a millisecond's work. */
const POLL_INTERVAL = 1e6;
/** The first step is a millionth of this many of the fastest time constant. */
const SPAN = 1e4;

/** The work of each operation on n variables, fitted to timings of models of 2 to 25 variables. */
function costsOf({ dimension: n, operations = 40 * n }: System): Record<'rhs' | 'step' | 'implicitStep', number> {
  const rhs = 25 + 12 * n + operations;
  return { rhs, step: 300 + 30 * n, implicitStep: 2 * rhs + 1000 + 60 * n * n + n ** 3 };
}

/** A system at fixed parameters, with what all its runs share: the sizes of the variables, and the allowance of work. */
export class Flow {
  readonly system: System;
  readonly ranges: readonly Range[];
  /** The natural size of each variable at the start. */
  readonly sizes: Float64Array;
  /** The largest that each variable has been, and at least its size. */
  readonly peaks: Float64Array;
  readonly costs: ReturnType<typeof costsOf>;
  readonly maxWork: number;
  work: number = 0;
  private readonly dynamics: Dynamics;
  private readonly span: number;
  private readonly shouldStop: SettleSettings['shouldStop'];
  private nextPoll: number = 0;
  private stopped: boolean = false;

  constructor(system: System, z: Float64Array, ranges: readonly Range[], { maxWork, shouldStop }: SettleSettings) {
    this.system = system;
    this.ranges = ranges;
    this.sizes = naturalSizes(system, z, ranges);
    this.peaks = this.sizes.slice();
    this.costs = costsOf(system);
    this.maxWork = maxWork;
    this.shouldStop = shouldStop;
    this.span = SPAN / typicalRate(system, z, ranges);
    const plain = dynamicsOf(system, z);
    this.dynamics = {
      ...plain,
      rhs: (at, f) => {
        this.work += this.costs.rhs;
        plain.rhs(at, f);
      },
      jacobian: (at, out) => {
        this.work += this.costs.implicitStep;
        plain.jacobian(at, out);
      },
    };
  }

  get isSpent(): boolean {
    if (!this.stopped && this.work >= this.nextPoll) {
      this.nextPoll = this.work + POLL_INTERVAL;
      this.stopped = this.shouldStop?.() ?? false;
    }
    return this.stopped || this.work >= this.maxWork;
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
    const [z, start] = [dynamics.start.slice(), dynamics.start.slice()];
    z.set(x.subarray(0, peaks.length));
    start.set(peaks);
    return new Integrator({ ...dynamics, start }, z, this.span, tolerance);
  }

  /** One step. False if none can be taken. */
  advance(run: Integrator): boolean {
    this.work += this.costs.step;
    return run.advance(Number.MAX_VALUE);
  }
}
