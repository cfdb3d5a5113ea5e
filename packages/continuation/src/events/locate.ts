// Finding one zero of one test on an arc.

import {
  combine,
  copyOf,
  EPSILON,
  findRoot,
  interpolateZero,
  rescale,
  type Sample,
  tabulate,
  unitVector,
} from '@bautin/linalg';
import { type Curve, coordinateOf, type Event, type Level, type Point } from '../curve.ts';
import { unlessFailed } from '../failure.ts';
import { type Arc, type Station, turnBetween } from '../steps/arc.ts';
import { correct, pointAt } from '../steps/corrector.ts';

export type Test<S> = (point: Point<S>) => number;

export interface Located<S> extends Station<S> {
  /** How far along the curve the true zero may be. */
  readonly uncertainty: number;
  /** The test's rate of change with s. */
  readonly slope: number;
}

export interface LocatedSingular<S> extends Located<S> {
  /** Regular points close by, on either side. */
  readonly before: Station<S>;
  readonly after: Station<S>;
}

/** Two points that a step could not have joined are on different curves. */
const SAME_CURVE_TURN = 0.3;
/** Holding a coordinate that makes this part of the way magnifies rounding by its inverse. */
const STEEP = 0.02;

/** The zero of `test` between two stations at which it has opposite signs. Nothing if no point between them converges. */
export function locateZero<S>(
  arc: Arc<S>,
  left: Station<S>,
  right: Station<S>,
  test: Test<S>,
  noise?: Test<S>,
): Located<S> | undefined {
  const { resolution } = arc.curve.lengths;
  const samples: Sample[] = [left, right].map(({ s, point }) => ({ x: s, y: test(point) }));
  const evaluate = (s: number): number => {
    const station = arc.at(s);
    if (station) samples.push({ x: s, y: test(station.point) });
    return station ? samples[samples.length - 1].y : Number.NaN;
  };
  const root = findRoot(evaluate, samples[0], samples[1], resolution);
  const station = arc.at(root.x);
  if (!station || root.error > Math.max(1e-3 * (right.s - left.s), resolution)) return undefined;
  // The slope comes from the nearest sample that is too far away for noise to matter.
  const distance = ({ x }: Sample): number => Math.abs(x - root.x);
  const [far] = samples
    .filter((sample) => distance(sample) >= 1e-4 * (right.s - left.s))
    .sort((p, q) => distance(p) - distance(q));
  const slope = (far.y - root.y) / (far.x - root.x);
  return {
    ...station,
    slope,
    uncertainty: Math.min(right.s - left.s, root.error + (Math.abs((noise?.(station.point) ?? 0) / slope) || 0)),
  };
}

/** The zero of a test from four regular points round it, by inverse interpolation. */
export function interpolateSingular<S>(
  arc: Arc<S>,
  test: Test<S>,
  centre: number,
  gap: number,
): LocatedSingular<S> | undefined {
  const stations = [-2, 2, -1, 1].flatMap((offset) => arc.at(centre + offset * gap) ?? []);
  if (stations.length < 4) return undefined;
  const [, , before, after] = stations;
  const samples = stations.map(({ s, point }) => ({ x: s, y: test(point) }));
  if (
    !(samples[2].y * samples[3].y < 0) ||
    turnBetween(arc.curve.weights, before.point, after.point) > SAME_CURVE_TURN
  ) {
    return undefined;
  }
  const linear = interpolateZero(samples.slice(2));
  const cubic = interpolateZero(samples);
  const smooth = Math.abs(cubic - linear) < gap / 4;
  const s = smooth ? cubic : linear;
  const correction = Math.max(before.point.correction, after.point.correction);
  const point = pointAt(
    arc.curve,
    arc.interpolate(before, after, s),
    arc.interpolateTangent(before, after, s),
    correction,
  );
  // Each degree gains about the factor that the last one did.
  const change = Math.abs(cubic - interpolateZero(samples.slice(1)));
  const uncertainty = smooth ? change * Math.min(1, (10 * change) / Math.abs(cubic - linear) || 0) : gap;
  return point && { s, point, before, after, uncertainty, slope: (samples[3].y - samples[2].y) / (2 * gap) };
}

/** A zero at which another curve crosses. No point is ever solved for close to it. Nothing if the two do not really meet. */
export function locateSingular<S>(
  arc: Arc<S>,
  left: Station<S>,
  right: Station<S>,
  event: Event<S>,
): LocatedSingular<S> | undefined {
  const gap = Math.min(arc.curve.lengths.singularGap, (right.s - left.s) / 8);
  const sample = ({ s, point }: Station<S>): Sample => ({ x: s, y: event.test(point) });
  let [low, high] = [sample(left), sample(right)];
  for (let round = 0; round < 40 && high.x - low.x > 2.5 * gap; round++) {
    // Every other round bisects, in case the test is far from linear.
    const estimate = round % 2 && round > 1 ? (low.x + high.x) / 2 : interpolateZero([low, high]);
    const offset = Math.max(gap, (high.x - low.x) / 30);
    for (const s of [estimate - offset, estimate + offset]) {
      if (!(s > low.x && s < high.x)) continue;
      const station = arc.at(s);
      if (!station) return undefined;
      if (event.test(station.point) * low.y > 0) low = sample(station);
      else high = sample(station);
    }
  }
  const centre = interpolateZero([low, high]);
  const found =
    interpolateSingular(arc, event.test, centre, gap) ?? interpolateSingular(arc, event.test, centre, 3 * gap);
  const sharp = found && event.sharpen?.(found.point);
  if (!found || sharp === 'apart') return undefined;
  const point = sharp && pointAt(arc.curve, sharp.u, found.point.tangent, sharp.correction);
  return point ? { ...found, point, uncertainty: 0 } : found;
}

/** The signed distance of a point's coordinate from a level. */
export function heightAbove<S>(level: Level, point: Point<S>): number {
  return point.u[coordinateOf(level, point.u)] - level.value;
}

/** A point that is next to a level, moved along its tangent to exactly that value. */
export function ontoLevel<S>(point: Point<S>, level: Level, resolution: number): Point<S> {
  const index = coordinateOf(level, point.u);
  const shift = -heightAbove(level, point) / point.tangent[index];
  const u = Math.abs(shift) <= resolution ? combine(point.u, shift, point.tangent) : copyOf(point.u);
  u[index] = level.value;
  return { ...point, u };
}

/** Whether the coordinate of a level makes so much of the way here that it can be held fixed. */
export function crossesSteeply<S>({ weights }: Curve<S>, { u, tangent }: Point<S>, level: Level): boolean {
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
): Point<S> | undefined {
  const index = coordinateOf(level, guess);
  const border = rescale(unitVector(guess.length, index), Math.sign(slope) * Math.sqrt(curve.weights[index]));
  guess[index] = level.value;
  const point = unlessFailed(correct(curve, guess, border, reach));
  if (point) point.u[index] = level.value;
  return point;
}

/** The point at a level that lies between two stations. Where the curve runs nearly along it, it is approached along the arc. */
export function locateLevel<S>(arc: Arc<S>, left: Station<S>, right: Station<S>, level: Level): Located<S> | undefined {
  const { resolution } = arc.curve.lengths;
  const index = coordinateOf(level, left.point.u);
  let [low, high] = [left, right];
  for (let round = 0; round < 40; round++) {
    const [a, b] = [heightAbove(level, low.point), heightAbove(level, high.point)];
    const cubic = (s: number): number => {
      const [across, alongLow, alongHigh] = arc.hermite(low, high, s);
      return a + across * (b - a) + alongLow * low.point.tangent[index] + alongHigh * high.point.tangent[index];
    };
    const s = findRoot(cubic, { x: low.s, y: a }, { x: high.s, y: b }, resolution / 100).x;
    if (round === 0 && crossesSteeply(arc.curve, low.point, level) && crossesSteeply(arc.curve, high.point, level)) {
      const point = correctOnLevel(arc.curve, arc.interpolate(low, high, s), level, b - a, (high.s - low.s) / 10);
      const along = point ? arc.distanceOf(point) : Number.NaN;
      if (point && along > low.s && along < high.s)
        return { s: along, point, slope: point.tangent[index], uncertainty: 0 };
    }
    const station = arc.at(s);
    if (!station) return undefined;
    const height = heightAbove(level, station.point);
    const slope = station.point.tangent[index];
    const reached = Math.abs(height) <= resolution * Math.abs(slope) + 4 * EPSILON * Math.abs(level.value);
    if (reached || high.s - low.s <= resolution) {
      return { s: station.s, point: ontoLevel(station.point, level, resolution), slope, uncertainty: 0 };
    }
    if (height * a > 0) low = station;
    else high = station;
  }
  return undefined;
}

/** The error in each entry of a located point: from its place along the curve, its distance from it, and rounding. */
export function errorOf<S>(weights: Float64Array, point: Point<S>, uncertainty: number): Float64Array {
  const distance = point.correction + EPSILON + uncertainty ** 2;
  return tabulate(
    point.u.length,
    (i) =>
      4 * EPSILON * Math.abs(point.u[i]) + distance / Math.sqrt(weights[i]) + uncertainty * Math.abs(point.tangent[i]),
  );
}
