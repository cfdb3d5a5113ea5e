// Curves on which two eigenvalues have a given sum σ and product κ. Then A² − σA + κ loses rank 2, and so does
//
//     M = | A      −r·I   |
//         | κ/r·I  A − σI |
//
// which does not square the spread of the rates. Its null vectors are (v, A·v/r), for v in the pair's plane.
import { type Event, ranked, type Scales, type StabilityRule, type Work } from '@bautin/continuation';
import type { System } from '@bautin/equations';
import { type Complex, combine, dot, orthonormalised, quadraticRoots, rescale } from '@bautin/linalg';
import type { Blocks, NullSpaces } from '../borders.ts';
import type { Expansion } from '../expansion.ts';
import { type HopfCoefficients, hopfCoefficients } from '../normal-forms/hopf.ts';
import { criticalityEvent, nearestOther } from './criticality.ts';
import { type Critical, SingularCurve, turns } from './singular-curve.ts';

/** Another first border must span this many times the squared area with its image, so that the choice does not flicker. */
const HYSTERESIS = 2;

/** σ and κ as functions of the unknown t, and their slopes. */
export type PairLaw = (t: number) => { sum: number; product: number; sumSlope: number; productSlope: number };

export abstract class PairCurve extends SingularCurve {
  protected abstract readonly law: PairLaw;
  /** r: any rate of about the pair's size. */
  protected readonly rate: number;

  constructor(system: System, scales: Scales, work: Work, rate: number) {
    super(system, scales, work, 2);
    this.rate = rate;
  }

  protected override shift(u: Float64Array, _expansion: Expansion): Blocks {
    const { sum, product } = this.law(u[this.n]);
    return { above: -this.rate, below: product / this.rate, shift: sum };
  }

  protected override extraSlope(u: Float64Array, w: Float64Array, v: Float64Array): number {
    const { sumSlope, productSlope } = this.law(u[this.n]);
    const lower = w.subarray(this.n);
    return (productSlope / this.rate) * dot(lower, v) - sumSlope * dot(lower, v.subarray(this.n));
  }

  /** The squared area that the halves of a null vector span. */
  protected independence(v: Float64Array, image: Float64Array): number {
    return dot(v, v) * dot(image, image) - dot(v, image) ** 2;
  }

  /** The two equations are independent unless the first v is an eigenvector, so v is taken as far from one as can be. */
  protected override chooseBorders(spaces: NullSpaces): NullSpaces {
    const { n } = this;
    const { right, left } = super.chooseBorders(spaces);
    const turned = (angle: number): Float64Array =>
      combine(rescale(right[0].slice(), Math.cos(angle)), Math.sin(angle), right[1]);
    const area = (angle: number): number => this.independence(turned(angle).subarray(0, n), turned(angle).subarray(n));
    const best = [0, 1, 2, 3]
      .map((eighth) => (eighth * Math.PI) / 4)
      .reduce((a, b) => (area(b) > HYSTERESIS * area(a) ? b : a));
    return { right: [turned(best), turned(best + Math.PI / 2)], left };
  }

  protected describeCritical(
    expansion: Expansion,
    u: Float64Array,
    { right }: NullSpaces,
  ): { basis: Float64Array[]; critical: Complex[]; hopf?: HopfCoefficients } {
    const { sum, product } = this.law(u[this.n]);
    const v = right[0].subarray(0, this.n);
    return {
      basis: orthonormalised([v, expansion.times(v)]),
      critical: quadraticRoots(sum, product, sum * sum - 4 * product),
    };
  }
}

const bogdanovTakens: Event<Critical> = {
  type: 'BT',
  ending: 'BT',
  test: ({ u, solution }) => u[solution.expansion.n],
};

const HOPF_EVENTS: readonly Event<Critical>[] = [
  bogdanovTakens,
  { type: 'ZH', crossing: true, test: nearestOther, noise: ({ solution }) => solution.rest.noise[0] ?? 0 },
  criticalityEvent('GH'),
];

const zeroSum: PairLaw = (t) => ({ sum: 0, product: t, sumSlope: 0, productSlope: 1 });

/** Eigenvalues ±iω, with t = ω². The curve is regular through a Bogdanov-Takens point, where it is ended. */
export class HopfCurve extends PairCurve {
  protected readonly law: PairLaw = zeroSum;
  override readonly events: readonly Event<Critical>[] = [...HOPF_EVENTS, ...turns(this.parameters)];
  readonly stability: StabilityRule<Critical> = {
    spectrum: ({ rest }) => ranked(rest),
    isPair: ({ im }) => im !== 0,
    crossing: ({ im }) => (im === 0 ? 'ZH' : 'HH'),
  };

  protected override describeCritical(
    expansion: Expansion,
    u: Float64Array,
    nullSpaces: NullSpaces,
  ): ReturnType<PairCurve['describeCritical']> {
    const found = super.describeCritical(expansion, u, nullSpaces);
    return u[this.n] > 0 ? { ...found, hopf: hopfCoefficients(expansion, Math.sqrt(u[this.n])) } : found;
  }
}

/** Eigenvalues ±k, with t = −k²: no bifurcation, but the same equations as a Hopf curve. */
export class NeutralSaddleCurve extends PairCurve {
  protected readonly law: PairLaw = zeroSum;
  override readonly events: readonly Event<Critical>[] = [bogdanovTakens, ...turns(this.parameters)];
}

/** A double eigenvalue t. */
export class NodeFocusCurve extends PairCurve {
  protected readonly law: PairLaw = (t) => ({ sum: 2 * t, product: t * t, sumSlope: 2, productSlope: 2 * t });
  override readonly events: readonly Event<Critical>[] = turns(this.parameters);
}
