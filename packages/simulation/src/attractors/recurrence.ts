// The returns of a run with delays. Its state is the history over the longest delay, so a return is to that whole
// stretch of the motion. One value would not do: a single variable comes back to each of its values at every swing.
import { differenceOf, fullState, periodAt } from '@bautin/equations';
import type { Integrator } from '@bautin/integration';
import { copyOf, findRoot, tabulate, zeros } from '@bautin/linalg';
import { Extent } from './extent.ts';
import type { Flow } from './flow.ts';
import { SAMPLES_PER_STEP } from './lap.ts';
import { CONVERGED, NEAR, SAME_PART } from './section.ts';
import { LEAST_AMPLITUDE } from './shooting.ts';
import type { Finding } from './types.ts';

/** When the samples hold this many numbers, the older half is dropped. */
const MOST_NUMBERS = 1e6;
/** The samples of a cubic. */
const STENCIL = 4;
/** A return is timed to this part of the gap between two samples. */
const PRECISION = 1e-6;
/** Returns are sought in this last part of the samples, and compared with those before it. */
const LATE = 1 / 3;
/** A return is closing in if its gap has fallen to this part since then. */
const CLOSING = 0.9;
/** Two returns are the same, or one is a multiple of the other, if their periods agree to this part of a turn. */
const SAME_PERIOD = 0.05;

interface Return {
  /** The sample to which the run has come back, and how long before that it was there. */
  readonly end: number;
  readonly period: number;
  /** The largest difference between the two stretches, in scales. */
  readonly gap: number;
}

export class Recurrence {
  private readonly flow: Flow;
  private readonly run: Integrator;
  private readonly lag: number;
  private times: number[] = [];
  private states: Float64Array[] = [];

  /** `lag` is the longest delay. */
  constructor(flow: Flow, run: Integrator, lag: number) {
    this.flow = flow;
    this.run = run;
    this.lag = lag;
  }

  /** Takes in the last step. */
  record(): void {
    const { flow, run } = this;
    const from = run.previous[run.z.length - 1];
    for (let part = 1; part <= SAMPLES_PER_STEP; part++) {
      const time = from + ((run.time - from) * part) / SAMPLES_PER_STEP;
      this.times.push(time);
      this.states.push(run.at(time, zeros(run.z.length)));
    }
    flow.work += SAMPLES_PER_STEP * flow.costs.step;
    if (this.times.length * run.z.length < MOST_NUMBERS) return;
    const half = this.times.length >> 1;
    [this.times, this.states] = [this.times.slice(half), this.states.slice(half)];
  }

  /** Of all that the delays still read. Nothing while that reaches back beyond the samples. */
  get remembered(): Extent | undefined {
    const from = this.run.time - this.lag;
    return from >= this.times[0] ? this.extentFrom(this.before(from)) : undefined;
  }

  /** The cycle that the run has settled on, or that it seems to be on its way to one. */
  judge(isKnown: (cycle: Finding) => boolean): Finding | 'closing in' | undefined {
    const { flow, times } = this;
    const late = Math.floor((1 - LATE) * times.length);
    const extent = this.extentFrom(late);
    if (extent.amplitude(flow.peaks) < LEAST_AMPLITUDE) return undefined;
    const scales = extent
      .scales(flow.peaks)
      .map((scale, i) => Math.min(scale, periodAt(flow.system.angles, i) ?? Infinity));
    const returns = this.returnsUpTo(times.length - 1, scales);
    const [first] = returns;
    if (!first) return undefined;
    const earlier = this.returnsUpTo(late, scales).find(({ period }) => turnsOf(period, first) === 1);
    const isClosing = !earlier || first.gap < CLOSING * earlier.gap;
    const closed = returns.find(({ gap }) => gap < CONVERGED);
    if (!closed) return isClosing ? 'closing in' : undefined;
    // With a multiplier near −1, two turns close long before one does.
    if (closed !== first && isClosing) return 'closing in';
    // With one near 1, the motion changes little in a turn but much in many.
    const long = (times[times.length - 1] - times[late]) / 2;
    const lasts = returns.some(({ period, gap }) => gap < CONVERGED && period > long && turnsOf(period, closed) > 1);
    const cycle = this.cycleOf(closed);
    return lasts || isKnown(cycle) ? cycle : 'closing in';
  }

  private extentFrom(first: number): Extent {
    const extent = new Extent(this.flow.system.dimension);
    for (let k = first; k < this.states.length; k++) extent.include(this.states[k]);
    return extent;
  }

  /** The last sample that is not later. */
  private before(time: number): number {
    let [low, high] = [0, this.times.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.times[middle] <= time) low = middle;
      else high = middle;
    }
    return low;
  }

  /** By the cubic through the nearest samples. */
  private at(time: number): Float64Array {
    const { times, states, flow } = this;
    const first = Math.max(0, Math.min(times.length - STENCIL, this.before(time) - 1));
    const state = zeros(flow.system.dimension);
    for (let own = first; own < first + STENCIL; own++) {
      let weight = 1;
      for (let other = first; other < first + STENCIL; other++)
        if (other !== own) weight *= (time - times[other]) / (times[own] - times[other]);
      for (let i = 0; i < state.length; i++) state[i] += weight * states[own][i];
    }
    flow.work += flow.costs.step;
    return state;
  }

  private distance(a: Float64Array, b: Float64Array, scales: Float64Array): number {
    const { angles } = this.flow.system;
    return scales.reduce((most, scale, i) => Math.max(most, Math.abs(differenceOf(angles, i, a[i], b[i])) / scale), 0);
  }

  /** The near returns, by rising period, to the fastest of the samples shortly before `last`, where they are timed best. */
  private returnsUpTo(last: number, scales: Float64Array): Return[] {
    const { times, states } = this;
    const { angles } = this.flow.system;
    const speed = (k: number): number => this.distance(states[k], states[k - 1], scales) / (times[k] - times[k - 1]);
    let end = last;
    for (let k = last, most = 0; k > last - (LATE * last) / 2; k--) {
      const own = speed(k);
      if (own <= most) continue;
      most = own;
      end = k;
    }
    const origin = states[end];
    const normal = tabulate(scales.length, (i) => (origin[i] - states[end - 1][i]) / scales[i] ** 2);
    const side = (x: Float64Array): number =>
      normal.reduce((sum, entry, i) => sum + entry * differenceOf(angles, i, x[i], origin[i]), 0);
    const returns: Return[] = [];
    for (let k = end - STENCIL, after = Number.NaN; k >= 0; k--) {
      const here = side(states[k]);
      if (here < 0 && after >= 0 && this.distance(states[k], origin, scales) < SAME_PART) {
        const [left, right] = [
          { x: times[k], y: here },
          { x: times[k + 1], y: after },
        ];
        const period =
          times[end] - findRoot((time) => side(this.at(time)), left, right, PRECISION * (right.x - left.x)).x;
        const gap = this.gapOf(end, period, Math.max(this.lag, returns[0]?.period ?? period), scales);
        if (gap < NEAR) returns.push({ end, period, gap });
      }
      after = here;
    }
    return returns;
  }

  /** Over the `stretch` before a sample. It stops as soon as the return is not near. */
  private gapOf(end: number, period: number, stretch: number, scales: Float64Array): number {
    const { times, states } = this;
    if (times[end] - period - stretch < times[0]) return Infinity;
    let gap = 0;
    for (let k = end; times[k] >= times[end] - stretch && gap < NEAR; k -= SAMPLES_PER_STEP)
      gap = Math.max(gap, this.distance(states[k], this.at(times[k] - period), scales));
    return gap;
  }

  private cycleOf({ end, period }: Return): Finding {
    const { flow } = this;
    const { system } = flow;
    const start = this.times[end] - period;
    // A sample just after the start would spoil interpolation.
    const first = this.before(start) + 2;
    const times = [0, ...this.times.slice(first, end + 1).map((time) => time - start)];
    const own = this.states.slice(first, end + 1).map((z) => copyOf(z.subarray(0, system.dimension)));
    const states = [this.at(start), ...own];
    const envelope = new Extent(system.variables.length);
    for (const state of states) envelope.include(fullState(system, flow.placeOf(state)));
    const { min, max } = envelope;
    const angles = flow.angles.known;
    return { kind: 'cycle', z: flow.placeOf(this.states[end]), period, turn: { times, states }, angles, min, max };
  }
}

/** How many turns of a return a period is; 0 if it is no whole number of them. */
function turnsOf(period: number, turn: Return): number {
  const turns = period / turn.period;
  return Math.abs(turns - Math.round(turns)) < SAME_PERIOD ? Math.round(turns) : 0;
}
