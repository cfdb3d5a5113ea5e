// Which times of a run are kept.
import type { Dynamics } from '@bautin/equations';
import { type Stretch, toDecimal } from '@bautin/integration';
import { Columns } from './columns.ts';

/** Without `dt`, straight lines between the points miss the solution by about this part of its extent. */
const SMOOTHNESS = 1e-4;
const FEWEST_POINTS = 500;
const MOST_PARTS = 16;

export interface Schedule {
  /** The first time that is kept, and the last. */
  readonly first: number;
  readonly last: number;
  readonly dt: number | undefined;
  /** In place of all others, the times within a stretch that are kept. */
  readonly crossings?: ((stretch: Stretch) => number[]) | undefined;
}

export class Recording {
  /** The variables, the outputs, and last the time. An output that is not finite is NaN. */
  readonly columns: Columns;
  private readonly dynamics: Dynamics;
  private readonly schedule: Schedule;
  private readonly direction: number;
  /** The last row that was kept. */
  private readonly row: Float64Array;
  private readonly outputs: Float64Array;
  private readonly middle: Float64Array;
  private readonly low: Float64Array;
  private readonly high: Float64Array;
  /** The next time of the grid; NaN after the last. */
  private due: number = Number.NaN;

  constructor(dynamics: Dynamics, schedule: Schedule, direction: number) {
    const { first, last, dt } = schedule;
    this.dynamics = dynamics;
    this.schedule = schedule;
    this.direction = direction;
    this.outputs = new Float64Array(dynamics.outputs.count);
    this.row = new Float64Array(dynamics.dimension + this.outputs.length + 1);
    this.columns = new Columns(this.row.length, dt ? Math.ceil(Math.abs(last - first) / dt) + 2 : FEWEST_POINTS);
    this.low = dynamics.start.slice(0, dynamics.dimension);
    this.high = this.low.slice();
    this.middle = this.low.slice();
    if (dt !== undefined) this.due = this.nextOnGrid(dt);
  }

  add(stretch: Stretch): void {
    const { first, last, dt, crossings } = this.schedule;
    if ((stretch.to - first) * this.direction < 0) return;
    if (crossings) {
      for (const time of crossings(stretch))
        if ((time - first) * this.direction >= 0) this.keep(time, stretch.at(time));
      return;
    }
    if (dt !== undefined) {
      while ((stretch.to - this.due) * this.direction >= 0) {
        this.keep(this.due, this.due === stretch.to ? stretch.after : stretch.at(this.due));
        this.due = this.due === last ? Number.NaN : this.nextOnGrid(dt);
      }
      return;
    }
    const from = this.columns.length ? stretch.from : first;
    if (!this.columns.length) this.keep(first, stretch.at(first));
    // A stretch of one rounding error only crosses a landmark.
    const parts =
      Math.abs(stretch.to - from) > 4 * Number.EPSILON * Math.abs(from) + 1e-25 || stretch.to === last
        ? this.partsOf(stretch, from)
        : 0;
    for (let part = 1; part <= parts && from !== stretch.to; part++) {
      const time = part === parts ? stretch.to : from + ((stretch.to - from) * part) / parts;
      this.keep(time, stretch.at(time));
    }
    if ((stretch.events.length > 0 || stretch.wraps) && stretch.from !== stretch.to)
      this.keep(stretch.to, stretch.after);
  }

  /** The grid ends with the last time, on the grid or not. */
  private nextOnGrid(dt: number): number {
    const { first, last } = this.schedule;
    const count = this.columns.length;
    const time = count ? toDecimal(first + this.direction * dt * count) : first;
    return (last - time) * this.direction < 1e-9 * dt ? last : time;
  }

  private partsOf(stretch: Stretch, from: number): number {
    const { low, high, middle, row } = this;
    const halfway = stretch.at((from + stretch.to) / 2);
    for (let i = 0; i < low.length; i++) middle[i] = halfway[i];
    const end = stretch.at(stretch.to);
    let bend = 0;
    for (let i = 0; i < low.length; i++) {
      low[i] = Math.min(low[i], middle[i], end[i]);
      high[i] = Math.max(high[i], middle[i], end[i]);
      const extent = high[i] - low[i] + 1e-6 * Math.abs(end[i]);
      bend = Math.max(bend, Math.abs(middle[i] - (row[i] + end[i]) / 2) / extent || 0);
    }
    const share = (stretch.to - from) / (this.schedule.last - this.schedule.first) || 0;
    return Math.ceil(Math.max(1, Math.min(MOST_PARTS, Math.sqrt(bend / SMOOTHNESS)), share * FEWEST_POINTS));
  }

  /** Adding 0 turns −0 into 0, as JSON would. */
  private keep(time: number, z: Float64Array): void {
    const { dynamics, outputs, row } = this;
    const n = dynamics.dimension;
    for (let i = 0; i < n; i++) row[i] = z[i] + 0;
    dynamics.outputs.read(z, outputs);
    for (let i = 0; i < outputs.length; i++) row[n + i] = Number.isFinite(outputs[i]) ? outputs[i] + 0 : Number.NaN;
    row[row.length - 1] = time + 0;
    this.columns.add(row);
  }
}
