// Where a curve ends within a step: at a bound, at the edge of a region, or back at its start.

import { nearestTurn } from '@bautin/equations';
import { weightedDistance } from '@bautin/linalg';
import { type Bound, type Curve, coordinateOf, type Level, type Point, type Twin } from '../curve.ts';
import { heightAbove, locateLevel, ontoLevel, sideOf } from '../events/levels.ts';
import { locateRoot } from '../events/root.ts';
import { locateSingular } from '../events/singular.ts';
import { Failure, unlessFailed } from '../failure.ts';
import type { Arc, ArcPoint } from '../steps/arc.ts';
import { MarginHistory, turnBeyondBound } from './excursions.ts';
import type { FollowOptions } from './options.ts';

/** Two solutions for one point agree far better than this, and two different points far worse. */
const SAME_POINT = 1e-6;

export interface Stop<S> {
  readonly at: ArcPoint<S>;
  readonly reason: string;
  readonly failure?: Failure;
}

/** A place at which the curve is back at its start. */
interface Home extends Twin {
  readonly level: Level;
}

/** The level through the start in the coordinate that changes fastest there. A closed curve must cross it again. */
function sectionThrough<S>(curve: Curve<S>, { u, tangent }: Twin): Level | undefined {
  const speed = (index: number): number => {
    const i = coordinateOf({ index }, u);
    return Math.abs(tangent[i]) * Math.sqrt(curve.weights[i]);
  };
  const [index] = [...(curve.comparable ?? u.keys())].sort((p, q) => speed(q) - speed(p));
  return index === undefined ? undefined : { index, value: u[coordinateOf({ index }, u)], slack: 0 };
}

/** The edge of a range is often a degenerate value, such as no forcing or no coupling, at which the equations are singular. */
function locateBound<S>(arc: Arc<S>, left: ArcPoint<S>, right: ArcPoint<S>, bound: Bound): ArcPoint<S> | Failure {
  const regular = locateLevel(arc, left, right, bound);
  if (!(regular instanceof Failure)) return regular;
  const root = locateSingular(arc, left, right, { type: 'edge', test: (point) => heightAbove(bound, point) });
  return root instanceof Failure
    ? regular
    : { s: root.s, point: ontoLevel(root.point, bound, arc.curve.lengths.resolution) };
}

/** If an edge cannot be located, the curve is unresolved from `left` on, which is inside. */
function stopAt<S>(edge: ArcPoint<S> | Failure, left: ArcPoint<S>, reason: string): Stop<S> {
  if (!(edge instanceof Failure)) return { at: edge, reason };
  return { at: left, reason: 'unresolved', failure: new Failure(`on the way to its limit ${edge.cause}`) };
}

export class StopConditions<S> {
  private readonly bounds: readonly Bound[];
  private readonly margins: FollowOptions<S>['margins'];
  private readonly history: MarginHistory;
  private readonly start: Point<S>;
  private readonly homes: readonly Home[];

  constructor(curve: Curve<S>, start: Point<S>, { bounds, margins, mayClose }: FollowOptions<S>) {
    this.bounds = bounds;
    this.margins = margins;
    this.history = new MarginHistory(margins?.(start) ?? []);
    this.start = start;
    this.homes = (mayClose ? [start, ...(curve.twins?.(start) ?? [])] : []).flatMap((twin) => {
      const level = sectionThrough(curve, twin);
      return level ? { u: twin.u, tangent: twin.tangent, level } : [];
    });
  }

  /** The first stop between two points. Each call goes on from the last. */
  firstBetween(arc: Arc<S>, left: ArcPoint<S>, right: ArcPoint<S>): Stop<S> | undefined {
    const margins = this.margins?.(right.point);
    const places = margins ? this.history.advance(margins, right.s - left.s).map((way) => left.s + way) : [];
    for (const bound of this.bounds) {
      const place = turnBeyondBound(arc, left, right, bound);
      if (place !== undefined) places.push(place);
    }
    for (const place of places.sort((p, q) => p - q)) {
      const within = unlessFailed(arc.at(place));
      const stop = within && this.firstBefore(arc, left, within, this.margins?.(within.point));
      if (stop) return stop;
    }
    return this.firstBefore(arc, left, right, margins);
  }

  /** The first stop that `right`, with these margins, shows to lie before it. */
  private firstBefore(
    arc: Arc<S>,
    left: ArcPoint<S>,
    right: ArcPoint<S>,
    margins?: readonly number[],
  ): Stop<S> | undefined {
    const stops: Stop<S>[] = [];
    for (const bound of this.bounds) {
      if (sideOf(bound, right.point) !== bound.outside) continue;
      const inside = sideOf(bound, left.point) === -bound.outside;
      stops.push(stopAt(inside ? locateBound(arc, left, right, bound) : left, left, bound.reason));
    }
    if (margins?.some((each) => each < 0)) {
      // A wall along which the curve runs would hide the approach to the others.
      const margin = (point: Point<S>): number =>
        Math.min(...(this.margins?.(point) ?? []).filter((_, k) => margins[k] < 0));
      const edge = margin(left.point) > 0 ? locateRoot(arc, left, right, { type: 'edge', test: margin }) : left;
      stops.push(stopAt(edge, left, 'bounds'));
    }
    for (const home of this.homes) {
      const closure = this.returnTo(home, arc, left, right);
      if (closure) stops.push({ at: closure, reason: 'closed' });
    }
    return stops.length > 1 ? stops.sort((p, q) => p.at.s - q.at.s)[0] : stops[0];
  }

  private returnTo(
    { u, tangent, level }: Home,
    arc: Arc<S>,
    left: ArcPoint<S>,
    right: ArcPoint<S>,
  ): ArcPoint<S> | undefined {
    const { curve } = arc;
    const home = curve.angles?.length ? nearestTurn(curve.angles, u, right.point.u) : u;
    const section = home === u ? level : { ...level, value: home[coordinateOf(level, home)] };
    const forward = Math.sign(tangent[coordinateOf(section, u)]);
    if (sideOf(section, left.point) !== -forward || sideOf(section, right.point) === -forward) return undefined;
    const root = unlessFailed(locateLevel(arc, left, right, section));
    if (!root) return undefined;
    const same =
      curve.coincide?.(root.point, this.start) ?? weightedDistance(curve.weights, root.point.u, home) < SAME_POINT;
    return same ? root : undefined;
  }
}
