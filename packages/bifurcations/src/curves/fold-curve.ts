import {
  type Adaptation,
  type Event,
  type Point,
  ranked,
  type Scales,
  type StabilityRule,
  type Work,
} from '@bautin/continuation';
import type { System } from '@bautin/equations';
import { type Complex, dot, maxAbs, rescale, unitVector, weightedDistance, zeros } from '@bautin/linalg';
import type { NullSpaces } from '../borders.ts';
import { DERIVATIVE_SAFETY, type Expansion } from '../expansion.ts';
import { overlapAtZero } from '../modes.ts';
import { type Critical, SingularCurve, turns } from './singular-curve.ts';

/** The rounding error of a product of null vectors of length about 1. */
const TEST_ROUNDING = 1e-13;
/** A part w·df/dp below this, beside the Jacobian, is 0 but for the error of w. */
const LEAST_UNFOLDING = 1e-11;

/** A step goes at most this part of the way to a curve of branch points, until it is as short as the second. */
const TOWARD_BRANCHING = 0.6;
const PAST_BRANCHING = 2e-3;

function noiseOf({ correction, solution }: Point<Critical>, order: 0 | 1): number {
  return TEST_ROUNDING + correction + DERIVATIVE_SAFETY * solution.expansion.system.derivativeError[order];
}

export function quadraticTerm({ solution: { expansion, nullSpaces } }: Point<Critical>): Float64Array {
  return expansion.form(nullSpaces.right[0], nullSpaces.right[0]);
}

/** w·Δ′(0)·v, which is w·v without delays, is 0 where the critical eigenvalue is double. */
export function doubleEigenvalue(type: string): Event<Critical> {
  return {
    type,
    crossing: true,
    test: ({ solution: { expansion, nullSpaces } }) =>
      overlapAtZero(expansion, nullSpaces.left[0], nullSpaces.right[0]),
    noise: (point) => noiseOf(point, 0),
  };
}

/** w·df/dp, for each of the two parameters. */
export function unfoldingOf(expansion: Expansion, w: Float64Array): number[] {
  const { n } = expansion;
  return [n, n + 1].map((column) => dot(w, expansion.times(unitVector(n + 2, column))));
}

export function unfoldingAt({ expansion, nullSpaces }: Critical): Float64Array {
  return Float64Array.from(unfoldingOf(expansion, nullSpaces.left[0]));
}

const EVENTS: readonly Event<Critical>[] = [
  doubleEigenvalue('BT'),
  {
    // The fold's coefficient is w·B(v, v) / 2w·v. Its denominator, which gives it a pole at a BT, is left out.
    type: 'CP',
    watch: true,
    test: (point) => dot(point.solution.nullSpaces.left[0], quadraticTerm(point)),
    noise: (point) =>
      noiseOf(point, 1) * Math.max(maxAbs(quadraticTerm(point)), maxAbs(point.solution.expansion.jacobian)),
  },
];

/** The curve on which df/dx is singular, with u = z. */
export class FoldCurve extends SingularCurve {
  /** At the last step: w·df/dp, and its direction with a sign that is continuous through 0. */
  private unfolding: { u: Float64Array; size: number; direction: Float64Array } | undefined;
  override readonly events: readonly Event<Critical>[] = [
    {
      // The curve touches one of branch points, which solves the same equations.
      type: 'DBP',
      singular: true,
      beside: doubleEigenvalue('BT'),
      test: ({ solution }) => dot(unfoldingAt(solution), this.unfolding?.direction ?? zeros(2)),
      noise: (point) => noiseOf(point, 0) * maxAbs(point.solution.expansion.jacobian),
    },
    ...EVENTS,
    ...turns(this.parameters),
  ];
  readonly stability?: StabilityRule<Critical> = {
    spectrum: ({ rest }) => ranked(rest),
    isPair: ({ im }) => im !== 0,
    crossing: ({ im }) => (im === 0 ? 'BT' : 'ZH'),
  };

  constructor(system: System, scales: Scales, work: Work) {
    super(system, scales, work, 1);
  }

  /** If neither parameter unfolds the point, as under a symmetry, it lies on a curve of branch points. */
  override anchor(u: Float64Array): boolean {
    if (!super.anchor(u)) return false;
    const expansion = this.expand(u);
    this.noteUnfolding(u, Float64Array.from(unfoldingOf(expansion, this.borders.left[0])));
    return (this.unfolding?.size ?? 0) > LEAST_UNFOLDING * maxAbs(expansion.jacobian);
  }

  override describe(u: Float64Array): Critical | undefined {
    const found = super.describe(u);
    if (!found || !this.unfolding) return found;
    const size = Math.hypot(...unfoldingAt(found));
    const fall = this.unfolding.size - size;
    const toBranching = fall > 0 ? (weightedDistance(this.weights, u, this.unfolding.u) * size) / fall : Infinity;
    return Object.assign(found, { toBranching: toBranching || Infinity });
  }

  override stepLimit(point: Point<Critical>): number {
    const way = TOWARD_BRANCHING * (point.solution.toBranching ?? Infinity);
    return Math.min(super.stepLimit(point), Math.max(PAST_BRANCHING, way));
  }

  override adapt(point: Point<Critical>): Adaptation<Critical> {
    const adaptation = super.adapt(point);
    this.noteUnfolding(point.u, Float64Array.from(unfoldingOf(this.expand(point.u), this.borders.left[0])));
    return adaptation;
  }

  private noteUnfolding(u: Float64Array, unfolding: Float64Array): void {
    const size = Math.hypot(...unfolding);
    const sign = dot(unfolding, this.unfolding?.direction ?? unfolding) < 0 ? -1 : 1;
    if (size > 0) this.unfolding = { u: u.slice(), size, direction: rescale(unfolding, sign / size) };
  }

  protected describeCritical(
    _expansion: Expansion,
    _u: Float64Array,
    { right }: NullSpaces,
  ): { basis: Float64Array[]; critical: Complex[] } {
    return { basis: [right[0]], critical: [{ re: 0, im: 0 }] };
  }
}
