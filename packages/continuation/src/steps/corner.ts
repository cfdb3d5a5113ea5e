// Where a model has a corner, such as `abs` or `max`, so has the curve, and no step is short enough to turn little.

import { combine, copyOf, rescale } from '@bautin/linalg';
import type { Curve, Point } from '../curve.ts';
import type { Segment } from '../events/detect.ts';
import type { Root } from '../events/root.ts';
import { changesSign } from '../events/signs.ts';
import { unstableCount } from '../events/spectrum.ts';
import { Failure } from '../failure.ts';
import { angleBetween, MAX_TURN } from './angles.ts';
import { Arc } from './arc.ts';
import { correct, normalTo, tangentAt } from './corrector.ts';
import { SMALLEST_STEP } from './step-control.ts';

/** The last step to fail was under 2 · SMALLEST_STEP, so a point this far ahead is well beyond the corner. */
const BEYOND_CORNER: number = 8 * SMALLEST_STEP;
/** The step away from the corner. It is long beside BEYOND_CORNER, by which its start is off the curve. */
const CORNER_STEP = 1e-5;
/** A smaller jump of the tangent would not have stopped the steps, so something else did. */
const LEAST_CORNER: number = MAX_TURN / 2;
/** Over CORNER_STEP a smooth piece is all but straight. A greater turn means that the step fell back on the old piece. */
const MAX_TURN_BEYOND: number = MAX_TURN / 10;

/**
 * At a right angle the new tangent is normal to the old one, which as a border makes the matrix singular. Any other border
 * gives the same tangent, up to its sign. The entries sin(i + 1) have no rational relation for a model to share.
 */
function tangentBeyond<S>(curve: Curve<S>, u: Float64Array, old: Float64Array): Float64Array | undefined {
  const generic = curve.weights.map((weight, i) => Math.sqrt(weight) * Math.sin(i + 1));
  return tangentAt(curve, u, normalTo(curve, old)) ?? tangentAt(curve, u, generic);
}

function changesStability<S>({ stability }: Curve<S>, from: Point<S>, to: Point<S>): boolean {
  const before = stability?.spectrum(from.solution);
  const after = stability?.spectrum(to.solution);
  return before !== undefined && after !== undefined && unstableCount(before)[0] !== unstableCount(after)[0];
}

/** Each test that jumps across 0 has its root at the corner. */
function segmentAcross<S>(curve: Curve<S>, from: Point<S>, to: Point<S>): Segment<S> {
  const roots = curve.events
    .filter((event) => !event.singular && changesSign(curve, event, from, to))
    .map((event): Root<S> => ({ s: 0, point: from, curve, event, uncertainty: BEYOND_CORNER, slope: Infinity }));
  const unexplained =
    roots.length === 0 && changesStability(curve, from, to) ? new Failure('the model has a corner') : undefined;
  return { arc: new Arc(curve, from), last: { s: CORNER_STEP, point: to }, roots, unexplained };
}

/** A step along the tangent beyond a corner just ahead of `from`. With no corner there, the `failure` of the last step stands. */
export function stepAcrossCorner<S>(curve: Curve<S>, from: Point<S>, failure: Failure): Segment<S> | Failure {
  const beyond = combine(from.u, BEYOND_CORNER, from.tangent);
  const tangent = tangentBeyond(curve, beyond, from.tangent);
  if (!tangent || angleBetween(curve.weights, tangent, from.tangent) < LEAST_CORNER) return failure;
  for (const direction of [tangent, rescale(copyOf(tangent), -1)]) {
    const to = correct(curve, combine(beyond, CORNER_STEP, direction), normalTo(curve, direction), CORNER_STEP);
    if (to instanceof Failure || angleBetween(curve.weights, to.tangent, direction) > MAX_TURN_BEYOND) continue;
    return segmentAcross(curve, from, to);
  }
  // A tangent that is not finite has no direction to speak of.
  return tangent.every(Number.isFinite)
    ? new Failure(`${failure.cause}, and nothing is found along the tangent just beyond`)
    : failure;
}
