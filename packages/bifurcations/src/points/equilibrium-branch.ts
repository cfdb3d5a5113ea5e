import {
  type Adaptation,
  correct,
  type Equilibrium,
  EquilibriumCurve,
  type Event,
  type Neutrality,
  normalTo,
  type Point,
  ranked,
  type Scales,
  type StabilityRule,
  typicalRate,
  unlessFailed,
  type Work,
  withCriticalModes,
} from '@bautin/continuation';
import type { FixedSubspace, System } from '@bautin/equations';
import { combine, normalised } from '@bautin/linalg';
import { determinantWithin } from '../symmetry/within-subspace.ts';
import { solveBranchPoint } from './branch-point.ts';
import { isFoldBetween } from './definitions.ts';
import { MOST_MAGNIFICATION, StateWeight } from './state-weight.ts';

/** The rounding error of an entry of the unit tangent. */
const TANGENT_ROUNDING = 1e-14;
/** In resolutions: the slope of a parameter that is constant to rounding, with room for an ill-conditioned Jacobian. */
const CONSTANT_SLOPE = 1000;
/** In singular gaps: how far an interpolated branch point may be from the true one. */
const BRANCH_POINT_REACH = 10;
/** Special points that one step told apart on one branch may be several times closer on the next. */
const FIRST_STEP_DIVISOR = 8;
/** A step is nearly straight if it is this many times as long as its correction. */
const STRAIGHT = 10;

/** The parameter's part of the tangent, in its own scale. A branch has the one parameter, which ends z. */
export function parameterSlope({ tangent, solution: { scales } }: Point<Equilibrium>): number {
  return tangent[tangent.length - 1] / scales[scales.length - 1];
}

/** A small pattern on a ring slides round it at a rate of high order in its size. While that is lost in rounding, so is the determinant. */
function whileSliding({ solution: { spectrum } }: Point<Equilibrium>): number {
  return spectrum.modes.some(({ re, im }, k) => Math.hypot(re, im) <= spectrum.noise[k]) ? Infinity : 0;
}

const stability: StabilityRule<Equilibrium> = {
  spectrum: ({ spectrum }) => ranked(spectrum),
  isPair: ({ im }) => im !== 0,
  crossing: ({ im }) => (im === 0 ? 'BP' : 'HB'),
};

/** A branch of equilibria with its folds, branch points and Hopf points. */
export class EquilibriumBranch extends EquilibriumCurve {
  readonly stability: StabilityRule<Equilibrium> = stability;
  override readonly events: Event<Equilibrium>[] = [
    {
      type: 'BP',
      test: ({ solution }) => solution.borderedDeterminant,
      singular: true,
      sharpen: (point) => solveBranchPoint(this.system, point, BRANCH_POINT_REACH * this.lengths.singularGap),
    },
    {
      type: 'LP',
      fold: true,
      crossing: true,
      test: parameterSlope,
      confirm: (_, before, after) => isFoldBetween(before, after),
      noise: ({ correction }) => TANGENT_ROUNDING + correction + this.system.derivativeError[0],
    },
  ];

  readonly neutrality: Neutrality;
  /** The slope below which the parameter is constant. */
  protected readonly constantSlope: number;
  private stateWeight: StateWeight = new StateWeight();

  private readonly subspace: FixedSubspace | undefined;

  /** With a `subspace`, the branch is held within it. Its stability is still that in the whole space. */
  constructor(system: System, scales: Scales, work: Work, subspace?: FixedSubspace) {
    super(system, scales, work);
    this.subspace = subspace;
    if (subspace) {
      const [whole] = this.events;
      // Its own comes first, since that has a simple zero where the whole determinant has a multiple one.
      this.events.splice(
        0,
        1,
        { ...whole, test: determinantWithin(system, subspace) },
        { ...whole, noise: whileSliding },
      );
    }
    const slope = CONSTANT_SLOPE * this.lengths.resolution + system.derivativeError[0];
    this.constantSlope = slope;
    this.neutrality = { slope, rate: slope * typicalRate(system, system.start, scales.ranges) };
  }

  /**
   * No test has a sign at a branch point, so the first step from it could pass another unseen. If the step that found it
   * had to be short, special points lie close together, and the first step is shorter still.
   */
  beginWithin(step: number): void {
    const { cautiousStep, singularGap } = this.lengths;
    if (step >= cautiousStep) return;
    this.lengths = { ...this.lengths, firstStep: Math.max(step, singularGap) / FIRST_STEP_DIVISOR };
  }

  /** The solution at a branch point at which this branch is opened, where no test has a sign. */
  atJunction(solution: Equilibrium, multiplicity: number = 1): Equilibrium {
    const distances = solution.spectrum.modes.map(({ re }) => Math.abs(re)).sort((a, b) => a - b);
    const spread = distances[multiplicity - 1] - distances[0] || 0;
    return { ...solution, spectrum: withCriticalModes(solution.spectrum, spread), borderedDeterminant: Number.NaN };
  }

  /** Before leaving a branch point along `direction`: magnifies the state until the first step is nearly straight. */
  magnifyTip(u: Float64Array, direction: Float64Array): void {
    const step = this.lengths.firstStep;
    for (let factor = 1; factor <= MOST_MAGNIFICATION; factor *= 10) {
      this.magnify(factor);
      const tangent = normalised(this.weights, direction);
      if (unlessFailed(correct(this, combine(u, step, tangent), normalTo(this, tangent), step / STRAIGHT))) {
        this.stateWeight = new StateWeight(factor);
        return;
      }
    }
    this.magnify(1);
  }

  override solve(x: Float64Array): void {
    super.solve(x);
    this.subspace?.project(x);
  }

  override adapt(point: Point<Equilibrium>): Adaptation<Equilibrium> {
    // Projected corrections would never remove what rounding adds outside the subspace.
    const adaptation = super.adapt(this.subspace ? { ...point, u: this.subspace.nearest(point.u) } : point);
    this.magnify(this.stateWeight.after(point));
    return adaptation;
  }

  private magnify(factor: number): void {
    const weights = this.scales.weights();
    for (let i = 0; i < this.system.dimension; i++) this.weights[i] = weights[i] * factor * factor;
  }
}
