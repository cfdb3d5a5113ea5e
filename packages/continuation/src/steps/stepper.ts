// One step of pseudo-arclength continuation: predict, correct, and shorten until the step is accepted.

import { rescale, weightedDistance, weightedNorm } from '@bautin/linalg';
import type { Adaptation, Bound, Curve, Point } from '../curve.ts';
import { detectRoots, type Segment } from '../events/detect.ts';
import { LastSigns } from '../events/lost-zeros.ts';
import { Failure } from '../failure.ts';
import { carryOver } from './adaptation.ts';
import { MAX_TURN, turnBetween } from './angles.ts';
import { stepAcrossCorner } from './corner.ts';
import { correct, normalTo } from './corrector.ts';
import { sizesAtTurn, sizesPassed } from './interior.ts';
import { predict, secondDerivative } from './predictor.ts';
import { SMALLEST_SEARCHED_STEP, SMALLEST_STEP, StepControl } from './step-control.ts';

/** A first correction longer than this part of the step leads to some other point than the one predicted. */
const MAX_CORRECTION = 0.4;
/** A test that only touches 0 dips in every shorter step too, so one step is revised no more often than this. */
const MAX_REVISIONS = 2;
/** Where even a step this short fails, the scales may be what makes the turn so sharp. */
const SHORT_STEP = 1e-4;

const SHARP_TURN: Failure = new Failure('the curve turns too sharply');
const NO_LENGTH: Failure = new Failure('the steps have become too short to make progress');

export class Stepper<S> {
  curve: Curve<S>;
  point: Point<S>;
  private readonly control: StepControl<S>;
  private readonly signs: LastSigns<S> = new LastSigns();
  /** u″, once there is a step to take it from. */
  private curvature: Float64Array | undefined;

  constructor(curve: Curve<S>, start: Point<S>, bounds: readonly Bound[]) {
    this.curve = curve;
    this.point = start;
    this.control = new StepControl(curve, start, bounds);
  }

  /** The next step, or what was seen at the shortest length that was tried. */
  next(): Segment<S> | Failure {
    const { control } = this;
    let failure = NO_LENGTH;
    let length = control.propose(this.curve, this.point);
    for (let retries = 0, revisions = 0; length >= SMALLEST_STEP; retries++, this.curve.work.rejectedSteps++) {
      const { curve, point: from } = this;
      const guess = predict(curve.weights, from, this.curvature, length);
      const to = correct(curve, guess, normalTo(curve, from.tangent), MAX_CORRECTION * length);
      const turn = to instanceof Failure ? Infinity : turnBetween(curve.weights, from, to);
      if (to instanceof Failure || !(turn <= MAX_TURN)) {
        failure = to instanceof Failure ? to : SHARP_TURN;
        if (length < SHORT_STEP) length *= this.adopt(curve.narrow?.(from, sizesAtTurn(curve, from, length)));
        length /= 2;
        // When a shorter step fails too, u″ may be what misleads.
        if (retries > 0) this.curvature = undefined;
        continue;
      }
      const revised = revisions < MAX_REVISIONS ? control.revise(curve, from, to, length) : undefined;
      if (revised !== undefined) {
        revisions++;
        length = revised;
        continue;
      }
      if (control.hidesDetail(curve, from, to, length)) {
        const stretch = this.adopt(curve.narrow?.(from, sizesPassed(from, to)));
        length = Math.min((stretch * length) / 2, control.propose(this.curve, this.point));
        continue;
      }
      const segment = detectRoots(curve, from, to);
      if (!segment.unexplained || length < SMALLEST_SEARCHED_STEP) {
        control.grow(length, turn, retries > revisions);
        this.signs.complete(segment);
        return segment;
      }
      length /= 2;
    }
    control.restart(this.curve);
    return stepAcrossCorner(this.curve, this.point, failure);
  }

  /** Moves to the end of a step, and lets the curve adapt to it. */
  accept(to: Point<S>): void {
    const distance = weightedDistance(this.curve.weights, to.u, this.point.u);
    this.curvature = secondDerivative(this.point, to, distance);
    this.point = to;
    const stretch = this.adopt(this.curve.adapt?.(to));
    this.control.advance(this.curve, this.point, distance * stretch);
  }

  /** Goes over to an adaptation at the present point, and gives the factor by which that changes lengths. */
  private adopt(adaptation: Adaptation<S> | undefined): number {
    const { point } = this;
    const direction = adaptation?.direction(point.tangent);
    // The point keeps its solution, and so the signs of its tests, so that no zero can fall between two meshes.
    const carried = adaptation && carryOver(adaptation, point, point.solution, direction);
    if (!carried || !direction) return 1;
    const stretch = weightedNorm(adaptation.curve.weights, direction);
    this.curvature &&= rescale(adaptation.direction(this.curvature), 1 / stretch ** 2);
    this.curve = adaptation.curve;
    this.point = carried;
    this.control.rescale(stretch);
    return stretch;
  }
}
