import type { Angle } from '@bautin/equations';
import type { Adaptation, Coordinate, Curve, Ending, Event, Lengths, Point, Work } from '../curve.ts';
import { isNeutral } from '../events/neutral.ts';
import type { Failure } from '../failure.ts';
import type { Scales } from './scales.ts';

/** Curves of equilibria are cheap to follow and have no discretisation error, so they are followed closely. */
export const CLOSE_LENGTHS: Lengths = {
  firstStep: 2e-3,
  largestStep: 0.1,
  cautiousStep: 1e-3,
  deepestFall: 0.2,
  singularGap: 1e-4,
  resolution: 1e-13,
};

/** At least this many steps span a parameter's range. */
const STEPS_PER_RANGE = 30;
/** A step goes at most this part of the way to where a variable would first reach 0. */
const TOWARD_ZERO = 0.8;
/** Below this part of its scale, the square of a variable is close to underflow. */
const UNDERFLOW = 1e-150;

/** A curve in scales that follow the size of its unknowns. */
export abstract class ScaledCurve<S> implements Curve<S> {
  readonly weights: Float64Array;
  lengths: Lengths = CLOSE_LENGTHS;
  readonly events: readonly Event<S>[] = [];
  readonly work: Work;
  abstract readonly parameters: readonly Coordinate[];
  readonly scales: Scales;
  readonly angles: readonly Angle[];

  constructor(scales: Scales, work: Work) {
    this.scales = scales;
    this.angles = scales.angles;
    this.work = work;
    this.weights = scales.weights();
  }

  abstract residual(u: Float64Array, out: Float64Array): void;

  abstract linearise(u: Float64Array, border: Float64Array, out: Float64Array): boolean;

  abstract solve(x: Float64Array): void;

  abstract describe(u: Float64Array, tangent: Float64Array): S | Failure | undefined;

  stepLimit({ u, tangent }: Point<S>): number {
    // A concentration that falls toward 0 often turns away at the last moment, with other branches close beside it.
    const nearZero = Math.max(this.lengths.cautiousStep, TOWARD_ZERO * this.scales.distanceToFirstZero(u, tangent));
    return Math.min(nearZero, this.rangeLimit(tangent));
  }

  protected rangeLimit(tangent: Float64Array): number {
    return this.scales.distanceAcrossRange(tangent) / STEPS_PER_RANGE;
  }

  adapt({ u }: Point<S>): Adaptation<S> {
    // On an invariant plane each step shrinks a rounding error further, down to numbers that are slow and imprecise.
    const flushed = u.map((value, i) => (Math.abs(value) < UNDERFLOW * this.scales.values[i] ? 0 : value));
    this.scales.moveTo(flushed);
    this.weights.set(this.scales.weights());
    return { curve: this, u: flushed, direction: (same) => same, redefined: false };
  }

  end(point: Point<S>): Ending<S> | undefined {
    return this.scales.hasEscaped(point.u, point.tangent, isNeutral(this, point)) ? { reason: 'unbounded' } : undefined;
  }
}
