import {
  type Adaptation,
  correct,
  type Equilibrium,
  EquilibriumCurve,
  type Event,
  normalTo,
  nullDirection,
  type Point,
  type Range,
  ranked,
  Scales,
  type StabilityRule,
  unlessFailed,
  type Work,
  zeroNear,
} from '@bautin/continuation';
import type { System } from '@bautin/equations';
import { combine, normalised, weightedNorm } from '@bautin/linalg';
import { sharpenBranchPoint } from './branch-point.ts';
import { Magnifier, MOST_MAGNIFICATION } from './state-weight.ts';

type Test = (point: Point<Equilibrium>) => number;

export const parameterSlope: Test = ({ tangent, solution: { scales } }) =>
  tangent[tangent.length - 1] / scales[scales.length - 1];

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
      sharpen: (point) => sharpenBranchPoint(this.system, point),
    },
    {
      type: 'LP',
      crossing: true,
      test: parameterSlope,
      confirm: (point) => !this.isAtBranchPoint(point),
      noise: ({ correction }) => 1e-14 + correction + this.system.derivativeError[0],
    },
  ];

  private magnifier: Magnifier = new Magnifier();

  /** Before leaving a branch point along `direction`: magnifies the state until the first step is nearly straight. */
  magnifyTip(u: Float64Array, direction: Float64Array): void {
    const step = this.lengths.firstStep;
    for (let factor = 1; factor <= MOST_MAGNIFICATION; factor *= 10) {
      this.magnify(factor);
      const tangent = normalised(this.weights, direction);
      if (unlessFailed(correct(this, combine(u, step, tangent), normalTo(this, tangent), step / 10))) {
        this.magnifier = new Magnifier(factor);
        return;
      }
    }
    this.magnify(1);
  }

  override adapt(point: Point<Equilibrium>): Adaptation<Equilibrium> {
    const adaptation = super.adapt(point);
    this.magnify(this.magnifier.after(point));
    return adaptation;
  }

  private magnify(factor: number): void {
    const weights = this.scales.weights();
    for (let i = 0; i < this.system.dimension; i++) this.weights[i] = weights[i] * factor * factor;
  }

  /** A step that ends next to a pitchfork can leave its turn to the following one. */
  private isAtBranchPoint(point: Point<Equilibrium>): boolean {
    const sharp = sharpenBranchPoint(this.system, point);
    return (
      typeof sharp === 'object' &&
      weightedNorm(this.weights, combine(sharp.u, -1, point.u)) < 3 * this.lengths.singularGap
    );
  }
}

/** The zero of `test` on the branch of equilibria that passes near `z`. */
export function specialPointNear(
  system: System,
  z: Float64Array,
  sizes: Float64Array,
  range: Range,
  work: Work,
  test: Test,
): { point: Point<Equilibrium>; uncertainty: number } | undefined {
  const curve = new EquilibriumCurve(system, new Scales(sizes, [range], z), work);
  const direction = nullDirection(system, z, curve.scales.values);
  const first = direction && unlessFailed(correct(curve, z.slice(), normalTo(curve, direction), 0.1));
  return first && zeroNear(curve, first, test, 1e-11 + 10 * system.derivativeError[0]);
}
