// The largest Lyapunov exponent is the mean slope of g(t), the logarithm of the length of a small perturbation.
// Its error comes from batch means: the slopes over equal parts of the run are taken as independent. The bounded part
// of g then counts as noise, though it averages out faster, so the estimate errs on the large side.
import type { Exponent } from '@bautin/results';

/** At most so many values of g are kept, and at least half as many. */
const MOST_MARKS = 4096;
/** This first part of the record is left out. In it the perturbation turns to the direction of fastest growth. */
const ALIGNMENT = 0.1;
const BATCHES = 16;
/** Student's t for 95% at 15 degrees of freedom. */
const STUDENT = 2.13;
/** A slope that settles as 1/t, as at a double eigenvalue, is off by up to this many times the difference of its halves. */
const DRIFT = 1.25;

export class Growth {
  private times: number[] = [];
  private logs: number[] = [];
  /** One value in so many is kept, and the last. */
  private stride: number = 1;
  private count: number = 0;
  private noise: number = 0;

  /** From the first time to the last. */
  get duration(): number {
    return Math.abs(this.times[this.times.length - 1] - this.times[0]) || 0;
  }

  /** `noise` is the error that the step to this value adds to g. */
  add(time: number, log: number, noise: number): void {
    this.noise += noise;
    if (this.count > 0 && (this.count - 1) % this.stride > 0) {
      this.times.pop();
      this.logs.pop();
    } else if (this.times.length > MOST_MARKS) {
      this.times = this.times.filter((_, k) => k % 2 === 0);
      this.logs = this.logs.filter((_, k) => k % 2 === 0);
      this.stride *= 2;
    }
    this.count++;
    this.times.push(time);
    this.logs.push(log);
  }

  /** Nothing if the record is too short. */
  get exponent(): Exponent | undefined {
    const { times, logs, duration } = this;
    if (times.length <= BATCHES || duration === 0) return undefined;
    const first = this.markBefore(ALIGNMENT * duration);
    const from = Math.abs(times[first] - times[0]);
    const span = duration - from;
    const ends = Array.from({ length: BATCHES + 1 }, (_, k) => this.logAt(from + (span * k) / BATCHES));
    const value = (logs[logs.length - 1] - logs[first]) / span;
    const squares = ends.slice(1).reduce((sum, end, k) => sum + (((end - ends[k]) * BATCHES) / span - value) ** 2, 0);
    const scatter = STUDENT * Math.sqrt(squares / (BATCHES * (BATCHES - 1)));
    // Batches of a slope that still drifts are not independent. Its two halves show that.
    const drift = (DRIFT * Math.abs(ends[0] - 2 * ends[BATCHES / 2] + ends[BATCHES])) / (span / 2);
    // Nor do batches see a part of g whose period divides their length.
    const offsets = logs.slice(first).map((log, k) => log - value * Math.abs(times[first + k] - times[first]));
    const swing = (Math.max(...offsets) - Math.min(...offsets)) / span;
    return { value: value + 0, error: Math.max(scatter, drift, swing) + this.noise / duration };
  }

  /** By how much the greatest g of the later half is above that of the earlier. The bounded part of g hardly shows in it. */
  get rise(): number {
    const { logs, duration } = this;
    const [first, middle] = [ALIGNMENT, (1 + ALIGNMENT) / 2].map((part) => this.markBefore(part * duration));
    return Math.max(...logs.slice(middle)) - Math.max(...logs.slice(first, middle + 1));
  }

  private markBefore(elapsed: number): number {
    return this.times.findLastIndex((time) => Math.abs(time - this.times[0]) <= elapsed);
  }

  private logAt(elapsed: number): number {
    const { times, logs } = this;
    const k = Math.min(this.markBefore(elapsed), times.length - 2);
    const part = (elapsed - Math.abs(times[k] - times[0])) / Math.abs(times[k + 1] - times[k]);
    return logs[k] + (Number.isFinite(part) ? part : 1) * (logs[k + 1] - logs[k]);
  }
}
