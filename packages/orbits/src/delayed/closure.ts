// Newton's equations for a cycle of a delay equation. A sweep gives the whole change from a few unknowns: the first
// knot, the values that are read before the sweep has reached them, the durations, the period and the parameters.
// Their equations are that the sweep reproduces the knot and those values, the gauge, the period's sum and the borders.
// That system is dense, but holds only the delayed variables, over the part of the period that the delays span.
// Where perturbations grow much, the sweep is cut, and begins again from further unknowns (multiple shooting).
import { DenseSystem, type Determinant, dot, genericVector, rescale, tabulate, zeros } from '@bautin/linalg';
import { eliminationCost } from '../collocation/cost.ts';
import type { Gauge } from '../collocation/gauge.ts';
import type { LocalScales } from '../collocation/local-scales.ts';
import type { Cuts, Linearised } from './linearised.ts';

/** Between two cuts a perturbation grows by at most about this factor, and rounding errors with it. */
const MOST_GROWTH = 1e4;

export class Closure {
  private readonly linearised: Linearised;
  /** The values that are assumed, then the period that is swept, then the next knot. */
  private readonly line: Float64Array;
  private readonly sources: Int32Array;
  /** The places on the mesh of the values that are assumed. */
  private assumed: number[] = [];
  /** For each interval, the number of cuts up to its knot. */
  private readonly parts: Int32Array;
  private readonly cuts: Cuts;
  private system: DenseSystem = new DenseSystem(0);
  private gauge!: Gauge;
  private borders: readonly Float64Array[] = [];

  constructor(linearised: Linearised) {
    const { mesh, readings } = linearised.field;
    this.linearised = linearised;
    this.line = zeros(2 * mesh.size + mesh.n);
    this.sources = new Int32Array(readings.turns.length);
    this.parts = new Int32Array(mesh.intervals);
    this.cuts = { parts: this.parts, arrivals: zeros(mesh.size) };
  }

  /** The number of unknowns at the last factorisation. */
  get size(): number {
    return this.system.size;
  }

  factor(gauge: Gauge, borders: readonly Float64Array[], scales: LocalScales): boolean {
    const { n, stride, intervals } = gauge.mesh;
    this.gauge = gauge;
    this.borders = borders;
    this.parts.fill(0);
    this.assumed = this.placeSources();
    if (this.placeCuts(scales)) this.assumed = this.placeSources();
    const size = n + this.assumed.length + intervals + 1 + borders.length;
    if (size !== this.size) this.system = new DenseSystem(size);
    const [unit, column] = [zeros(size), zeros(size)];
    for (let c = 0; c < size; c++) {
      unit[c] = 1;
      this.misses(unit, column);
      unit[c] = 0;
      for (let row = 0; row < size; row++) this.system.matrix[row * size + c] = column[row];
    }
    this.linearised.work.arithmetic += eliminationCost(size);
    const sizes = [
      ...scales[0].subarray(0, n),
      ...this.assumed.map((e) => scales[Math.floor(e / stride)][e % n]),
      ...tabulate(intervals + 1, () => 1),
      ...scales[0].subarray(n),
    ];
    return this.system.factor(Float64Array.from(sizes));
  }

  /** A further value that is assumed changes neither its sign nor its size, by Sylvester's identity. */
  determinant(): Determinant {
    return this.system.determinant();
  }

  /** In place, with the last factorisation. */
  solve(x: Float64Array): void {
    const { size } = this.gauge.mesh;
    const unknowns = zeros(this.size);
    this.misses(zeros(this.size), unknowns, x);
    this.system.solve(rescale(unknowns, -1));
    const rest = this.sweepFrom(unknowns, x);
    x.set(this.line.subarray(size, 2 * size));
    x.set(rest, size);
  }

  /** By the growth of a generic change in the sweep without cuts. False if none is needed. */
  private placeCuts(scales: LocalScales): boolean {
    const { line, parts } = this;
    const { n, stride, size, intervals } = this.gauge.mesh;
    const change = genericVector(n + this.assumed.length + intervals + 1 + this.borders.length);
    [...Array(n).keys(), ...this.assumed].forEach((e, k) => {
      change[k] *= scales[Math.floor(e / stride)][e % n];
    });
    this.sweepFrom(change.fill(0, n + this.assumed.length));
    for (let j = 0, least = 1, count = 0; j < intervals; j++) {
      let length = 0;
      for (let e = 0; e < stride; e++)
        length = Math.max(length, Math.abs(line[size + j * stride + e]) / scales[j][e % n]);
      const isCut = j > 0 && length > MOST_GROWTH * least;
      least = isCut ? length : Math.min(least, length);
      parts[j] = isCut ? ++count : count;
    }
    return parts[intervals - 1] > 0;
  }

  /** An earlier period is read from this one, where the sweep has passed that interval since its last cut. */
  private placeSources(): number[] {
    const { mesh, readings, lags, inputs } = this.linearised.field;
    const { n, stride, size } = mesh;
    const perInterval = mesh.scheme.nodes.length * lags.length;
    const { parts } = this;
    const assumed = new Set<number>();
    for (let j = 1; j < mesh.intervals; j++)
      for (let i = 0; i < n && parts[j] > parts[j - 1]; i++) assumed.add(j * stride + i);
    readings.intervals.forEach((i, r) => {
      const j = Math.floor(r / perInterval);
      const isAhead = (readings.turns[r] > 0 && i >= j) || parts[i] !== parts[j];
      this.sources[r] = i * stride - (isAhead ? size : 0);
      for (const { lag, variable } of isAhead ? inputs : []) {
        if (lag !== r % lags.length) continue;
        for (let at = 0; at < stride; at += n) assumed.add(i * stride + at + variable);
      }
    });
    return [...assumed];
  }

  /** Gives the unknowns that follow the function on the mesh. */
  private sweepFrom(unknowns: Float64Array, sides?: Float64Array): Float64Array {
    const { line, assumed } = this;
    const { n, size, intervals } = this.gauge.mesh;
    for (let i = 0; i < n; i++) line[size + i] = unknowns[i];
    for (let k = 0; k < assumed.length; k++) line[assumed[k]] = unknowns[n + k];
    const rest = unknowns.subarray(n + assumed.length);
    this.linearised.sweep(line, size, this.sources, 0, intervals, {
      stretches: rest,
      parameters: rest.subarray(intervals + 1),
      sides,
      cuts: this.cuts,
    });
    return rest;
  }

  /** By how much the sweep from these unknowns misses each of their equations. */
  private misses(unknowns: Float64Array, out: Float64Array, sides?: Float64Array): void {
    const { line, assumed } = this;
    const { parts, arrivals } = this.cuts;
    const { mesh, ratios, slopes } = this.gauge;
    const { n, stride, size, intervals } = mesh;
    const { durations, times } = this.linearised.field.readings;
    const rest = this.sweepFrom(unknowns, sides);
    for (let i = 0; i < n; i++) out[i] = line[2 * size + i] - unknowns[i];
    for (let k = 0; k < assumed.length; k++) {
      const e = assumed[k];
      const j = Math.floor(e / stride);
      const isCut = j > 0 && e - j * stride < n && parts[j] > parts[j - 1];
      out[n + k] = unknowns[n + k] - (isCut ? arrivals[e] : line[size + e]);
    }
    const first = n + assumed.length;
    out[first + intervals] = rest[intervals];
    for (let j = 0; j < intervals; j++) {
      const next = j + 1 < intervals ? j + 1 : 0;
      let sum = ratios[j] * rest[j] - rest[next];
      for (let i = 0; i < n; i++) sum += slopes[j * n + i] * line[size + next * stride + i];
      out[first + j] = sum;
      out[first + intervals] -= (durations[j] / times[intervals]) * rest[j];
    }
    this.borders.forEach((border, b) => {
      out[first + intervals + 1 + b] = dot(line.subarray(size, 2 * size), border) + dot(rest, border.subarray(size));
    });
    for (let e = 0; sides && e < rest.length; e++) out[first + e] -= sides[size + e];
  }
}
