// Which times of a run are kept.
import type { Dynamics } from '@bautin/equations';
import type { Stretch } from '@bautin/integration';

/** Without `dt`, straight lines between the points miss the solution by about this part of its extent. */
const SMOOTHNESS = 1e-4;
const FEWEST_POINTS = 500;
const MOST_PARTS = 16;

export interface Schedule {
  /** The first time that is kept, and the last. */
  readonly first: number;
  readonly last: number;
  readonly dt: number | undefined;
}

export class Recording {
  readonly t: number[] = [];
  /** The variables, then the outputs. */
  readonly columns: (number | null)[][];
  private readonly dynamics: Dynamics;
  private readonly schedule: Schedule;
  private readonly direction: number;
  private readonly outputs: Float64Array;
  private readonly low: Float64Array;
  private readonly high: Float64Array;

  constructor(dynamics: Dynamics, schedule: Schedule, direction: number) {
    this.dynamics = dynamics;
    this.schedule = schedule;
    this.direction = direction;
    this.outputs = new Float64Array(dynamics.outputs.count);
    this.columns = Array.from({ length: dynamics.dimension + this.outputs.length }, () => []);
    this.low = dynamics.start.slice(0, dynamics.dimension);
    this.high = this.low.slice();
  }

  add(stretch: Stretch): void {
    const { first, dt } = this.schedule;
    if ((stretch.to - first) * this.direction < 0) return;
    if (dt !== undefined) {
      for (let time = this.nextOnGrid(dt); (stretch.to - time) * this.direction >= 0; time = this.nextOnGrid(dt)) {
        this.keep(time, time === stretch.to ? stretch.after : stretch.at(time));
      }
      return;
    }
    const from = this.t.length ? stretch.from : first;
    if (!this.t.length) this.keep(first, stretch.at(first));
    // A stretch of one rounding error only crosses a landmark.
    const parts =
      Math.abs(stretch.to - from) > 4 * Number.EPSILON * Math.abs(from) + 1e-25 || stretch.to === this.schedule.last
        ? this.partsOf(stretch, from)
        : 0;
    for (let part = 1; part <= parts && from !== stretch.to; part++) {
      const time = part === parts ? stretch.to : from + ((stretch.to - from) * part) / parts;
      this.keep(time, stretch.at(time));
    }
    if (stretch.events.length > 0 && stretch.from !== stretch.to) this.keep(stretch.to, stretch.after);
  }

  /** The grid's times are rounded to 15 digits, so that 3 × 0.1 is 0.3. It ends with the last time, on the grid or not. */
  private nextOnGrid(dt: number): number {
    const { first, last } = this.schedule;
    if (this.t.at(-1) === last) return Number.NaN;
    const time = this.t.length ? Number((first + this.direction * dt * this.t.length).toPrecision(15)) : first;
    return (last - time) * this.direction < 1e-9 * dt ? last : time;
  }

  private partsOf(stretch: Stretch, from: number): number {
    const { low, high, columns } = this;
    const middle = stretch.at((from + stretch.to) / 2).slice(0, low.length);
    const end = stretch.at(stretch.to);
    let bend = 0;
    for (let i = 0; i < low.length; i++) {
      low[i] = Math.min(low[i], middle[i], end[i]);
      high[i] = Math.max(high[i], middle[i], end[i]);
      const extent = high[i] - low[i] + 1e-6 * Math.abs(end[i]);
      bend = Math.max(bend, Math.abs(middle[i] - ((columns[i].at(-1) as number) + end[i]) / 2) / extent || 0);
    }
    const share = (stretch.to - from) / (this.schedule.last - this.schedule.first) || 0;
    return Math.ceil(Math.max(1, Math.min(MOST_PARTS, Math.sqrt(bend / SMOOTHNESS)), share * FEWEST_POINTS));
  }

  private keep(time: number, z: Float64Array): void {
    const { dynamics, outputs, columns } = this;
    const n = dynamics.dimension;
    this.t.push(time + 0);
    for (let i = 0; i < n; i++) columns[i].push(z[i] + 0);
    dynamics.outputs.read(z, outputs);
    for (let i = 0; i < outputs.length; i++) columns[n + i].push(Number.isFinite(outputs[i]) ? outputs[i] + 0 : null);
  }
}
