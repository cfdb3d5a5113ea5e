import {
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
  type Work,
  zeroNear,
} from '@bautin/continuation';
import type { System } from '@bautin/equations';
import { combine, weightedNorm } from '@bautin/linalg';
import { sharpenBranchPoint } from './branch-point.ts';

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
  const first = direction && correct(curve, z.slice(), normalTo(curve, direction), 0.1);
  return first && zeroNear(curve, first, test, 1e-11 + 10 * system.derivativeError[0]);
}
