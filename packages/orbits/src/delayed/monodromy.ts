// The leading Floquet multipliers of a cycle of a delay equation. The monodromy operator takes a change of the history
// to that one period later. The cycle's own slope has the multiplier 1, and how far a sweep misses it is the error.
// The part along that slope is dropped several times on the way: beside a saddle, its error would swamp the rest.
import type { Failure, Spectrum } from '@bautin/continuation';
import { dot, rescale, tabulate, zeros } from '@bautin/linalg';
import type { LocalScales } from '../collocation/local-scales.ts';
import { noiseOfMultipliers } from '../floquet/floquet.ts';
import { FAR_INSIDE, leadingOf } from '../floquet/leading.ts';
import type { DelayedField } from './field.ts';
import type { Linearised } from './linearised.ts';

/** The histories at which the slope is dropped overlap at most this many times, which bounds their cost beside a sweep's. */
const OVERLAP = 2;

/** All that the future depends on at a knot. */
interface History {
  readonly knot: number;
  /** In the line of a sweep. */
  readonly places: Int32Array;
  readonly sizes: Float64Array;
  /** The cycle's slope, in those sizes and of length 1, and the length that it had. */
  readonly slope: Float64Array;
  readonly speed: number;
}

class Monodromy {
  /** At the first knot, at some others, and after one period. */
  readonly histories: History[] = [];
  private readonly linearised: Linearised;
  private readonly sources: Int32Array;
  /** Whole periods of the past, the one that is swept from `now` on, and the next knot. */
  private readonly line: Float64Array;
  private readonly now: number;

  constructor(linearised: Linearised, scales: LocalScales) {
    const { mesh, readings } = linearised.field;
    const { n, stride, size, intervals } = mesh;
    this.linearised = linearised;
    this.sources = readings.intervals.map((i, r) => i * stride - readings.turns[r] * size);
    this.now = size * readings.turns.reduce((most, turns) => Math.max(most, turns), 1);
    this.line = zeros(this.now + size + n);
    for (let knot = 0; knot < intervals; ) {
      const history = this.historyAt(knot, scales);
      this.histories.push(history);
      knot += Math.ceil(history.places.length / (OVERLAP * stride));
    }
    const [first] = this.histories;
    this.histories.push({ ...first, knot: intervals, places: first.places.map((at) => at + size) });
  }

  /** Of a change of the first history, in its sizes. */
  advance(change: Float64Array): Float64Array {
    const { histories, line } = this;
    this.write(histories[0], change, 1);
    for (let k = 1; k < histories.length; k++) {
      const { places, sizes, slope } = this.sweepTo(k);
      let along = 0;
      for (let e = 0; e < places.length; e++) along += (slope[e] * line[places[e]]) / sizes[e];
      for (let e = 0; e < places.length; e++) line[places[e]] -= along * slope[e] * sizes[e];
    }
    const { places, sizes } = histories[histories.length - 1];
    return tabulate(places.length, (e) => line[places[e]] / sizes[e]);
  }

  /** The relative errors with which the slope is carried from each history to the next, added in squares. */
  missOfSlope(): number {
    const { histories, line } = this;
    let squares = 0;
    for (let k = 1; k < histories.length; k++) {
      this.write(histories[k - 1], histories[k - 1].slope, histories[k - 1].speed);
      const { places, sizes, slope, speed } = this.sweepTo(k);
      for (let e = 0; e < places.length; e++) squares += (line[places[e]] / (sizes[e] * speed) - slope[e]) ** 2;
    }
    return Math.sqrt(squares);
  }

  private write({ places, sizes }: History, values: Float64Array, factor: number): void {
    for (let e = 0; e < places.length; e++) this.line[places[e]] = factor * values[e] * sizes[e];
  }

  private sweepTo(k: number): History {
    const { histories } = this;
    this.linearised.sweep(this.line, this.now, this.sources, histories[k - 1].knot, histories[k].knot);
    return histories[k];
  }

  /** That of a delayed variable reaches back to the interval that the knot reads, and holds at least one. */
  private historyAt(knot: number, scales: LocalScales): History {
    const { mesh, inputs, lags, flows } = this.linearised.field;
    const { n, stride, size, scheme } = mesh;
    const end = knot * stride;
    const starts = Array<number>(n).fill(end);
    for (const { lag, variable } of inputs) {
      const read = this.sources[knot * scheme.nodes.length * lags.length + lag];
      starts[variable] = Math.min(starts[variable], read, end - stride);
    }
    const places: number[] = [];
    for (let i = 0; i < n; i++) for (let at = starts[i]; at <= end; at += n) places.push(this.now + at + i);
    const sizes = tabulate(places.length, (e) => scales[Math.floor((places[e] % size) / stride)][places[e] % n]);
    const slope = tabulate(places.length, (e) => flows[places[e] % size] / sizes[e]);
    const speed = Math.sqrt(dot(slope, slope));
    return { knot, places: Int32Array.from(places), sizes, slope: rescale(slope, 1 / speed), speed };
  }
}

/** Straight after `linearised` was factored on a cycle. */
export function delayedMultipliers(linearised: Linearised, scales: LocalScales, tolerance: number): Spectrum | Failure {
  const { mesh, readings, lags } = linearised.field;
  const monodromy = new Monodromy(linearised, scales);
  const floor = noiseOfMultipliers(tolerance, monodromy.missOfSlope());
  // The modes within a given decay over the longest delay are few. Over a far shorter period they crowd.
  const farInside = FAR_INSIDE * Math.min(1, readings.times[mesh.intervals] / Math.max(0, ...lags));
  return leadingOf((v) => monodromy.advance(v), monodromy.histories[0].slope, { floor, tolerance, farInside });
}

/**
 * For each interval, its duration times the greatest frequency of a mode that does not decay. In x′ = a·x + b·x(t − τ)
 * such a mode has |λ − a| ≤ |b|. Between variables, b is the gain of the loops of two, which units do not change.
 */
export function undampedRates({ mesh, inputs, jacobians, width, readings }: DelayedField): Float64Array {
  const { n, stride } = mesh;
  const gains = zeros(n * n);
  const rateAt = (at: number): number => {
    const present = (i: number, k: number): number => jacobians[(at + i) * width + k];
    for (let i = 0; i < n; i++) {
      for (let k = 0; k < n; k++) gains[i * n + k] = k === i ? 0 : Math.abs(present(i, k));
      inputs.forEach(({ variable }, q) => {
        gains[i * n + variable] += Math.abs(present(i, width - inputs.length + q));
      });
    }
    let fastest = 0;
    for (let i = 0; i < n; i++) {
      let gain = gains[i * n + i];
      // An exchange without delay, as by fast binding, does not oscillate.
      for (let k = 0; k < n; k++)
        if (k !== i)
          gain += Math.sqrt(gains[i * n + k] * gains[k * n + i] - Math.max(0, present(i, k) * present(k, i)));
      const own = present(i, i);
      fastest = Math.max(fastest, own > 0 ? own + gain : Math.sqrt(Math.max(0, gain * gain - own * own)));
    }
    return fastest;
  };
  return tabulate(
    mesh.intervals,
    (j) => readings.durations[j] * Math.max(rateAt(j * stride + n), rateAt((j + 1) * stride - n)),
  );
}
