import type { Dynamics } from '@bautin/equations';
import { copyOf, zeros } from '@bautin/linalg';
import { dormantAmong } from './dormant.ts';
import type { StageMatrices } from './stage-matrices.ts';

/** One step of a Runge-Kutta method at a time. */
export interface Method {
  /** The estimated error falls as this power of the step. */
  readonly errorOrder: number;
  /** After a step: its length times the fastest rate. */
  readonly stiffness: number;
  /** After a step: the rate at its end, if the method has had to compute that. */
  readonly lastRate?: Float64Array;
  /** Steps from z, where the rate is f, to `next`, whose time is given. Gives the error as a multiple of what is allowed; NaN on failure. */
  attempt(z: Float64Array, f: Float64Array, next: Float64Array): number;
  /** Writes the state at the part `theta` of the last step, which began at z. */
  interpolate(z: Float64Array, theta: number, out: Float64Array): void;
}

/** A variable that shrinks is measured against at least this part of the largest size it has had. */
const MEMORY = 1e-6;
/** One that may come back from next to nothing, as the infectives after an epidemic do, needs its own digits far longer. */
const DORMANT_MEMORY = 1e-100;
/** Keeps the reciprocal of an allowed error finite. */
const LEAST_ALLOWED = 1e-308;

/** The relative shift of the state that shows the sizes of the terms of f, and how many such shifts are tried. */
const PROBE = 1e-8;
const PROBES = 7;

/** f with each variable changed by a part of itself. */
function ratesNear(dynamics: Dynamics, z: Float64Array, shift: (i: number) => number): Float64Array {
  const f = zeros(dynamics.dimension);
  const near = copyOf(z);
  for (let i = 0; i < f.length; i++) near[i] *= 1 + shift(i);
  dynamics.rhs(near, f);
  return f;
}

/** The error that is allowed in each variable, whatever its units. */
export class Allowance {
  readonly peaks: Float64Array;
  /** The reciprocal of the error that is allowed in each variable, in the step that was last weighed. */
  readonly weights: Float64Array;
  private readonly tolerance: number;
  /** The rounding error in each rate. A variable that is nothing but that cannot be asked for any relative accuracy. */
  private readonly noise: Float64Array;
  private readonly sampled: Float64Array;
  /** The time in which each variable forgets an error. */
  private readonly memories: Float64Array;
  /** The part of its peak against which each variable is measured at least. */
  private readonly floors: Float64Array;
  /** How many variables are below `MEMORY` of their peaks, and not 0. */
  private faded: number = 0;
  private readonly smallest: Float64Array;

  constructor({ dimension, start }: Dynamics, tolerance: number, smallest: Float64Array = zeros(dimension)) {
    this.smallest = smallest;
    const sizes = start.slice(0, dimension).map(Math.abs);
    const least = sizes.reduce((smallest, size) => (size > 0 ? Math.min(smallest, size) : smallest), 1);
    this.peaks = sizes.map((size) => size || 1e-12 * least);
    this.tolerance = tolerance;
    this.weights = new Float64Array(dimension);
    this.noise = new Float64Array(dimension);
    this.sampled = new Float64Array(dimension);
    this.memories = new Float64Array(dimension);
    this.floors = new Float64Array(dimension).fill(MEMORY);
  }

  /** Whether more variables have faded than at the last step. */
  remember(z: Float64Array): boolean {
    const { peaks, faded } = this;
    this.faded = 0;
    for (let i = 0; i < peaks.length; i++) {
      if (Math.abs(z[i]) > peaks[i]) peaks[i] = Math.abs(z[i]);
      else if (this.hasFaded(z, i)) this.faded++;
    }
    return this.faded > faded;
  }

  private hasFaded(z: Float64Array, i: number): boolean {
    return Math.abs(z[i]) < MEMORY * this.peaks[i] && z[i] !== 0;
  }

  /** After a step from `previous` to z. */
  updateFloors(dynamics: Dynamics, previous: Float64Array, z: Float64Array): void {
    const { floors } = this;
    floors.fill(MEMORY);
    if (this.faded === 0) return;
    const faded = [...floors.keys()].filter((i) => this.hasFaded(z, i));
    for (const i of dormantAmong(faded, dynamics, previous, z)) floors[i] = DORMANT_MEMORY;
  }

  /** Terms that cancel are not in the Jacobian, but show in second differences. The two largest may be a jump. */
  sampleNoise(dynamics: Dynamics, z: Float64Array): void {
    const n = this.noise.length;
    const rates = Array.from({ length: 12 }, (_, k) => ratesNear(dynamics, z, () => k * 1.37e-11));
    for (let i = 0; i < n; i++) {
      let first = 0;
      let second = 0;
      let third = 0;
      for (let k = 2; k < rates.length; k++) {
        const bend = Math.abs(rates[k][i] - 2 * rates[k - 1][i] + rates[k - 2][i]) || 0;
        third = Math.max(third, Math.min(second, bend));
        second = Math.max(second, Math.min(first, bend));
        first = Math.max(first, bend);
      }
      this.sampled[i] = third;
    }
  }

  /** From the sizes of the terms of f, as its Jacobian shows them. */
  measureNoise(z: Float64Array, { pattern: { n, starts, columns }, entries }: StageMatrices): void {
    for (let i = 0; i < n; i++) {
      let terms = 0;
      let decay = 0;
      for (let e = starts[i]; e < starts[i + 1] && columns[e] < n; e++) {
        terms += Math.abs(entries[e] * z[columns[e]]) || 0;
        if (columns[e] === i) decay = Math.abs(entries[e]) || 0;
      }
      this.setNoise(i, terms, decay);
    }
  }

  /**
   * The same without a Jacobian, at a cost linear in the model. Under irregular shifts of the state, the terms of f do
   * not cancel, and the median change is about a third of their sizes. Explicit steps are too short for decay to matter.
   */
  probeNoise(dynamics: Dynamics, z: Float64Array): void {
    const here = ratesNear(dynamics, z, () => 0);
    const rates = Array.from({ length: PROBES }, (_, k) =>
      ratesNear(dynamics, z, (i) => PROBE * Math.sin((k + 1) * (i + 1) ** 2)),
    );
    here.forEach((rate, i) => {
      const changes = rates.map((f) => Math.abs(f[i] - rate) || 0).sort((a, b) => a - b);
      this.setNoise(i, (3 * changes[PROBES >> 1]) / PROBE, 0);
    });
  }

  private setNoise(i: number, terms: number, decay: number): void {
    this.noise[i] = this.sampled[i] + (terms < Infinity ? 4 * Number.EPSILON * terms : 0);
    this.memories[i] = 1 / decay;
  }

  /** Sets `weights` for a step of length h from z to `next`. */
  weigh(z: Float64Array, next: Float64Array, h: number): void {
    const { peaks, memories, noise, weights, floors, smallest, tolerance } = this;
    const length = Math.abs(h);
    for (let i = 0; i < peaks.length; i++) {
      const size = Math.max(Math.abs(z[i]), Math.abs(next[i]), floors[i] * peaks[i], smallest[i]);
      // In a stiff step, decay keeps the noise from adding up.
      const blur = Math.min(length, memories[i]) * noise[i];
      weights[i] = 1 / (tolerance * size + blur + LEAST_ALLOWED);
    }
  }

  /** The largest entry of `error`, as a multiple of what is allowed. */
  judge(error: Float64Array): number {
    const { weights } = this;
    let worst = 0;
    for (let i = 0; i < weights.length; i++) worst = Math.max(worst, Math.abs(error[i]) * weights[i]);
    return worst;
  }
}
