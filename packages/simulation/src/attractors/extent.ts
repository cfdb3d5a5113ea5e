// The range of each variable over a stretch of motion, and the scales that follow from it.
import { tabulate, zeros } from '@bautin/linalg';
import type { Envelope } from './types.ts';

/** A variable that hardly moves is measured against this part of its size, which keeps the integrator's error out of sight. */
const LEAST_EXTENT = 3e-2;
/** A variable that has died away has this part of its peak as its size. */
const LEAST_SIZE = 1e-3;
/** A variable of one sign is measured against at most this many times its value, since it may grow back from a trace. */
const MOST_VALUES = 10;

export class Extent implements Envelope {
  readonly min: Float64Array;
  readonly max: Float64Array;

  constructor(length: number) {
    this.min = zeros(length).fill(Infinity);
    this.max = zeros(length).fill(-Infinity);
  }

  static of(parts: readonly Envelope[]): Extent {
    const whole = new Extent(parts[0].min.length);
    for (const { min, max } of parts) if (min[0] <= max[0]) whole.include(min).include(max);
    return whole;
  }

  include(x: Float64Array): this {
    const { min, max } = this;
    for (let i = 0; i < min.length; i++) {
      if (x[i] < min[i]) min[i] = x[i];
      if (x[i] > max[i]) max[i] = x[i];
    }
    return this;
  }

  contains({ min, max }: Envelope): boolean {
    for (let i = 0; i < min.length; i++) if (min[i] < this.min[i] || max[i] > this.max[i]) return false;
    return true;
  }

  width(i: number): number {
    return this.max[i] - this.min[i];
  }

  size(i: number, peaks: Float64Array): number {
    return Math.max(this.max[i], -this.min[i], LEAST_SIZE * peaks[i]);
  }

  keepsSign(i: number): boolean {
    return this.min[i] >= 0 || this.max[i] <= 0;
  }

  /** The largest width of a variable, over its size. */
  amplitude(peaks: Float64Array): number {
    return peaks.reduce((most, _, i) => Math.max(most, this.width(i) / this.size(i, peaks)), 0);
  }

  /** What a change in each variable is measured against: its width, but for those that move far less than the rest. */
  scales(peaks: Float64Array): Float64Array {
    const least = LEAST_EXTENT * Math.min(1, MOST_VALUES * this.amplitude(peaks));
    return tabulate(peaks.length, (i) => Math.max(this.width(i), least * this.size(i, peaks)));
  }

  /** The same at one place of the motion. */
  scalesAt(x: Float64Array, peaks: Float64Array): Float64Array {
    const scales = this.scales(peaks);
    for (let i = 0; i < scales.length; i++) {
      const value = Math.max(Math.abs(x[i]), LEAST_SIZE * this.size(i, peaks));
      if (this.keepsSign(i)) scales[i] = Math.min(scales[i], MOST_VALUES * value);
    }
    return scales;
  }
}

/** The largest difference in a variable, over its scale. */
export function distance(a: Float64Array, b: Float64Array, scales: Float64Array): number {
  let most = 0;
  for (let i = 0; i < scales.length; i++) most = Math.max(most, Math.abs(a[i] - b[i]) / scales[i]);
  return most;
}
