// Curves of flips and torus points of a map. Their system is an `Iterate`, whose eigenvalues are the multipliers less 1.
import type { Event, Point, Scales, Work } from '@bautin/continuation';
import type { Iterate } from '@bautin/equations';
import { type Complex, dot } from '@bautin/linalg';
import type { NullSpaces } from '../borders.ts';
import { criticalityEvent } from '../curves/criticality.ts';
import { doubleEigenvalue } from '../curves/fold-curve.ts';
import { PairCurve, type PairLaw } from '../curves/pair-curves.ts';
import { type Critical, SingularCurve, turns } from '../curves/singular-curve.ts';
import { DERIVATIVE_SAFETY, type Expansion } from '../expansion.ts';
import type { HopfCoefficients } from '../normal-forms/hopf.ts';
import { limitBeforeCollapse } from './collapse.ts';
import { mapCoefficients } from './normal-forms.ts';

/** The eigenvalue of a multiplier −1. */
export const FLIP: number = -2;
/** With w·v below this the multiplier is double, as far as inverse iteration can tell, and the flip has no coefficient. */
const LEAST_OVERLAP = 1e-7;
/** The rounding error of the unknown t of a torus curve, as a part of t. */
const ANGLE_ROUNDING = 1e-13;

const doubleFlip: Event<Critical> = doubleEigenvalue('R2');

/** The flip's coefficient has w·v for its denominator, and so a pole at an R2. */
const FLIP_EVENTS: readonly Event<Critical>[] = [doubleFlip, criticalityEvent('GPD', doubleFlip.test)];

/** A multiplier −1, with u = z. */
export class FlipCurve extends SingularCurve {
  override readonly events: readonly Event<Critical>[] = [...FLIP_EVENTS, ...turns(this.parameters)];

  constructor(iterate: Iterate, scales: Scales, work: Work) {
    super(iterate, scales, work, 1);
  }

  override stepLimit(point: Point<Critical>): number {
    return Math.min(super.stepLimit(point), limitBeforeCollapse(point));
  }

  protected override shift(): number {
    return FLIP;
  }

  protected describeCritical(
    expansion: Expansion,
    _u: Float64Array,
    { right, left }: NullSpaces,
  ): { basis: Float64Array[]; critical: Complex[]; hopf?: HopfCoefficients } {
    const least = LEAST_OVERLAP + DERIVATIVE_SAFETY * expansion.system.derivativeError[0];
    const hopf = Math.abs(dot(left[0], right[0])) > least ? mapCoefficients(expansion, Math.PI) : undefined;
    return { basis: [right[0]], critical: [{ re: FLIP, im: 0 }], hopf };
  }
}

/** θ, from t = |exp(iθ) − 1|². */
export function pairAngle(t: number): number {
  return 2 * Math.asin(Math.sqrt(t) / 2);
}

function resonance(type: string, t: number, ending?: string): Event<Critical> {
  return {
    type,
    ending,
    watch: true,
    test: ({ u, solution }) => u[solution.expansion.n] - t,
    noise: ({ correction, solution }) =>
      t * (ANGLE_ROUNDING + correction + DERIVATIVE_SAFETY * solution.expansion.system.derivativeError[0]),
  };
}

const RESONANCES: readonly Event<Critical>[] = [
  resonance('R1', 0, 'resonance'),
  resonance('R2', 4, 'resonance'),
  resonance('R3', 3),
  resonance('R4', 2),
];

/**
 * Multipliers exp(±iθ), with t = 2 − 2·cos θ: the eigenvalues have the sum −t and the product t. The curve is regular
 * through t = 0 and t = 4, where it is ended, since beyond them it consists of neutral saddles.
 */
export class TorusCurve extends PairCurve {
  protected readonly law: PairLaw = (t) => ({ sum: -t, product: t, sumSlope: -1, productSlope: 1 });
  override readonly events: readonly Event<Critical>[] = [
    ...RESONANCES,
    criticalityEvent('CH'),
    ...turns(this.parameters),
  ];

  override stepLimit(point: Point<Critical>): number {
    return Math.min(super.stepLimit(point), limitBeforeCollapse(point));
  }

  protected override describeCritical(
    expansion: Expansion,
    u: Float64Array,
    nullSpaces: NullSpaces,
  ): ReturnType<PairCurve['describeCritical']> {
    const found = super.describeCritical(expansion, u, nullSpaces);
    const angle = pairAngle(u[this.n]);
    return angle < Math.PI ? { ...found, hopf: mapCoefficients(expansion, angle) } : found;
  }
}
