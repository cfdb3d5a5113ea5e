// A branch of orbits of a map: the equilibria of its iterate, with the unit circle for the border of stability.

import {
  type Adaptation,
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
import type { Iterate } from '@bautin/equations';
import type { Complex } from '@bautin/linalg';
import { EquilibriumBranch } from '../points/equilibrium-branch.ts';
import { DoublingWatch } from './doubling.ts';
import { distanceFromFlip, growthOf, multipliersOf } from './multipliers.ts';
import { areOnOneSheet, type Motion, motionAt } from './sheets.ts';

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

/** With a multiplier beyond this, rounding in the first point of an orbit takes half the digits of its last. */
export const MOST_GROWTH: number = 1e8;
/** At a branch point a multiplier is this near to 1. It is loose, since such a point may be only interpolated. */
const NEAR_ONE = 0.05;

const TOO_UNSTABLE: Failure = new Failure(`the orbits magnify errors more than ${MOST_GROWTH.toExponential()} times`);
const OTHER_SHEET: Failure = new Failure('the step leads to the orbits of another branch');

/** If the determinant changes sign with no multiplier near 1, the step has jumped to another branch. */
function hasUnitMultiplier({ solution }: Point<Equilibrium>): boolean {
  return solution.spectrum.modes.some(({ re, im }) => Math.hypot(re, im) <= NEAR_ONE);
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
  /** At the end of the last step. */
  private reached: Motion | undefined;
  private readonly doublings: DoublingWatch | undefined;

  constructor(iterate: Iterate, scales: Scales, work: Work, firstPeriod: number = iterate.period) {
    super(iterate, scales, work);
    this.iterate = iterate;
    this.firstPeriod = firstPeriod;
    this.doublings = DoublingWatch.of(iterate, scales, work);
    const inherited = this.events.splice(0);
    this.events.push(
      ...inherited.map((event) => (event.singular ? { ...event, confirm: hasUnitMultiplier } : event)),
      flip,
    );
    // A multiplier has no unit.
    this.neutrality = { slope: this.constantSlope, rate: this.constantSlope };
  }

  override linearise(u: Float64Array, border: Float64Array, out: Float64Array): boolean {
    const before = this.work.arithmetic;
    const isRegular = super.linearise(u, border, out);
    // Each step of the orbit has its own Jacobian and its share of the multipliers.
    this.work.arithmetic += this.iterate.period * (this.work.arithmetic - before);
    return isRegular;
  }

  override describe(u: Float64Array, tangent?: Float64Array): MapOrbit | Failure | undefined {
    const { iterate, firstPeriod, reached, weights, scales } = this;
    if (reached && tangent && !areOnOneSheet(reached, motionAt(iterate, u, tangent), weights, scales.values))
      return OTHER_SHEET;
    const found = super.describe(u);
    if (!found || found instanceof Failure) return found;
    const multipliers = multipliersOf(iterate, u, found.scales);
    if (!multipliers) return undefined;
    return {
      ...found,
      iterate,
      firstPeriod,
      logMultipliers: multipliers.logarithms,
      growth: growthOf(multipliers, found.spectrum),
    };
  }

  override adapt(point: Point<Equilibrium>): Adaptation<Equilibrium> {
    if (this.iterate.period > 1) this.reached = motionAt(this.iterate, point.u, point.tangent);
    return super.adapt(point);
  }

  override atJunction(solution: Equilibrium): MapOrbit {
    const orbit = mapOrbitOf({ solution });
    return { ...orbit, ...super.atJunction(solution), growth: withCriticalModes(orbit.growth) };
  }

  /** The last point has no determinant, and is the shorter orbit run through twice. */
  override end(point: Point<Equilibrium>, previous: Point<Equilibrium> = point): Ending<Equilibrium> | undefined {
    const [now, before] = [point, previous].map((each) => mapOrbitOf(each).growth.modes[0].re);
    if (this.iterate.period > 1 && now > Math.max(MOST_GROWTH, before))
      return { reason: 'unresolved', failure: TOO_UNSTABLE };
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
    const { points, tangents } = motionAt(iterate, u, tangent);
    return points.map((each, k) => ({ u: each, tangent: tangents[k] })).slice(1);
  }
}
