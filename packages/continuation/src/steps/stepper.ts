// Prediction and the control of the step's length.

import { addScaled, combine, copyOf, rescale, weightedNorm } from '@bautin/linalg';
import { type Bound, type Curve, coordinateOf, type Point } from '../curve.ts';
import { heightAbove } from '../events/locate.ts';
import { carryOver } from '../events/refine.ts';
import { unstableCount } from '../events/spectrum.ts';
import { changesSign, type Finding, type Survey, signOf, survey } from '../events/survey.ts';
import { unlessFailed } from '../failure.ts';
import { Arc, angleBetween, type Station, turnBetween } from './arc.ts';
import { correct, normalTo, tangentAt } from './corrector.ts';
import { Lookout, slopeDip } from './lookout.ts';

/** Above this turn per step, in radians, the corrector can land on a neighbouring branch. */
const MAX_TURN = 0.3;
const AIMED_TURN = 0.18;
/** A correction longer than this part of the step has found some other point than the one predicted. */
const MAX_CORRECTION = 0.4;
const SMALLEST_STEP = 2e-8;
/** What a step this short does not explain, a shorter one will not either. */
const SMALLEST_SURVEYED_STEP = 1e-6;
/** How far a step aims past a bound: enough to bracket a special point on it, too little to leave the model's domain by much. */
const PAST_BOUND = 1e-3;
const CORNER_STEP = 1e-5;

/** One accepted step. */
export interface Stride<S> extends Survey<S> {
  readonly arc: Arc<S>;
  readonly last: Station<S>;
}

/** How many of the signs at a point are lost in noise. */
function blindSpots<S>(curve: Curve<S>, point: Point<S>): number {
  const spectrum = curve.stability?.spectrum(point.solution);
  const range = spectrum && unstableCount(spectrum);
  let count = range ? range[1] - range[0] : 0;
  for (const event of curve.events) if (signOf(event, point) === 0) count++;
  return count;
}

export class Stepper<S> {
  curve: Curve<S>;
  point: Point<S>;
  private readonly bounds: readonly Bound[];
  private readonly lookout: Lookout<S>;
  private step: number;
  /** The second derivative of u along the curve, once there is a step to take it from. */
  private bend: Float64Array | undefined;

  constructor(curve: Curve<S>, start: Point<S>, bounds: readonly Bound[]) {
    this.curve = curve;
    this.point = start;
    this.bounds = bounds;
    this.lookout = new Lookout(curve, start);
    this.step = curve.lengths.firstStep;
  }

  /** The distance along the tangent to a bound ahead; infinite for one that is behind. */
  distanceTo(bound: Bound): number {
    const speed = this.point.tangent[coordinateOf(bound, this.point.u)];
    return speed * bound.outside > 0 ? Math.max(0, -heightAbove(bound, this.point) / speed) : Infinity;
  }

  /** The next step, shortened until it is sound. Nothing if no length will do. */
  next(): Stride<S> | undefined {
    const { curve } = this;
    let step = Math.min(
      this.step,
      curve.lengths.largestStep,
      curve.stepLimit?.(this.point) ?? Infinity,
      Math.max(curve.lengths.cautiousStep, this.lookout.stepLimit()),
    );
    for (const bound of this.bounds) step = Math.min(step, this.distanceTo(bound) + PAST_BOUND);
    for (let retries = 0, secondLooks = 0; step >= SMALLEST_STEP; retries++, curve.work.rejectedSteps++) {
      const point = unlessFailed(
        correct(curve, this.predict(step), normalTo(curve, this.point.tangent), MAX_CORRECTION * step),
      );
      const turn = point ? turnBetween(curve.weights, this.point, point) : Infinity;
      if (!point || !(turn <= MAX_TURN)) {
        step /= 2;
        if (retries >= 1) this.bend = undefined;
        continue;
      }
      const better = secondLooks < 2 ? this.betterStep(point, step) : undefined;
      if (better !== undefined) {
        secondLooks++;
        step = better;
        continue;
      }
      const arc = new Arc(curve, this.point);
      const last = arc.add(point);
      const found = survey(arc, last);
      if (found.complete || step < SMALLEST_SURVEYED_STEP) {
        this.step = step * Math.min(retries > secondLooks ? 1.2 : 2, AIMED_TURN / turn);
        return { arc, last, findings: found.findings, complete: found.complete };
      }
      step /= 2;
    }
    return this.turnCorner();
  }

  /** Moves to the end of a step, and lets the curve adapt to it. */
  accept({ arc, last }: Stride<S>): void {
    const from = arc.first.point;
    const to = last.point;
    const chord = combine(to.u, -1, from.u);
    let length = weightedNorm(this.curve.weights, chord);
    // The second derivative of Hermite's cubic at its end.
    let bend = addScaled(addScaled(rescale(chord, -6 / length ** 2), 2 / length, from.tangent), 4 / length, to.tangent);
    this.point = to;
    const adaptation = this.curve.adapt?.(to);
    // The signs stay those that were surveyed, so that no zero can fall between two meshes.
    const direction = adaptation?.direction(to.tangent);
    const carried = adaptation && carryOver(adaptation, to, to.solution, direction);
    if (carried && direction) {
      const stretch = weightedNorm(adaptation.curve.weights, direction);
      bend = rescale(adaptation.direction(bend), 1 / stretch ** 2);
      length *= stretch;
      this.step *= stretch;
      this.curve = adaptation.curve;
      this.point = carried;
    }
    this.bend = bend;
    this.lookout.advance(this.curve, this.point, length);
  }

  private predict(step: number): Float64Array {
    const guess = combine(this.point.u, step, this.point.tangent);
    const usable = this.bend && step * weightedNorm(this.curve.weights, this.bend) < 2 * MAX_TURN;
    return this.bend && usable ? addScaled(guess, (step * step) / 2, this.bend) : guess;
  }

  /** A shorter step, if this one may hide two zeros or has landed right on one. */
  private betterStep(point: Point<S>, step: number): number | undefined {
    const { curve } = this;
    if (blindSpots(curve, point) > blindSpots(curve, this.point)) return 0.7 * step;
    for (const event of curve.events) {
      if (!event.singular) continue;
      const before = event.test(this.point);
      const after = event.test(point);
      const gap = Math.min(curve.lengths.singularGap, step / 8);
      if (Math.abs(after) * step < Math.abs(before - after) * gap) return 0.7 * step;
      if (changesSign(event, this.point, point)) return undefined;
    }
    const dip = this.lookout.dip(curve, point, step) ?? slopeDip(curve, this.point, point, step);
    return dip !== undefined && dip > SMALLEST_SURVEYED_STEP ? dip : undefined;
  }

  /** Where a model has a corner, such as `abs` or `max`, so has the curve: go on along the tangent that is beyond it. */
  private turnCorner(): Stride<S> | undefined {
    const { curve, point: from } = this;
    const beyond = combine(from.u, 8 * SMALLEST_STEP, from.tangent);
    const tangent = tangentAt(curve, beyond, normalTo(curve, from.tangent));
    if (!tangent || angleBetween(curve.weights, tangent, from.tangent) < MAX_TURN / 2) return undefined;
    for (const direction of [tangent, rescale(copyOf(tangent), -1)]) {
      const point = unlessFailed(
        correct(curve, combine(beyond, CORNER_STEP, direction), normalTo(curve, direction), CORNER_STEP),
      );
      if (!point || angleBetween(curve.weights, point.tangent, direction) > MAX_TURN / 10) continue;
      const findings = curve.events
        .filter((event) => !event.singular && changesSign(event, from, point))
        .map(
          ({ type, turning }): Finding<S> => ({
            s: 0,
            point: from,
            type,
            turning,
            uncertainty: 8 * SMALLEST_STEP,
            slope: 0,
            refine: () => undefined,
          }),
        );
      const arc = new Arc(curve, from);
      this.step = curve.lengths.firstStep;
      return {
        arc,
        last: { s: CORNER_STEP, point },
        findings,
        complete: findings.length > 0 || this.sameStability(point),
      };
    }
    return undefined;
  }

  private sameStability(point: Point<S>): boolean {
    const [before, after] = [this.point, point].map(({ solution }) => this.curve.stability?.spectrum(solution));
    return !before || !after || unstableCount(before)[0] === unstableCount(after)[0];
  }
}
