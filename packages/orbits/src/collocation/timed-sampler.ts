import type { System } from '@bautin/equations';
import { zeros } from '@bautin/linalg';
import type { Clock } from './clock.ts';
import type { Mesh } from './mesh.ts';
import { Sampler } from './sampler.ts';

/** The ends of an interval are read this part of the whole time inside it: clear of rounding, and on its side of a jump. */
export const INSIDE: number = 1e-12;

/** A sampler of equations in which time runs. The clock moves each time t with p, so df/dp is ∂f/∂p + ∂f/∂t · dt/dp. */
export class TimedSampler extends Sampler {
  /** Its last free parameter is the time. */
  private readonly timed: System;
  private readonly place: Float64Array;
  private readonly jacobian: Float64Array;
  private clock: Clock | undefined;
  private u: Float64Array;
  private interval: number = 0;
  private nodes: ArrayLike<number> = [];
  private from: number = 0;
  private width: number = 1;

  constructor(system: System, timed: System) {
    super(system);
    this.timed = timed;
    this.place = zeros(timed.start.length);
    this.jacobian = zeros(timed.dimension * timed.start.length);
    this.u = this.place;
  }

  override useParametersOf(mesh: Mesh, u: Float64Array, clock: Clock | undefined = this.clock): void {
    super.useParametersOf(mesh, u);
    this.place.set(this.z);
    this.clock = clock;
    this.u = u;
  }

  override useNodes(interval: number, nodes: ArrayLike<number>, from: number = 0, width: number = 1): void {
    this.interval = interval;
    this.nodes = nodes;
    this.from = from;
    this.width = width;
  }

  override rates(count: number, states: Float64Array, at: number): Float64Array {
    const { f } = this;
    const flows = this.roomFor(count);
    for (let s = 0; s < count; s++) {
      this.placeAt(states, at, s);
      this.timed.rhs(this.place, f);
      for (let i = 0; i < f.length; i++) flows[s * f.length + i] = f[i];
    }
    return flows;
  }

  override linearise(
    count: number,
    states: Float64Array,
    at: number,
    rows: Float64Array,
    rowsAt: number,
  ): Float64Array {
    const { f, jacobian, factors, interval: j } = this;
    const [n, width] = [f.length, this.place.length];
    const slopes = (this.clock as Clock).slopes(this.u);
    const flows = this.roomFor(count);
    for (let s = 0, first = rowsAt; s < count; s++, first += n * width) {
      const part = this.placeAt(states, at, s);
      this.timed.linearise(this.place, f, jacobian);
      for (let i = 0, row = 0; i < n; i++, row += width) {
        flows[s * n + i] = f[i];
        for (let c = 0; c < n; c++) rows[first + row + c] = jacobian[row + c] * factors[row + c];
        rows[first + row + n] = f[i] * factors[row + n];
        for (let k = 0, c = row + n + 1; k < slopes.length; k++, c++) {
          const pace = (1 - part) * slopes[k][j] + part * slopes[k][j + 1];
          rows[first + c] = (jacobian[c - 1] + jacobian[row + width - 1] * pace) * factors[c];
        }
      }
    }
    return flows;
  }

  /** Moves to state s of those from `at` on, at its own time. Gives its part of the interval. */
  private placeAt(states: Float64Array, at: number, s: number): number {
    const { place, interval: j } = this;
    const n = this.f.length;
    const times = (this.clock as Clock).times(this.u);
    const part = this.from + this.width * this.nodes[s + 1];
    const inset = INSIDE * times[times.length - 1];
    for (let i = 0; i < n; i++) place[i] = states[at + s * n + i];
    place[place.length - 1] = times[j] + inset + part * (times[j + 1] - times[j] - 2 * inset);
    return part;
  }
}

export function samplerOf(system: System): Sampler {
  return system.forcing ? new TimedSampler(system, system.forcing.timed) : new Sampler(system);
}
