// Points at which one coordinate has a given value.

import { combine, copyOf, findRoot, rescale, unitVector } from '@bautin/linalg';
import { type Bound, type Curve, coordinateOf, type Detection, type Event, type Level, type Point } from '../curve.ts';
import { Failure } from '../failure.ts';
import type { Arc, ArcPoint } from '../steps/arc.ts';
import { correct } from '../steps/corrector.ts';
import { errorOf, ROUNDING, type Root } from './root.ts';

/** Holding a coordinate magnifies rounding by the inverse of its part of the unit tangent, which must exceed this. */
const STEEP = 0.02;
/** Hermite's cubic is far closer to the curve than the interval over this. A longer correction finds another crossing. */
const REACH_DIVISOR = 10;
/** The cubic's root is found to the resolution over this, so that it adds nothing to the error. */
const CUBIC_DIVISOR = 100;
/** Even if each round only halved the interval, these would take a step to the finest resolution. */
const MAX_ROUNDS = 40;

/** The signed distance of a point's coordinate from a level. */
export function heightAbove<S>(level: Level, point: Point<S>): number {
  return point.u[coordinateOf(level, point.u)] - level.value;
}

/** -1 below a level, 1 above it, and 0 within its slack. */
export function sideOf<S>(level: Level, point: Point<S>): number {
  const height = heightAbove(level, point);
  return Math.abs(height) <= level.slack ? 0 : Math.sign(height);
}

/** The distance along the tangent to a bound ahead; infinite for one that is behind. */
export function distanceTo<S>(bound: Bound, point: Point<S>): number {
  const speed = point.tangent[coordinateOf(bound, point.u)];
  return speed * bound.outside > 0 ? Math.max(0, -heightAbove(bound, point) / speed) : Infinity;
}

/** The `UZ` detections of a point that lies on a level, unless `previous` did so too. */
export function detectLevels<S>(
  curve: Curve<S>,
  levels: readonly Level[],
  point: Point<S>,
  previous?: Point<S>,
): Detection<S>[] {
  const detections: Detection<S>[] = [];
  for (const level of levels) {
    if (sideOf(level, point) === 0 && !(previous && sideOf(level, previous) === 0))
      detections.push({ type: 'UZ', level, error: errorOf(curve.weights, point, 0) });
  }
  return detections;
}

/** A point that is next to a level, moved along its tangent to exactly that value. */
export function ontoLevel<S>(point: Point<S>, level: Level, resolution: number): Point<S> {
  const index = coordinateOf(level, point.u);
  const shift = -heightAbove(level, point) / point.tangent[index];
  const u = Math.abs(shift) <= resolution ? combine(point.u, shift, point.tangent) : copyOf(point.u);
  u[index] = level.value;
  return { ...point, u };
}

/** Whether the coordinate of a level is so large a part of the tangent that it can be held fixed. */
export function crossesSteeply<S>(
  { weights }: Curve<S>,
  { u, tangent }: Point<S>,
  level: Pick<Level, 'index'>,
): boolean {
  const index = coordinateOf(level, u);
  return Math.abs(tangent[index]) * Math.sqrt(weights[index]) > STEEP;
}

/** As `correct`, with one coordinate held at a level. The tangent moves it with the sign of `slope`. */
export function correctOnLevel<S>(
  curve: Curve<S>,
  guess: Float64Array,
  level: Level,
  slope: number,
  reach: number,
): Point<S> | Failure {
  const index = coordinateOf(level, guess);
  const border = rescale(unitVector(guess.length, index), Math.sign(slope) * Math.sqrt(curve.weights[index]));
  guess[index] = level.value;
  const point = correct(curve, guess, border, reach);
  if (!(point instanceof Failure)) point.u[index] = level.value;
  return point;
}

/** The point at a level that lies between two points. Where the curve runs nearly along it, it is approached along the arc. */
export function locateLevel<S>(arc: Arc<S>, left: ArcPoint<S>, right: ArcPoint<S>, level: Level): Root<S> | Failure {
  const { curve } = arc;
  const { resolution } = curve.lengths;
  const index = coordinateOf(level, left.point.u);
  const event: Event<S> = { type: 'UZ', test: (point) => heightAbove(level, point) };
  const rootAt = (s: number, point: Point<S>): Root<S> => ({
    s,
    point,
    curve,
    event,
    slope: point.tangent[index],
    uncertainty: 0,
  });
  let low = left;
  let high = right;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const a = heightAbove(level, low.point);
    const b = heightAbove(level, high.point);
    const cubic = (s: number): number => {
      const [across, alongLow, alongHigh] = arc.hermite(low, high, s);
      return a + across * (b - a) + alongLow * low.point.tangent[index] + alongHigh * high.point.tangent[index];
    };
    const s = findRoot(cubic, { x: low.s, y: a }, { x: high.s, y: b }, resolution / CUBIC_DIVISOR).x;
    if (round === 0 && crossesSteeply(curve, low.point, level) && crossesSteeply(curve, high.point, level)) {
      const held = correctOnLevel(curve, arc.interpolate(low, high, s), level, b - a, (high.s - low.s) / REACH_DIVISOR);
      if (!(held instanceof Failure)) {
        const along = arc.distanceOf(held);
        if (along > low.s && along < high.s) return rootAt(along, held);
      }
    }
    const trial = arc.at(s);
    if (trial instanceof Failure) return trial;
    const height = heightAbove(level, trial.point);
    const tolerance = resolution * Math.abs(trial.point.tangent[index]) + ROUNDING * Math.abs(level.value);
    if (Math.abs(height) <= tolerance || high.s - low.s <= resolution)
      return rootAt(trial.s, ontoLevel(trial.point, level, resolution));
    if (height * a > 0) low = trial;
    else high = trial;
  }
  return new Failure('the search for a value that was asked for does not converge');
}
