// All roots on one step: those of the curve's tests, and the crossings that its change of stability calls for.

import type { Curve, Event, Point } from '../curve.ts';
import { Failure } from '../failure.ts';
import { Arc, type ArcPoint } from '../steps/arc.ts';
import { addCrossings, withMultiplicity } from './crossings.ts';
import { locateRoot, type Root } from './root.ts';
import { changesSign } from './signs.ts';
import { interpolateRoot, locateSingular } from './singular.ts';

/** A parameter's slope above this has a sign, even along a canard, where the error of the mesh gives it up to 1e-6. */
const CLEAR_SLOPE = 1e-4;

/** The piece of the curve that one step covers. */
export interface Segment<S> {
  readonly arc: Arc<S>;
  readonly last: ArcPoint<S>;
  /** In order along the arc. */
  readonly roots: Root<S>[];
  /** Why the roots do not account for all that changes on the arc, if they do not. */
  unexplained: Failure | undefined;
}

export function alongArc<S>(p: ArcPoint<S>, q: ArcPoint<S>): number {
  return p.s - q.s;
}

/** A test that grows toward its change of sign goes through infinity. That of a crossing cannot, however steep it is. */
function isPole<S>({ event, point }: Root<S>, left: ArcPoint<S>, right: ArcPoint<S>): boolean {
  const [before, here, after] = [left.point, point, right.point].map((each) => Math.abs(event.test(each)));
  return !event.crossing && here > Math.max(before, after);
}

/** Whether a parameter clearly moves the same way at two points, so that there is no fold between them. */
function keepsDirection<S>({ parameters, weights }: Curve<S>, points: readonly [Point<S>, Point<S>]): boolean {
  return parameters.some(({ index }) => {
    const [a, b] = points.map(({ tangent }) => (tangent.at(index) ?? 0) * Math.sqrt(weights.at(index) ?? 0));
    return a * b > 0 && Math.min(Math.abs(a), Math.abs(b)) > CLEAR_SLOPE;
  });
}

/** As `locateRoot`; nothing if the zero is not what it seems to be. The test has definite signs at the points `around` it. */
export function confirmedRoot<S>(
  arc: Arc<S>,
  left: ArcPoint<S>,
  right: ArcPoint<S>,
  event: Event<S>,
  around: readonly [Point<S>, Point<S>] = [left.point, right.point],
): Root<S> | Failure | undefined {
  if (event.fold && keepsDirection(arc.curve, around)) return undefined;
  const root = locateRoot(arc, left, right, event);
  if (root instanceof Failure) return root;
  return isPole(root, left, right) || event.confirm?.(root.point, ...around) === false ? undefined : root;
}

/** Adds the roots on a part of the segment that has no singular point. */
function addRegular<S>(segment: Segment<S>, left: ArcPoint<S>, right: ArcPoint<S>): void {
  const { arc } = segment;
  const { events, stability } = arc.curve;
  const roots: Root<S>[] = [];
  for (const event of events) {
    if (event.singular || !changesSign(arc.curve, event, left.point, right.point)) continue;
    const root = confirmedRoot(arc, left, right, event);
    if (root instanceof Failure) segment.unexplained ??= root;
    else if (root) roots.push(root);
  }
  segment.roots.push(...roots);
  if (!stability || segment.unexplained) return;
  const points = roots.length > 0 ? [left, ...roots.sort(alongArc), right] : [left, right];
  for (let i = 1; i < points.length; i++) {
    const failure = addCrossings(arc, stability, points[i - 1], points[i], segment.roots);
    segment.unexplained ??= failure;
  }
}

/** Adds a singular root, and the regular ones outside its bracket. */
function addSingular<S>(segment: Segment<S>, event: Event<S>): void {
  const { arc, last } = segment;
  const root = locateSingular(arc, arc.first, last, event);
  if (root instanceof Failure || event.confirm?.(root.point, arc.first.point, last.point) === false) {
    segment.unexplained =
      root instanceof Failure ? root : new Failure(`a zero of the test for ${event.type} is not one`);
    return;
  }
  const { before, after } = root.bracket ?? { before: root, after: root };
  segment.roots.push(withMultiplicity(arc, root, before, after));
  const { beside } = event;
  if (beside && changesSign(arc.curve, beside, before.point, after.point)) {
    const other = interpolateRoot(arc, beside, (before.s + after.s) / 2, (after.s - before.s) / 2);
    if (!(other instanceof Failure) && beside.confirm?.(other.point, before.point, after.point) !== false)
      segment.roots.push(other);
  }
  if (before.s > arc.first.s) addRegular(segment, arc.first, before);
  if (after.s < last.s) addRegular(segment, after, last);
}

/** The segment between two points, with no roots looked for. */
export function segmentBetween<S>(curve: Curve<S>, from: Point<S>, to: Point<S>): Segment<S> {
  const arc = new Arc(curve, from);
  return { arc, last: arc.add(to), roots: [], unexplained: undefined };
}

export function detectRoots<S>(curve: Curve<S>, from: Point<S>, to: Point<S>): Segment<S> {
  const segment = segmentBetween(curve, from, to);
  const singular = curve.events.find((event) => event.singular && changesSign(curve, event, from, to));
  if (singular) addSingular(segment, singular);
  else addRegular(segment, segment.arc.first, segment.last);
  segment.roots.sort(alongArc);
  return segment;
}
