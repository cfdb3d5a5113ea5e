// Breaking points: Bellen and Zennaro, Numerical Methods for Delay Differential Equations, section 2.1. If derivative j
// of the solution jumps at ξ, derivative j + 1 jumps where t − τ passes ξ. A step across that would lose its order.
import { slackAt } from './run-past.ts';

/** The order of the methods. Jumps in higher derivatives do no harm. */
const ORDER = 5;
/** With m lags, one break has C(m + g, g) descendants in g generations. Beyond so many, step control finds the rest. */
const MOST_DESCENDANTS = 60;

function generationsFor(lags: number): number {
  let [generations, count] = [1, lags + 1];
  for (; generations < ORDER; generations++) {
    count *= (lags + generations + 1) / (generations + 1);
    if (count > MOST_DESCENDANTS) break;
  }
  return generations;
}

export class Breaks {
  /** For each lag, the breaks between which t − τ lies. */
  readonly from: Float64Array;
  readonly to: Float64Array;
  private readonly times: number[] = [];
  /** For each break, the generations of its descendants at which steps are to end. */
  private readonly remaining: number[] = [];
  /** For each lag, how many breaks t − τ has passed. */
  private readonly passed: Int32Array;
  private readonly generations: number;

  constructor(lags: number) {
    this.from = new Float64Array(lags);
    this.to = new Float64Array(lags);
    this.passed = new Int32Array(lags);
    this.generations = generationsFor(lags);
  }

  get latest(): number {
    return this.times[this.times.length - 1];
  }

  /** The derivative of this order jumps at `time`, which the run has just reached. */
  add(time: number, order: number): void {
    this.insert(time, Math.min(ORDER - order, this.generations));
  }

  /** Takes each lag past the breaks that it has reached at `time`, where it has these lengths. */
  update(time: number, lengths: Float64Array): void {
    const { times, remaining, passed, from, to } = this;
    // A lag of 0 reaches a break as soon as another lag has made it.
    for (let known = -1; known < times.length; ) {
      known = times.length;
      for (let k = 0; k < passed.length; k++) {
        const slack = slackAt(time, lengths[k]);
        const earlier = time - Math.max(lengths[k], 0);
        while (passed[k] < times.length && earlier >= times[passed[k]] - slack)
          this.insert(time, remaining[passed[k]++] - 1);
        while (passed[k] > 0 && earlier < times[passed[k] - 1] - 2 * slack)
          this.insert(time, remaining[--passed[k]] - 1);
        from[k] = passed[k] > 0 ? times[passed[k] - 1] : -Infinity;
        to[k] = passed[k] < times.length ? times[passed[k]] : Infinity;
      }
    }
  }

  /** Whether every lag is still between the same breaks. */
  areSame(time: number, lengths: Float64Array): boolean {
    return lengths.every((length, k) => {
      const earlier = time - Math.max(length, 0);
      return !(earlier >= this.to[k] || earlier < this.from[k] - 2 * slackAt(time, length));
    });
  }

  private insert(time: number, generations: number): void {
    const { times, remaining } = this;
    if (generations <= 0) return;
    if (this.latest === time) remaining[times.length - 1] = Math.max(remaining[times.length - 1], generations);
    else {
      times.push(time);
      remaining.push(generations);
    }
  }
}
