// Variables that enter f only as angles. Once one has turned many times, its whole turns are dropped.
import type { Angle, System } from '@bautin/equations';
import type { Integrator } from '@bautin/integration';
import { zeros } from '@bautin/linalg';
import type { Turn } from './types.ts';

/** A turn, in the two usual units. */
const PERIODS = [1, 2 * Math.PI];
/** A variable that comes to rest within this many turns of its start keeps its value. */
const FEWEST_TURNS = 12;
/** f changes under a shift by this part of a period, which is near no simple fraction... */
const PART = 0.382;
/** ...and under a whole period by at most this part of that change, or by rounding. */
const PERIODIC = 1e-6;
const ROUNDING = 1e-12;
/** A step is kept below this part of a turn, so that it crosses a section at most once. */
const LONGEST_STEP = 1 / 8;

/** The states of a turn, with the whole turns that were dropped between them put back. */
export function unwrapped({ states }: Turn, angles: readonly Angle[]): Float64Array[] {
  if (angles.length === 0) return states;
  const whole = states.map((state) => state.slice());
  for (const { index, period } of angles) {
    for (let k = 1; k < whole.length; k++)
      whole[k][index] -= period * Math.round((whole[k][index] - whole[k - 1][index]) / period);
  }
  return whole;
}

export class Angles {
  readonly known: Angle[] = [];
  private readonly rhs: System['rhs'];
  private readonly start: Float64Array;
  /** For each variable, the distance from its start at which it is next tested. */
  private readonly due: Float64Array;

  constructor(rhs: System['rhs'], start: Float64Array, dimension: number) {
    this.rhs = rhs;
    this.start = start;
    this.due = zeros(dimension).fill(FEWEST_TURNS * PERIODS[0]);
  }

  /** Whether a further variable has now been found to be an angle. */
  discover(z: Float64Array): boolean {
    const { due, start, known } = this;
    const before = known.length;
    for (let index = 0; index < due.length; index++) {
      if (!(Math.abs(z[index] - start[index]) > due[index])) continue;
      const rank = PERIODS.findIndex((period) => FEWEST_TURNS * period === due[index]);
      const isAngle = this.isPeriodic(z, index, PERIODS[rank]);
      if (isAngle) known.push({ index, period: PERIODS[rank] });
      due[index] = isAngle ? Infinity : FEWEST_TURNS * (PERIODS[rank + 1] ?? Infinity);
    }
    return known.length > before;
  }

  /** Drops whole turns, in place. */
  reduce(z: Float64Array): Float64Array {
    for (const { index, period } of this.known) z[index] %= period;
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

  private isPeriodic(z: Float64Array, index: number, period: number): boolean {
    const [here, part, whole] = [0, PART, 1].map((turns) => {
      const f = zeros(this.due.length);
      this.rhs(z.with(index, z[index] + turns * period), f);
      return f;
    });
    const change = (f: Float64Array, i: number): number => Math.abs(f[i] - here[i]) - ROUNDING * Math.abs(here[i]);
    return (
      here.some((_, i) => change(part, i) > 0) &&
      here.every((_, i) => change(whole, i) <= PERIODIC * Math.max(0, change(part, i)))
    );
  }
}
