// A step can pass from one sheet of a curve to another, or over a whole loop of special points, with the same tangent
// and the same spectrum at both ends. That happens where an unknown is far below its scale, so that the step is short
// in the metric and long beside the unknown itself. Only points within the step can tell.

import type { Sample } from '@bautin/linalg';
import { type Curve, coordinateOf, type Point } from '../curve.ts';
import { crossesSteeply, locateLevel } from '../events/levels.ts';
import { Failure } from '../failure.ts';
import { Arc, type ArcPoint } from './arc.ts';
import { watchedValues } from './close-zeros.ts';

/** An unknown is suspect if the trapezoidal rule on its slopes misses its change by this part of its motion. */
const TRAPEZOID_MISS = 0.2;
/** It has jumped if Hermite's cubic then misses the middle by this part. A jump misses by a half, and s⁴ by a sixty-fourth. */
const MIDDLE_MISS = 0.05;
/** A miss counts from this length in the metric, plus so many of Newton's last corrections. */
const LEAST_MISS = 1e-9;
const CORRECTIONS = 100;
/** The second divided difference of a smooth test is below this many times its size over the squared step. That of s² is 1 to 4. */
const MOST_BEND = 5;
/** A change in a test counts from this part of its size. */
const LEAST_CHANGE = 0.05; /** A test dips if it falls to this part of what it is on both sides, and vanishes if its least is within this part of 0. */
const DIP = 0.7;
const VANISHES = 1e-3;
/** A rung is at least this many times the value at the lower end of the step. */
const CLEAR_OF_END = 1.2;
/** A step is long beside an unknown that it moves by this part of its size. */
const LONG_MOVE = 0.1;
/** A corner, a pole or the edge of a domain that stops a step is within a step or two. An unknown so many from 0 is not its cause. */
const CLEAR_OF_ZERO = 30;

/** Values of a parameter that fall by `ratio`, at most `count` times. */
interface Ladder {
  readonly ratio: number;
  readonly count: number;
}

/** Two points on each side of 0, which every step through it pays for. A response shows its tails many decades from its size. */
const SPARSE: Ladder = { ratio: 30, count: 2 };
/** Taken once those have shown a bend. */
const DENSE: Ladder = { ratio: 3, count: 16 };
/** In parts of the parameter's scale: well above the resolution of any curve that is narrowed. */
const LOWEST_RUNG = 1e-10;

/** The unknowns whose change between two points their slopes do not explain, each with its motion. */
function suspects<S>(arc: Arc<S>, left: ArcPoint<S>, right: ArcPoint<S>): { index: number; motion: number }[] {
  const { weights } = arc.curve;
  const [a, b] = [left.point, right.point];
  const before = (right.s - left.s) * arc.speed(left);
  const after = (right.s - left.s) * arc.speed(right);
  const least = LEAST_MISS + CORRECTIONS * (a.correction + b.correction);
  const found = [];
  for (let index = 0; index < weights.length; index++) {
    const change = b.u[index] - a.u[index];
    const first = before * a.tangent[index];
    const second = after * b.tangent[index];
    const miss = Math.abs(change - (first + second) / 2);
    const motion = Math.max(Math.abs(change), Math.abs(first), Math.abs(second));
    if (miss > TRAPEZOID_MISS * motion && miss * Math.sqrt(weights[index]) > least) found.push({ index, motion });
  }
  return found;
}

function jumps<S>(arc: Arc<S>, left: ArcPoint<S>, right: ArcPoint<S>): boolean {
  const unknowns = suspects(arc, left, right);
  if (unknowns.length === 0) return false;
  const s = (left.s + right.s) / 2;
  const expected = arc.interpolate(left, right, s);
  const middle = arc.at(s);
  return (
    middle instanceof Failure ||
    unknowns.some(({ index, motion }) => Math.abs(middle.point.u[index] - expected[index]) > MIDDLE_MISS * motion)
  );
}

/** The values between `a` and `b`, on the side of `a`, that fall from it toward 0. */
function rungs(a: number, b: number, scale: number, { ratio, count }: Ladder): number[] {
  const least = Math.max(LOWEST_RUNG * scale, CLEAR_OF_END * b * Math.sign(a));
  const values = [];
  for (let value = a / ratio; Math.abs(value) > least && values.length < count; value /= ratio) values.push(value);
  return values;
}

/** From an end of the step toward the 0 of a parameter, as far as points can be found. */
function descend<S>(arc: Arc<S>, ends: ArcPoint<S>[], end: number, index: number, ladder: Ladder): ArcPoint<S>[] {
  const i = coordinateOf({ index }, arc.first.point.u);
  const points = [ends[end]];
  for (const value of rungs(ends[end].point.u[i], ends[1 - end].point.u[i], arc.curve.weights[i] ** -0.5, ladder)) {
    const point = locateLevel(arc, ends[0], ends[1], { index, value, slack: 0 });
    if (point instanceof Failure) break;
    points.push(point);
  }
  return points;
}

/** For each watched test, its known values at some points. */
function testsAt<S>(curve: Curve<S>, points: readonly ArcPoint<S>[]): Sample[][] {
  const values = points.map(({ point }) => watchedValues(curve, point));
  return values[0].map((_, test) =>
    points.map(({ s }, k) => ({ x: s, y: values[k][test] })).filter(({ y }) => Number.isFinite(y)),
  );
}

function largest(samples: readonly Sample[]): number {
  return Math.max(...samples.map(({ y }) => Math.abs(y)));
}

/** Whether a test, sampled in order along a step of this length, bends more than a smooth one does. */
function bends(samples: readonly Sample[], length: number): boolean {
  const most = (MOST_BEND * largest(samples)) / length ** 2;
  return samples.slice(2).some((c, k) => {
    const [a, b] = [samples[k], samples[k + 1]];
    return Math.abs((c.y - b.y) / (c.x - b.x) - (b.y - a.y) / (b.x - a.x)) > most * (c.x - a.x);
  });
}

/**
 * Whether a test, sampled down a ladder, does its changing at some size below the top. The changes from rung to rung
 * then rise and fall again, or reverse. Those of a power or a pole do not, and no smaller scale would show more of them.
 */
function hasOwnSize(samples: readonly Sample[]): boolean {
  const changes = samples.slice(1).map(({ y }, k) => y - samples[k].y);
  const least = Math.max(LEAST_CHANGE * largest(samples), 2 * Math.abs(changes[changes.length - 1]));
  return changes.some((change, k) => Math.abs(change) > least && changes[k - 1] / change < 1);
}

/** Whether a test, sampled in order along a step, nears 0 or passes it and comes back. */
function dips(samples: readonly Sample[]): boolean {
  return [1, -1].some((sign) => {
    const values = samples.map(({ y }) => sign * y);
    return values.some((value, k) => {
      const side = Math.min(Math.max(...values.slice(0, k)), Math.max(...values.slice(k + 1)));
      // A test that vanishes with the parameter, as p² does, dips at every scale.
      return side > 0 && value < DIP * side && Math.abs(Math.min(...values)) > VANISHES * side;
    });
  });
}

function hidesDetailNearZero<S>(arc: Arc<S>, ends: ArcPoint<S>[], index: number, isSurprised: () => boolean): boolean {
  const { curve } = arc;
  const sidesOf = (ladder: Ladder): ArcPoint<S>[][] => [0, 1].map((end) => descend(arc, ends, end, index, ladder));
  const inOrder = ([before, after]: ArcPoint<S>[][]): ArcPoint<S>[] => [...before, ...after.toReversed()];
  const [a, b] = ends.map(({ point }) => point.u.at(index) as number);
  if (a * b > 0 && Math.max(a / b, b / a) < DENSE.ratio) return false;
  if (!isSurprised()) {
    const points = inOrder(sidesOf(SPARSE));
    if (points.length === 2) return false;
    if (points.slice(1).some((point, k) => jumps(arc, points[k], point))) return true;
    if (!testsAt(curve, points).some((samples) => bends(samples, ends[1].s))) return false;
  }
  const sides = sidesOf(DENSE);
  const points = inOrder(sides);
  return (
    points.length > 2 &&
    (sides.some((side) => testsAt(curve, side).some(hasOwnSize)) ||
      testsAt(curve, points).some(dips) ||
      points.slice(1).some((point, k) => jumps(arc, points[k], point)))
  );
}

/** Whether there is more to the curve between two points than they show. `isSurprised`: the tests at `to` were not foreseen. */
export function hidesDetail<S>(curve: Curve<S>, from: Point<S>, to: Point<S>, isSurprised: () => boolean): boolean {
  const arc = new Arc(curve, from);
  const ends = [arc.first, arc.add(to)];
  return (
    jumps(arc, ends[0], ends[1]) ||
    curve.parameters.some(
      (parameter) =>
        crossesSteeply(curve, from, parameter) &&
        crossesSteeply(curve, to, parameter) &&
        hidesDetailNearZero(arc, ends, parameter.index, isSurprised),
    )
  );
}

/** The sizes of the unknowns beside which a step was long, and NaN for the others. */
export function sizesPassed<S>(from: Point<S>, to: Point<S>): Float64Array {
  return from.u.map((value, i) => {
    const size = Math.max(Math.abs(value), Math.abs(to.u[i]));
    return Math.abs(to.u[i] - value) > LONG_MOVE * size ? size : Number.NaN;
  });
}

/** The same for a turn that is too sharp for a step of this length. An unknown whose 0 may be the cause has no size. */
export function sizesAtTurn<S>({ weights }: Curve<S>, { u }: Point<S>, length: number): Float64Array {
  return u.map((value, i) =>
    Math.abs(value) * Math.sqrt(weights[i]) > CLEAR_OF_ZERO * length ? Math.abs(value) : Number.NaN,
  );
}
