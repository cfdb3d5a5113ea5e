import { type Angle, principalTurn } from '@bautin/equations';
import { tabulate, zeros } from '@bautin/linalg';
import { type Scheme, slopesAt, valuesAt } from './scheme.ts';

/** An angle that makes `count` turns in one period, which is not 0. */
export interface Rotation extends Angle {
  readonly count: number;
}

/**
 * Intervals of one period, or of a boundary-value problem, in time from 0 to 1. A function on the mesh is a flat array: for each interval, the n values
 * at its beginning and then at each stage. The unknowns of a cycle are such an array, then the logarithm of each
 * interval's duration, then that of the period, then the parameters.
 */
export class Mesh {
  readonly scheme: Scheme;
  readonly n: number;
  readonly intervals: number;
  readonly widths: Float64Array;
  /** The beginning of each interval, and 1. */
  readonly knots: Float64Array;
  /** The number of values in one interval, and in all of them. */
  readonly stride: number;
  readonly size: number;
  /** The place of log(period) among the unknowns. */
  readonly periodAt: number;
  /** The place of the first parameter. */
  readonly parametersAt: number;
  /** The cycle closes with x(T) = x(0) + count · period in these, and with x(T) = x(0) in the other variables. */
  readonly rotations: readonly Rotation[];
  /** The end is not the beginning: conditions take the place of the last link, and "period" is the whole length. */
  readonly isOpen: boolean;

  /** `widths` may have any sum. */
  constructor(scheme: Scheme, n: number, widths: Float64Array, closure: readonly Rotation[] | 'open' = []) {
    let total = 0;
    for (let j = 0; j < widths.length; j++) total += widths[j];
    this.scheme = scheme;
    this.n = n;
    this.isOpen = closure === 'open';
    this.rotations = closure === 'open' ? [] : closure;
    this.widths = zeros(widths.length);
    this.knots = zeros(widths.length + 1);
    for (let j = 0; j < widths.length; j++) {
      this.widths[j] = widths[j] / total;
      this.knots[j + 1] = this.knots[j] + this.widths[j];
    }
    this.intervals = widths.length;
    this.stride = (scheme.degree + 1) * n;
    this.size = this.stride * widths.length;
    this.periodAt = this.size + widths.length;
    this.parametersAt = this.periodAt + 1;
  }

  period(u: Float64Array): number {
    return Math.exp(u[this.periodAt]);
  }

  /** The time that interval j takes. */
  duration(u: Float64Array, j: number): number {
    return Math.exp(u[this.size + j]);
  }

  /** A view of the parameters among the unknowns. */
  parameters(u: Float64Array): Float64Array {
    return u.subarray(this.parametersAt);
  }

  /** An argument for the system: the n values of `state` from `at` on, and then the parameters of `u`. */
  withParameters(u: Float64Array, state: Float64Array, at: number = 0): Float64Array {
    const { n, parametersAt } = this;
    return tabulate(n + u.length - parametersAt, (i) => (i < n ? state[at + i] : u[parametersAt + i - n]));
  }

  withWidths(widths: Float64Array): Mesh {
    return new Mesh(this.scheme, this.n, widths, this.isOpen ? 'open' : this.rotations);
  }

  /** The mesh of the same cycle run through twice. */
  twice(): Mesh {
    const rotations = this.rotations.map((rotation) => ({ ...rotation, count: 2 * rotation.count }));
    return new Mesh(this.scheme, this.n, Float64Array.of(...this.widths, ...this.widths), rotations);
  }

  /** Moves the state in `values` from `at` on by what the cycle gains in so many periods, in place. */
  advance(values: Float64Array, at: number, periods: number): Float64Array {
    for (const { index, period, count } of this.rotations) values[at + index] += periods * count * period;
    return values;
  }

  /** The mesh that these unknowns have moved this one to. */
  movedTo(u: Float64Array): Mesh {
    return this.withWidths(tabulate(this.intervals, (j) => Math.exp(u[this.size + j])));
  }

  /** Unknowns with this mesh's durations: `values` on it, and then `rest`, which begins with log(period). */
  unknowns(values: Float64Array, rest: ArrayLike<number>): Float64Array {
    const u = zeros(this.periodAt + rest.length);
    u.set(values.subarray(0, this.size));
    for (let j = 0; j < this.intervals; j++) u[this.size + j] = Math.log(this.widths[j]) + rest[0];
    u.set(rest, this.periodAt);
    return u;
  }

  halved(): Mesh {
    return this.withWidths(tabulate(2 * this.intervals, (j) => this.widths[j >> 1]));
  }

  /** The time of a node, counted through all intervals. */
  timeOf(node: number): number {
    const { nodes } = this.scheme;
    const j = Math.floor(node / nodes.length);
    return this.knots[j] + this.widths[j] * nodes[node % nodes.length];
  }

  /** Writes the value at the part `t` of interval j to `out`, from `at` on; or its derivative with respect to `t`. */
  evaluate(
    values: Float64Array,
    j: number,
    t: number,
    out: Float64Array,
    at: number,
    derivative: boolean = false,
  ): void {
    const { n } = this;
    const { degree } = this.scheme;
    const weights = derivative ? slopesAt(this.scheme, t) : valuesAt(this.scheme, t);
    for (let i = 0, first = j * this.stride; i < n; i++, first++) {
      const start = values[first];
      let sum = 0;
      for (let l = 1; l <= degree; l++) sum += weights[l] * (values[first + l * n] - start);
      out[at + i] = derivative ? sum : start + sum;
    }
  }

  /** The state at a time from 0 to 1. */
  valueAt(values: Float64Array, time: number): Float64Array {
    const j = Math.min(
      this.intervals - 1,
      this.knots.findLastIndex((knot) => knot <= time),
    );
    const state = zeros(this.n);
    this.evaluate(values, j, (time - this.knots[j]) / this.widths[j], state, 0);
    return state;
  }

  /** The state at the end of the last interval. */
  endOf(values: Float64Array): Float64Array {
    const state = zeros(this.n);
    this.evaluate(values, this.intervals - 1, 1, state, 0);
    return state;
  }

  /** The slope of variable i in interval j, per width of the interval, at a node; node m + 1 is the interval's end. */
  slopeAt(values: Float64Array, j: number, node: number, i: number): number {
    const { degree, slopes } = this.scheme;
    const first = j * this.stride + i;
    let sum = 0;
    for (let l = 1; l <= degree; l++)
      sum += slopes[node * (degree + 1) + l] * (values[first + l * this.n] - values[first]);
    return sum;
  }

  /** Unknowns on `source`, or a change of them, on this mesh. The entries for durations are averaged. */
  resample(source: Mesh, values: Float64Array): Float64Array {
    const out = zeros(values.length - source.periodAt + this.periodAt);
    const { nodes, weights } = this.scheme;
    for (let own = 0, j = 0, at = 0; own < this.intervals; own++) {
      for (let l = 0; l < nodes.length; l++, at += this.n) {
        const time = this.knots[own] + this.widths[own] * nodes[l];
        while (j + 1 < source.intervals && time >= source.knots[j + 1]) j++;
        source.evaluate(values, j, (time - source.knots[j]) / source.widths[j], out, at);
        if (l > 0) out[this.size + own] += weights[l - 1] * values[source.size + j];
      }
    }
    out.set(values.subarray(source.periodAt), this.periodAt);
    return out;
  }

  /** The least and greatest value of each variable at the nodes. */
  bounds(values: Float64Array): { low: Float64Array; high: Float64Array } {
    const { n, size } = this;
    const low = zeros(n);
    const high = zeros(n);
    for (let i = 0; i < n; i++) {
      let least = values[i];
      let most = values[i];
      for (let e = i + n; e < size; e += n) {
        if (values[e] < least) least = values[e];
        if (values[e] > most) most = values[e];
      }
      low[i] = least;
      high[i] = most;
    }
    return { low, high };
  }

  /** The `bounds` of a cycle. An angle that rotates covers its principal turn, wherever the cycle begins. */
  span(u: Float64Array): { low: Float64Array; high: Float64Array } {
    const span = this.bounds(u);
    for (const { index, period } of this.rotations) [span.low[index], span.high[index]] = principalTurn(period);
    return span;
  }

  /** Unknowns less the mean over time, with zeros for all that is not the function on the mesh. */
  oscillation(u: Float64Array): Float64Array {
    const { n, size } = this;
    const mean = this.mean(u);
    const out = zeros(u.length);
    for (let at = 0; at < size; at += n) for (let i = 0; i < n; i++) out[at + i] = u[at + i] - mean[i];
    return out;
  }

  /** The mean of each variable over time. */
  mean(values: Float64Array): Float64Array {
    const { n, stride } = this;
    const mean = zeros(n);
    const { degree, weights } = this.scheme;
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < this.intervals; j++) {
        let sum = 0;
        for (let k = 0, at = j * stride + n + i; k < degree; k++, at += n) sum += weights[k] * values[at];
        mean[i] += this.widths[j] * sum;
      }
    }
    return mean;
  }
}
