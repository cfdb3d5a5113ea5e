// A branch of orbits of a map: the equilibria of its iterate, with the unit circle for the border of stability.
import {
  type Ending,
  type Equilibrium,
  type Event,
  Failure,
  type Neutrality,
  type Point,
  pointAt,
  type Scales,
  type Spectrum,
  type StabilityRule,
  type Twin,
  unstableCount,
  type Work,
  withCriticalModes,
} from '@bautin/continuation';
import { type Iterate, tangentsAlong } from '@bautin/equations';
import { type Complex, copyOf } from '@bautin/linalg';
import { EquilibriumBranch } from '../points/equilibrium-branch.ts';
import { DoublingWatch } from './doubling.ts';
import { distanceFromFlip, growthOf, logMultipliers } from './multipliers.ts';

/** What a `FixedPointBranch` says of its points. `spectrum` has the multipliers less 1. */
export interface MapOrbit extends Equilibrium {
  readonly iterate: Iterate;
  /** The period of the first of its family, from which doublings are counted. */
  readonly firstPeriod: number;
  readonly logMultipliers: readonly Complex[];
  /** As `growthOf` gives it. */
  readonly growth: Spectrum;
}

/** For a point of a `FixedPointBranch`. */
export function mapOrbitOf({ solution }: Pick<Point<Equilibrium>, 'solution'>): MapOrbit {
  return solution as MapOrbit;
}

const stability: StabilityRule<Equilibrium> = {
  spectrum: (solution) => mapOrbitOf({ solution }).growth,
  isPair: ({ im }) => im !== 0 && im !== Math.PI,
  crossing: ({ im }) => (im === 0 ? 'BP' : im === Math.PI ? 'PD' : 'NS'),
};

/** The sign of det(M + I), with the size of its least factor, which no number of others can make overflow. */
const flip: Event<Equilibrium> = {
  type: 'PD',
  crossing: true,
  test: (point) => {
    const { modes } = mapOrbitOf(point).growth;
    const beyond = modes.filter(({ re, im }) => im === Math.PI && re > 0).length;
    const [nearest, next = 1] = modes.map(distanceFromFlip).sort((p, q) => p - q);
    // Where area is kept, two multipliers reach −1 together, and only the product of their distances is smooth.
    return (beyond % 2 ? -1 : 1) * nearest * Math.min(1, next);
  },
  noise: (point) => mapOrbitOf(point).growth.noise[0],
};

export class FixedPointBranch extends EquilibriumBranch {
  override readonly stability: StabilityRule<Equilibrium> = stability;
  override readonly neutrality: Neutrality;
  private readonly iterate: Iterate;
  private readonly firstPeriod: number;
  private readonly doublings: DoublingWatch | undefined;

  constructor(iterate: Iterate, scales: Scales, work: Work, firstPeriod: number = iterate.period) {
    super(iterate, scales, work);
    this.iterate = iterate;
    this.firstPeriod = firstPeriod;
    this.doublings = DoublingWatch.of(iterate, scales, work);
    this.events.push(flip);
    // A multiplier has no unit.
    this.neutrality = { slope: this.constantSlope, rate: this.constantSlope };
  }

  override linearise(u: Float64Array, border: Float64Array, out: Float64Array): boolean {
    const before = this.work.arithmetic;
    const isRegular = super.linearise(u, border, out);
    // Each further step of the orbit has its own Jacobian and its share of the multipliers.
    this.work.arithmetic += (this.iterate.period - 1) * (this.work.arithmetic - before);
    return isRegular;
  }

  override describe(u: Float64Array): MapOrbit | Failure | undefined {
    const found = super.describe(u);
    if (!found || found instanceof Failure) return found;
    const { iterate, firstPeriod } = this;
    const logs = logMultipliers(iterate, u, found.scales);
    return (
      logs && { ...found, iterate, firstPeriod, logMultipliers: logs, growth: growthOf(logs, found.spectrum, iterate) }
    );
  }

  override atJunction(solution: Equilibrium): MapOrbit {
    const orbit = mapOrbitOf({ solution });
    return { ...orbit, ...super.atJunction(solution), growth: withCriticalModes(orbit.growth) };
  }

  /** The last point has no determinant, and is the shorter orbit run through twice. */
  override end(point: Point<Equilibrium>, previous: Point<Equilibrium> = point): Ending<Equilibrium> | undefined {
    const tip = this.doublings?.ahead(point, previous);
    const last = tip && pointAt(this, tip.u, point.tangent.with(-1, 0), tip.uncertainty);
    if (!last) return super.end(point);
    const solution = this.atJunction(last.solution);
    const [[least, most], [growing]] = [solution, mapOrbitOf(point)].map(({ growth }) => unstableCount(growth));
    // Otherwise another multiplier crosses the circle on the way.
    return least <= growing && growing <= most ? { reason: 'doubling', point: { ...last, solution } } : undefined;
  }

  twins({ u, tangent }: Point<Equilibrium>): Twin[] {
    const { iterate } = this;
    const stops = iterate.orbit(u);
    return tangentsAlong(iterate, u, tangent)
      .map((carried, k) => ({ u: copyOf(stops[k].z), tangent: carried }))
      .slice(1);
  }
}
