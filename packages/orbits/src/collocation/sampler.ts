import { type Batched, batchedOf, type System } from '@bautin/equations';
import { copyOf, zeros } from '@bautin/linalg';
import type { Clock } from './clock.ts';
import type { Mesh } from './mesh.ts';
import { type Pattern, patternOf } from './pattern.ts';

/** For `useNodes`: a single state, at the place where the stretch begins. */
export const KNOT: readonly number[] = [0, 0];

/** Evaluates f and its Jacobian at one state after another, in variables divided by their scales. */
export class Sampler {
  readonly system: System;
  /** The state and the parameters; the caller fills it. */
  readonly z: Float64Array;
  /** In the model's units. */
  readonly f: Float64Array;
  private readonly batched: Batched;
  private flows: Float64Array;
  private scales: Float64Array;
  private readonly pattern: Pattern;
  /** What takes each entry of [df/dx, f, df/dp] to scaled variables. */
  protected readonly factors: Float64Array;

  constructor(system: System) {
    this.system = system;
    this.z = copyOf(system.start);
    this.f = zeros(system.dimension);
    this.scales = zeros(this.z.length);
    this.pattern = patternOf(system);
    this.factors = zeros(system.dimension * (this.z.length + 1));
    this.batched = batchedOf(system);
    this.flows = zeros(0);
  }

  /** The clock matters only where time runs. */
  useParametersOf({ n, parametersAt }: Mesh, u: Float64Array, _clock?: Clock): void {
    const { z } = this;
    for (let i = n; i < z.length; i++) z[i] = u[parametersAt + i - n];
  }

  /** Where time runs: the next states are at the `nodes` after the first, on the stretch of an interval from `from` of this `width`. */
  useNodes(_interval: number, _nodes: ArrayLike<number>, _from?: number, _width?: number): void {}

  /** f at each knot. */
  atKnots(mesh: Mesh, u: Float64Array): Float64Array {
    const flows = zeros(mesh.intervals * mesh.n);
    this.useParametersOf(mesh, u);
    for (let j = 0; j < mesh.intervals; j++) {
      this.moveTo(u, j * mesh.stride);
      const f = this.rhs();
      for (let i = 0; i < mesh.n; i++) flows[j * mesh.n + i] = f[i];
    }
    return flows;
  }

  moveTo(u: Float64Array, at: number): void {
    for (let i = 0; i < this.f.length; i++) this.z[i] = u[at + i];
  }

  rhs(): Float64Array {
    this.system.rhs(this.z, this.f);
    return this.f;
  }

  /** f at `count` states that follow each other from `at` on, until the next call. */
  rates(count: number, states: Float64Array, at: number): Float64Array {
    this.batched.rhs(count, states, at, this.z, this.roomFor(count));
    return this.flows;
  }

  /** Of the state and the parameters, for `linearise`. */
  useScales(scales: Float64Array): void {
    if (scales === this.scales) return;
    this.scales = scales;
    const { factors } = this;
    const n = this.f.length;
    const width = this.z.length + 1;
    for (let i = 0; i < n; i++) factors[i * width + n] = 1 / scales[i];
    const { rows, columns, targets } = this.pattern;
    for (let e = 0; e < rows.length; e++) factors[targets[e]] = scales[columns[e]] * factors[rows[e] * width + n];
  }

  /**
   * As `rates`, and writes for each state n rows of [df/dx, f, df/dp], but for the entries that are always 0. The column
   * f is the derivative of duration·f with respect to log(duration).
   */
  linearise(count: number, states: Float64Array, at: number, rows: Float64Array, rowsAt: number): Float64Array {
    this.batched.linearise(count, states, at, this.z, this.roomFor(count), this.factors, rows, rowsAt);
    return this.flows;
  }

  protected roomFor(count: number): Float64Array {
    if (this.flows.length < count * this.f.length) this.flows = zeros(count * this.f.length);
    return this.flows;
  }
}
