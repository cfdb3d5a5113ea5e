// Variables that enter f only as angles. Whole turns are dropped: of a declared one from the start, and of any other
// once it has turned many times.
import { type Angle, repetitionAt, type System, USUAL_PERIODS } from '@bautin/equations';
import type { Integrator } from '@bautin/integration';
import { zeros } from '@bautin/linalg';

/** A variable that comes to rest within this many turns of its start keeps its value. */
const FEWEST_TURNS = 12;
/** A step is kept below this part of a turn, so that it crosses a section at most once. */
const LONGEST_STEP = 1 / 8;

export class Angles {
  readonly known: Angle[];
  private readonly rhs: System['rhs'];
  private readonly start: Float64Array;
  /** For each variable, the distance from its start at which it is next tested. */
  private readonly due: Float64Array;

  constructor(rhs: System['rhs'], start: Float64Array, { dimension, angles = [] }: System) {
    this.known = [...angles];
    this.rhs = rhs;
    this.start = start;
    this.due = zeros(dimension).fill(FEWEST_TURNS * USUAL_PERIODS[0]);
    for (const { index } of angles) this.due[index] = Infinity;
  }

  /** Whether a further variable has now been found to be an angle. */
  discover(z: Float64Array): boolean {
    const { due, start, known } = this;
    const before = known.length;
    for (let index = 0; index < due.length; index++) {
      if (!(Math.abs(z[index] - start[index]) > due[index])) continue;
      const rank = USUAL_PERIODS.findIndex((period) => FEWEST_TURNS * period === due[index]);
      const angle = { index, period: USUAL_PERIODS[rank] };
      const isAngle = repetitionAt({ rhs: this.rhs, dimension: due.length }, z, [angle]) === 'repeats';
      if (isAngle) known.push(angle);
      due[index] = isAngle ? Infinity : FEWEST_TURNS * (USUAL_PERIODS[rank + 1] ?? Infinity);
    }
    return known.length > before;
  }

  /** Drops whole turns, in place. */
  reduce(z: Float64Array): Float64Array {
    for (const { index, period, tiedTo } of this.known)
      if (tiedTo) z[index] -= period * Math.trunc(z[tiedTo.index] / tiedTo.period);
    for (const { index, period, tiedTo } of this.known) if (!tiedTo) z[index] %= period;
    return z;
  }

  /** The time beyond which the run's next step should not go, at the speeds of its last. */
  limitOf({ z, previous, time }: Integrator): number {
    let limit = Number.MAX_VALUE;
    for (const { index, period } of this.known) {
      const step = ((time - previous[z.length - 1]) * LONGEST_STEP * period) / Math.abs(z[index] - previous[index]);
      if (time < time + step) limit = Math.min(limit, time + step);
    }
    return limit;
  }
}
