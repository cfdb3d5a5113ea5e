// The end of doubled orbits at their doubling. There the gap between their halves is 0, and a multiplier has
// μ − 1 ∝ gap², so rounding hides its sign long before a step arrives. The doubling is solved for on the shorter orbits.
import type { Equilibrium, Point, Scales, Work } from '@bautin/continuation';
import { type Iterate, iterateOf, turnsIn } from '@bautin/equations';
import { type Complex, copyOf } from '@bautin/linalg';
import { specialPointNear } from '../points/special-point-near.ts';

/** The rest of the way is left out once the gap is this part of the widest on the branch, or of the scales. */
const NARROW = { ofWidest: 1e-2, ofScales: 1e-4 };
/** The exponent of the gap must be this near to 2. It is 4 if a fold is still to come, as beside a generalised flip. */
const NEAR_SQUARE = 0.1;

/** Among the multipliers less 1. */
function nearestTo(value: number, { solution }: Point<Equilibrium>): Complex {
  const distance = ({ re, im }: Complex): number => Math.hypot(re - value, im);
  return solution.spectrum.modes.reduce((best, mode) => (distance(mode) < distance(best) ? mode : best));
}

export class DoublingWatch {
  private readonly whole: Iterate;
  private readonly half: Iterate;
  private readonly scales: Scales;
  private readonly work: Work;
  /** Gaps are measured in the first scales, since later ones shrink with an orbit that shrinks to 0. */
  private readonly units: Float64Array;
  private widest: number = 0;

  private constructor(whole: Iterate, scales: Scales, work: Work) {
    const advance = whole.advance.map((turns) => turns / 2);
    this.whole = whole;
    this.half = iterateOf(whole.map, whole.period / 2, advance);
    this.scales = scales;
    this.work = work;
    this.units = copyOf(scales.values);
  }

  /** Nothing for an odd period, or an odd number of turns. */
  static of(whole: Iterate, scales: Scales, work: Work): DoublingWatch | undefined {
    const turns = (whole.angles ?? []).map(({ index, period }) => turnsIn(whole.advance[index], period));
    return [whole.period, ...turns].every((count) => count % 2 === 0)
      ? new DoublingWatch(whole, scales, work)
      : undefined;
  }

  /** The doubling that lies just beyond a step, if one does. */
  ahead(point: Point<Equilibrium>, previous: Point<Equilibrium>): { u: Float64Array; uncertainty: number } | undefined {
    const { half, scales, work, units } = this;
    const [before, gap] = [this.gapAt(previous.u), this.gapAt(point.u)];
    this.widest = Math.max(this.widest, before);
    if (!(gap < before && gap < Math.max(NARROW.ofWidest * this.widest, NARROW.ofScales))) return undefined;
    const exponent = Math.log(nearestTo(0, point).re / nearestTo(0, previous).re) / Math.log(gap / before);
    if (!(Math.abs(exponent - 2) < NEAR_SQUARE)) return undefined;
    const test = (on: Point<Equilibrium>): number => nearestTo(-2, on).re + 2;
    const found = specialPointNear(half, point.u, scales.sizes(), scales.ranges[0], work, test);
    const isNear = found?.point.u.every((value, i) => Math.abs(value - point.u[i]) <= before * units[i]);
    return found && isNear ? { u: found.point.u, uncertainty: found.uncertainty } : undefined;
  }

  private gapAt(z: Float64Array): number {
    const { period, advance } = this.half;
    const stops = this.whole.orbit(z);
    let gap = 0;
    for (let k = 0; k < period; k++)
      for (let i = 0; i < advance.length; i++)
        gap = Math.max(gap, Math.abs(stops[k + period].z[i] - stops[k].z[i] - advance[i]) / this.units[i]);
    return gap;
  }
}
