// Step control: the length to try first, and a better one for a step that has converged.

import type { Bound, Curve, Point } from '../curve.ts';
import { distanceTo } from '../events/levels.ts';
import { changesSign, unknownSigns } from '../events/signs.ts';
import { gapWithin } from '../events/singular.ts';
import { slopeDip, TestHistory } from './close-zeros.ts';
import { hidesDetail } from './interior.ts';

/** About √ε: the chord of a shorter step has lost half its digits, and no longer gives a direction. */
export const SMALLEST_STEP = 2e-8;
/** No step is shortened below this for the sake of its special points. What it leaves unexplained, a shorter one would too. */
export const SMALLEST_SEARCHED_STEP = 1e-6;
/** The turn is about proportional to the length, so h·AIMED_TURN/turn turns by this much: 0.6 of MAX_TURN, in radians. */
const AIMED_TURN = 0.18;
/** The most by which one step exceeds the last, so that the predictor extrapolates no further than twice its data. */
const MAX_GROWTH = 2;
/** The same after a rejected step, since twice the accepted length has just failed. */
const MAX_GROWTH_AFTER_REJECTION = 1.2;
/** How far a step aims past a bound: enough to bracket a special point on it, too little to leave the model's domain by much. */
const PAST_BOUND = 1e-3;
/** A step that ends on a zero is cut to this part, so that the next step has the zero well inside it. */
const OFF_ZERO = 0.7;

export class StepControl<S> {
  private readonly bounds: readonly Bound[];
  private readonly history: TestHistory<S>;
  /** What the turn of the last step allows. */
  private length: number;

  constructor(curve: Curve<S>, start: Point<S>, bounds: readonly Bound[]) {
    this.bounds = bounds;
    this.history = new TestHistory(curve, start);
    this.length = curve.lengths.firstStep;
  }

  /** The length to try first. */
  propose(curve: Curve<S>, from: Point<S>): number {
    let length = Math.min(
      this.length,
      curve.lengths.largestStep,
      curve.stepLimit?.(from) ?? Infinity,
      Math.max(curve.lengths.cautiousStep, this.history.secantLimit()),
    );
    for (const bound of this.bounds) length = Math.min(length, distanceTo(bound, from) + PAST_BOUND);
    return length;
  }

  /** A shorter length, if the step to `to` has ended on a zero of a test or may hold two. */
  revise(curve: Curve<S>, from: Point<S>, to: Point<S>, length: number): number | undefined {
    if (unknownSigns(curve, to) > unknownSigns(curve, from)) return OFF_ZERO * length;
    for (const event of curve.events) {
      if (!event.singular) continue;
      // The secant's zero is |after| · length / |before − after| from the end.
      const before = event.test(from);
      const after = event.test(to);
      if (Math.abs(after) * length < Math.abs(before - after) * gapWithin(curve, length)) return OFF_ZERO * length;
      // Other tests touch 0 at a singular point, and a step to their dip would end on it.
      if (changesSign(curve, event, from, to)) return undefined;
    }
    if (curve.narrow && this.history.isEmpty) this.history.foresee(curve, from, to);
    // Of two parameters, the second is the one in which values are asked for.
    const parameter = curve.parameters.at(-1);
    const dip =
      this.history.dip(curve, to, length) ?? (parameter && slopeDip(curve, parameter.index, from, to, length));
    return dip !== undefined && dip > SMALLEST_SEARCHED_STEP ? dip : undefined;
  }

  /** Whether a step of a curve that can be narrowed has passed over some detail. */
  hidesDetail(curve: Curve<S>, from: Point<S>, to: Point<S>, length: number): boolean {
    if (!curve.narrow || length <= SMALLEST_SEARCHED_STEP) return false;
    return hidesDetail(curve, from, to, () => this.history.isSurprisedBy(curve, to, length));
  }

  /** After a step of `length` that turned by `turn`. */
  grow(length: number, turn: number, afterRejection: boolean): void {
    this.length = length * Math.min(afterRejection ? MAX_GROWTH_AFTER_REJECTION : MAX_GROWTH, AIMED_TURN / turn);
  }

  restart(curve: Curve<S>): void {
    this.length = curve.lengths.firstStep;
  }

  /** Moves on by `distance`. */
  advance(curve: Curve<S>, point: Point<S>, distance: number): void {
    this.history.advance(curve, point, distance);
  }

  /** The metric has changed, so that lengths are `stretch` times what they were. */
  rescale(stretch: number): void {
    this.length *= stretch;
    this.history.rescale(stretch);
  }
}
