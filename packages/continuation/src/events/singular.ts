// A root at which another curve crosses. The corrector is singular there, so the root is interpolated from the four
// regular points at centre ± gap and centre ± 2·gap.

import { interpolateZero, type Sample } from '@bautin/linalg';
import type { Curve, Event } from '../curve.ts';
import { Failure, POLE } from '../failure.ts';
import { MAX_TURN, turnBetween } from '../steps/angles.ts';
import type { Arc, ArcPoint } from '../steps/arc.ts';
import { pointAt } from '../steps/corrector.ts';
import type { Root } from './root.ts';

/** The gap is at most an interval over this, so that the four points span at most half of it. */
const GAPS_PER_INTERVAL = 8;
/** Two points at ± gap leave a bracket of 2 gaps. One of this many is as narrow as they can make it, with room for rounding. */
const FINAL_BRACKET = 2.5;
/** Trial points keep a bracket over this away from the estimate, so that a good estimate narrows it 15 times. */
const OFFSET_DIVISOR = 30;
/** Every other round bisects, so these narrow a bracket at least 2¹⁹ times: more than from a step to its gap. */
const MAX_ROUNDS = 40;
/** If the four points fail, as when one is too near the singularity, the gap is widened once by this factor. */
const WIDER_GAP = 3;
/** The test is smooth on the scale of the gap if the linear and cubic roots differ by less than this part of it. */
const SMOOTH_AGREEMENT = 0.25;
/** Each degree of interpolation gains about the factor that the last one did. This is the allowance on that estimate. */
const ERROR_SAFETY = 10;
/** With a simple pole between them, a test is at least 1.5 times as large at the inner points as at the outer. */
const POLE_GROWTH = 1.4;

const NO_CROSSING: Failure = new Failure('two curves pass close to each other and do not cross');

/** How near to a singular point, within an interval of this length, points are solved for. */
export function gapWithin<S>(curve: Curve<S>, length: number): number {
  return Math.min(curve.lengths.singularGap, length / GAPS_PER_INTERVAL);
}

function sampleOf<S>(event: Event<S>, { s, point }: ArcPoint<S>): Sample {
  return { x: s, y: event.test(point) };
}

/** The root within `gap` of `centre`, by inverse interpolation. */
export function interpolateRoot<S>(arc: Arc<S>, event: Event<S>, centre: number, gap: number): Root<S> | Failure {
  const { curve } = arc;
  // The outer points come first, since they improve the prediction of the inner ones.
  const points: ArcPoint<S>[] = [];
  let failure: Failure | undefined;
  for (const offset of [-2, 2, -1, 1]) {
    const trial = arc.at(centre + offset * gap);
    if (trial instanceof Failure) failure = trial;
    else points.push(trial);
  }
  if (failure) return failure;
  const [, , before, after] = points;
  const samples = points.map((each) => sampleOf(event, each));
  if (!(samples[2].y * samples[3].y < 0) || turnBetween(curve.weights, before.point, after.point) > MAX_TURN)
    return NO_CROSSING;
  if (Math.min(samples[2].y / samples[0].y, samples[3].y / samples[1].y) > POLE_GROWTH) return POLE;
  const linear = interpolateZero(samples.slice(2));
  const quadratic = interpolateZero(samples.slice(1));
  const cubic = interpolateZero(samples);
  const smooth = Math.abs(cubic - linear) < SMOOTH_AGREEMENT * gap;
  const s = smooth ? cubic : linear;
  const correction = Math.max(before.point.correction, after.point.correction);
  const point = pointAt(curve, arc.interpolate(before, after, s), arc.interpolateTangent(before, after, s), correction);
  if (!point) return new Failure('the solution at a branch point could not be resolved');
  const change = Math.abs(cubic - quadratic);
  const uncertainty = smooth ? change * Math.min(1, (ERROR_SAFETY * change) / Math.abs(cubic - linear) || 0) : gap;
  const slope = (samples[3].y - samples[2].y) / (2 * gap);
  return { s, point, curve, event, uncertainty, slope, bracket: { before, after } };
}

/** An estimate of the root to within `gap`, from points that all keep at least that far from the estimate of the time. */
function narrowBracket<S>(
  arc: Arc<S>,
  left: ArcPoint<S>,
  right: ArcPoint<S>,
  event: Event<S>,
  gap: number,
): number | Failure {
  let low = sampleOf(event, left);
  let high = sampleOf(event, right);
  for (let round = 0; round < MAX_ROUNDS && high.x - low.x > FINAL_BRACKET * gap; round++) {
    // Every other round bisects, in case the test is far from linear.
    const estimate = round % 2 && round > 1 ? (low.x + high.x) / 2 : interpolateZero([low, high]);
    const offset = Math.max(gap, (high.x - low.x) / OFFSET_DIVISOR);
    for (const s of [estimate - offset, estimate + offset]) {
      if (!(s > low.x && s < high.x)) continue;
      const trial = arc.at(s);
      if (trial instanceof Failure) return trial;
      const sample = sampleOf(event, trial);
      if (sample.y * low.y > 0) low = sample;
      else high = sample;
    }
  }
  return interpolateZero([low, high]);
}

/** The root of a singular event between two points at which its test has opposite signs. */
export function locateSingular<S>(
  arc: Arc<S>,
  left: ArcPoint<S>,
  right: ArcPoint<S>,
  event: Event<S>,
): Root<S> | Failure {
  const gap = gapWithin(arc.curve, right.s - left.s);
  const centre = narrowBracket(arc, left, right, event, gap);
  if (centre instanceof Failure) return centre;
  let root = interpolateRoot(arc, event, centre, gap);
  if (root instanceof Failure && root !== POLE) root = interpolateRoot(arc, event, centre, WIDER_GAP * gap);
  return sharpenSingular(root);
}

/** An interpolated root, made exact where its event knows how. */
export function sharpenSingular<S>(root: Root<S> | Failure): Root<S> | Failure {
  if (root instanceof Failure) return root;
  const sharp = root.event.sharpen?.(root.point);
  if (sharp === 'apart') return NO_CROSSING;
  const point = sharp && pointAt(root.curve, sharp.u, root.point.tangent, sharp.correction);
  return point ? { ...root, point, uncertainty: 0 } : root;
}
