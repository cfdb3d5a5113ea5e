// What the kinds of curve in two parameters have in common: where they begin, and how one is opened.

import { type Curve, correct, Failure, NUDGE, normalTo, type Point, pointAt, tangentAt } from '@bautin/continuation';
import { type Held, NO_OUTPUTS, withOneHeld } from '@bautin/equations';
import { combine, genericVector, rescale } from '@bautin/linalg';
import { describeParameters } from '@bautin/results';
import type { Problem } from '../options/problem.ts';
import {
  type BranchKind,
  type Opening,
  type RecordedPoint,
  type Refusal,
  refusal,
  type Site,
  type Start,
} from '../planner/branch-kind.ts';
import { isInRanges } from '../planner/limits.ts';

/** A special point is known far better than this, so a longer correction has found some other curve. */
const REACH = 0.1;
/** How far from its origin a curve's first point is tried, in turn. The shorter distances serve in a corner of the box. */
const OFFSETS: readonly number[] = [NUDGE, -NUDGE, NUDGE / 100, -NUDGE / 100, 0];

/** A kind of curve. Its name is the type of the special point that it consists of. */
export interface TwoParameterKind<Origin = unknown, S = unknown, P extends RecordedPoint = RecordedPoint>
  extends BranchKind<Origin, S, P> {
  /** The curve through such a point of a slice. */
  through(site: SliceSite, problem: Problem): Start<Origin>;
}

/** A special point of a slice, which is a diagram in one of the two parameters with the other held. */
export interface SliceSite<S = unknown> extends Site<S> {
  readonly held: Held;
}

/** For a slice in the first parameter. */
export function secondAt(value: number): Held {
  return { index: 1, value };
}

/** The second parameter of the diagram that the curves start from: the model's own value, or the nearest in the range. */
export function sliceValue({ system, ranges: [, [low, high]] }: Problem): number {
  return Math.min(high, Math.max(low, system.start[system.dimension + 1]));
}

/** The tangent at `u` along which the second parameter grows. */
function anyTangent<S>(curve: Curve<S>, u: Float64Array): Float64Array | undefined {
  const border = genericVector(u.length).map((entry, i) => entry * Math.sqrt(curve.weights[i]));
  const tangent = tangentAt(curve, u, border);
  const slope = tangent && curve.parameters.map(({ index }) => tangent.at(index)).findLast((entry) => entry !== 0);
  return tangent && rescale(tangent, Math.sign(slope ?? 1) || 1);
}

/** The points at these distances along the curve from `u`, or why there is none. */
export function* trialsNear<S>(
  curve: Curve<S>,
  u: Float64Array,
  offsets: readonly number[],
): Generator<Point<S> | Failure> {
  const tangent = anyTangent(curve, u);
  if (!tangent) return;
  for (const offset of offsets) yield correct(curve, combine(u, offset, tangent), normalTo(curve, tangent), REACH);
}

/** The first point at one of these distances along the curve from `u` that `accepts` lets pass. */
export function pointNear<S>(
  curve: Curve<S>,
  u: Float64Array,
  offsets: readonly number[] = [0],
  accepts?: (point: Point<S>) => boolean,
): Point<S> | undefined {
  for (const point of trialsNear(curve, u, offsets))
    if (!(point instanceof Failure) && (accepts?.(point) ?? true)) return point;
  return undefined;
}

export function notStarted(kind: string, parameters: Record<string, number>): Refusal {
  return refusal(
    `The ${kind} curve through ${describeParameters(parameters)} could not be started. The point may be multiple, degenerate, or on a canard.`,
  );
}

/**
 * Opens a curve a little way off its origin, inside the box, so that whatever is special about the origin itself is
 * found like anything else. `make` gives a new curve and unknowns near it: each direction has its own, since a curve
 * changes as it is followed. `allows` says whether a point is on the part that is wanted.
 */
export function openCurve<S>(
  problem: Problem,
  make: () => { curve: Curve<S>; u: Float64Array } | undefined,
  allows: (point: Point<S>) => boolean = () => true,
): Opening<S> | undefined {
  const made = make();
  if (!made) return undefined;
  const { curve } = made;
  const point = pointNear(curve, made.u, OFFSETS, (each) => isInRanges(problem, curve, each) && allows(each));
  if (!point) return undefined;
  return {
    curve,
    point,
    toward: (sign) => {
      const own = make()?.curve ?? curve;
      const tangent = rescale(point.tangent.slice(), sign);
      return { curve: own, point: pointAt(own, point.u, tangent, point.correction) ?? point };
    },
  };
}

/** The problem in the one parameter that is not held. It shares the counts of work. */
export function sliceOf(problem: Problem, nodeFocus: boolean, held: Held = secondAt(sliceValue(problem))): Problem {
  return {
    ...problem,
    system: withOneHeld(problem.system, held),
    outputs: NO_OUTPUTS,
    names: problem.names.toSpliced(held.index, 1),
    ranges: problem.ranges.toSpliced(held.index, 1),
    at: [],
    nodeFocus,
    warnings: new Set(),
  };
}
