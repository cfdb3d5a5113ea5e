// The root of a test function on an arc, where the corrector is regular.

import { EPSILON, findRoot, type Sample, tabulate } from '@bautin/linalg';
import type { Curve, Event, Point } from '../curve.ts';
import { Failure } from '../failure.ts';
import { Arc, type ArcPoint } from '../steps/arc.ts';
import { SINGULAR } from '../steps/corrector.ts';

export interface Root<S> extends ArcPoint<S> {
  /** The discretisation on which it was found. */
  readonly curve: Curve<S>;
  readonly event: Event<S>;
  /** How far along the curve the true root may be. */
  readonly uncertainty: number;
  /** The test's rate of change with s. Infinite where the test jumps, at a corner. */
  readonly slope: number;
  /** How many modes or pairs cross the axis here, if more than one. */
  readonly multiplicity?: number;
  /** How far from the axis such modes are, where they cross too closely to be parted. */
  readonly spread?: number;
  /** For a singular event: regular points close by, on either side. */
  readonly bracket?: { readonly before: ArcPoint<S>; readonly after: ArcPoint<S> };
}

/** The relative error that a few operations leave in a coordinate. */
export const ROUNDING: number = 4 * EPSILON;
/** A search that is cut short still counts if it has narrowed the interval to this part. */
const NARROW_BRACKET = 1e-3;
/** The slope comes from the nearest sample at least this part of the interval away, where noise does not matter. */
const SLOPE_BASE = 1e-4;
/** The secant method gains digits at the order 1.6, so it has all of them after this many iterations, or diverges. */
const MAX_SECANT_ITERATIONS = 10;
/** The secant method looks for a root that is known to be close. A longer shift leads to another. */
const MAX_SECANT_SHIFT = 0.05;
/** A first slope is a difference over this length, or over SLOPE_TOLERANCES times the tolerance if that is more. */
const DIFFERENCE_STEP = 1e-6;
const SLOPE_TOLERANCES = 10;

const NO_CONVERGENCE: Failure = new Failure('the search for the zero of a test function does not converge');

export function isRoot<S>(arcPoint: ArcPoint<S>): arcPoint is Root<S> {
  return 'event' in arcPoint;
}

/** The root between two points at which the test has opposite signs. */
export function locateRoot<S>(arc: Arc<S>, left: ArcPoint<S>, right: ArcPoint<S>, event: Event<S>): Root<S> | Failure {
  const { curve } = arc;
  const { resolution } = curve.lengths;
  const width = right.s - left.s;
  const samples: Sample[] = [left, right].map(({ s, point }) => ({ x: s, y: event.test(point) }));
  let failure = NO_CONVERGENCE;
  let offset = 0;
  // The secant of a linear test lands exactly on its root, which at a multiple branch point is singular.
  const pointNear = (s: number): ArcPoint<S> | Failure => {
    const exact = arc.at(s);
    if (exact !== SINGULAR) return exact;
    offset = resolution;
    return arc.at(s + offset);
  };
  const evaluate = (s: number): number => {
    const trial = pointNear(s);
    if (trial instanceof Failure) {
      failure = trial;
      return Number.NaN;
    }
    const y = event.test(trial.point);
    samples.push({ x: s, y });
    return y;
  };
  const zero = findRoot(evaluate, samples[0], samples[1], resolution);
  // The arc's first point may have its solution from an earlier mesh, so a root there is solved for anew.
  const found = pointNear(zero.x || Number.MIN_VALUE);
  if (found instanceof Failure) return found;
  if (zero.error > Math.max(NARROW_BRACKET * width, resolution)) return failure;
  const distance = ({ x }: Sample): number => Math.abs(x - zero.x);
  const [far] = samples
    .filter((each) => distance(each) >= SLOPE_BASE * width)
    .sort((p, q) => distance(p) - distance(q));
  const slope = (far.y - zero.y) / (far.x - zero.x);
  const fromNoise = Math.abs((event.noise?.(found.point) ?? 0) / slope) || 0;
  const uncertainty = Math.min(width, zero.error + fromNoise + 2 * offset);
  return { s: found.s, point: found.point, curve, event, slope, uncertainty };
}

/** The root near the first point of an arc, by the secant method from an estimate of the slope. */
export function secantRoot<S>(arc: Arc<S>, event: Event<S>, firstSlope: number, tolerance: number): Root<S> | Failure {
  let { s, point } = arc.first;
  let slope = firstSlope;
  for (let iteration = 0; iteration < MAX_SECANT_ITERATIONS; iteration++) {
    const value = event.test(point);
    const shift = -value / slope;
    if (Math.abs(shift) <= tolerance) return { s, point, curve: arc.curve, event, slope, uncertainty: Math.abs(shift) };
    const next = Math.abs(shift) < MAX_SECANT_SHIFT ? arc.at(s + shift) : NO_CONVERGENCE;
    if (next instanceof Failure) return next;
    const secant = (event.test(next.point) - value) / shift;
    // A secant of the other sign is noise.
    if (secant * slope > 0) slope = secant;
    ({ s, point } = next);
  }
  return NO_CONVERGENCE;
}

/** A root of `test` near a point of a curve, when nothing is known of its slope. */
export function zeroNear<S>(
  curve: Curve<S>,
  point: Point<S>,
  test: (point: Point<S>) => number,
  tolerance: number,
): Root<S> | undefined {
  const arc = new Arc(curve, point);
  const beside = arc.at(Math.max(DIFFERENCE_STEP, SLOPE_TOLERANCES * tolerance));
  if (beside instanceof Failure) return undefined;
  const root = secantRoot(arc, { type: 'zero', test }, (test(beside.point) - test(point)) / beside.s, tolerance);
  return root instanceof Failure ? undefined : root;
}

/** The error in each entry of a located point: from rounding, its distance from the curve, and its place along it. */
export function errorOf<S>(weights: Float64Array, point: Point<S>, uncertainty: number): Float64Array {
  const distance = point.correction + EPSILON + uncertainty ** 2;
  return tabulate(
    point.u.length,
    (i) =>
      ROUNDING * Math.abs(point.u[i]) + distance / Math.sqrt(weights[i]) + uncertainty * Math.abs(point.tangent[i]),
  );
}
