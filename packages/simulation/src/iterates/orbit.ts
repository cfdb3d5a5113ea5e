// The iterates of a step function, with an account of the work.
import { copyOf, maxAbs, zeros } from '@bautin/linalg';
import { wrap } from '../wrap.ts';
import type { IterateSettings, Stepper } from './types.ts';

/** `shouldStop` is asked after about a millisecond's work. */
const POLL_INTERVAL = 1e6;
/** The work of keeping and comparing an iterate. */
export const OVERHEAD: number = 150;
/** A state has left for good at this many times the size of its first iterates. */
const ESCAPED = 1e30;
const FIRST_ITERATES = 2;

export class Orbit {
  /** A new array after each step. */
  x: Float64Array;
  /** For each variable, the whole turns that have been dropped from it. */
  readonly dropped: Float64Array;
  /** The largest that each variable has been; of an angle, its period. */
  readonly scales: Float64Array;
  work: number = 0;
  /** Why there is no further iterate. */
  end: 'unbounded' | 'undefined' | 'spent' | undefined = undefined;
  private readonly stepper: Stepper;
  private readonly settings: IterateSettings;
  /** 0 for a variable that is no angle. */
  private readonly periods: Float64Array;
  private count: number = 0;
  private bound: number = Number.MAX_VALUE;
  private nextPoll: number = POLL_INTERVAL;

  constructor(stepper: Stepper, start: Float64Array, settings: IterateSettings, sizes: Float64Array = start) {
    this.stepper = stepper;
    this.settings = settings;
    this.dropped = zeros(start.length);
    this.periods = zeros(start.length);
    for (const { index, period } of stepper.angles ?? []) this.periods[index] = period;
    this.x = start.map((value, i) => (this.periods[i] ? wrap(value, this.periods[i]) : value));
    this.scales = sizes.map((value, i) => this.periods[i] || Math.abs(value) || Number.MIN_VALUE);
  }

  /** False if there is no further iterate, which leaves `x` as it was. */
  advance(): boolean {
    const { periods, scales, dropped } = this;
    if (this.end) return false;
    const x = this.imageOf(this.x);
    const size = maxAbs(x);
    if (!(size <= this.bound)) {
      this.end = x.some((value) => Math.abs(value) > this.bound) ? 'unbounded' : 'undefined';
      return false;
    }
    for (let i = 0; i < x.length; i++) {
      if (periods[i]) {
        const within = wrap(x[i], periods[i]);
        dropped[i] += Math.round((x[i] - within) / periods[i]);
        x[i] = within;
      } else scales[i] = Math.max(scales[i], Math.abs(x[i]));
    }
    if (++this.count === FIRST_ITERATES) this.bound = Math.min(Number.MAX_VALUE, ESCAPED * maxAbs(scales));
    this.x = x;
    return true;
  }

  /** One step of any state, as a new array. */
  imageOf(state: Float64Array): Float64Array {
    const { stepper, settings } = this;
    const image = copyOf(state);
    stepper.step(image);
    this.work += stepper.cost + OVERHEAD;
    const polls = this.work >= this.nextPoll;
    if (polls) this.nextPoll = this.work + POLL_INTERVAL;
    if (this.work >= settings.maxWork || (polls && settings.shouldStop?.())) this.end = 'spent';
    return image;
  }

  /** a − b in one variable; for an angle, the shorter way round. */
  difference(a: Float64Array, b: Float64Array, i: number): number {
    const period = this.periods[i];
    return period ? a[i] - b[i] - period * Math.round((a[i] - b[i]) / period) : a[i] - b[i];
  }

  /** The largest difference, as a part of the scale. */
  distance(a: Float64Array, b: Float64Array): number {
    let largest = 0;
    for (let i = 0; i < a.length; i++) largest = Math.max(largest, Math.abs(this.difference(a, b, i)) / this.scales[i]);
    return largest;
  }

  /** What whole turns have added on the way from an earlier state to `x`, if the two are one place. */
  advanceSince(earlier: Float64Array, dropped: Float64Array): Float64Array {
    return this.periods.map(
      (period, i) => period && period * (this.dropped[i] - dropped[i] + Math.round((this.x[i] - earlier[i]) / period)),
    );
  }
}
