// A smooth line through points. Each piece is monotone in x and in y, so that it never goes beyond the points that it
// joins, and a parabola is drawn exactly however the axes are stretched: at a fold, every branch is one.
import { between, distance } from '@bautin/results';
import type { Point } from './figure.ts';
import { cross, isFinitePoint, minus } from './geometry.ts';

export type Bezier = readonly [Point, Point, Point, Point];

function weightedSum(...terms: (readonly [weight: number, vector: Point])[]): Point {
  const sum = (axis: number): number => terms.reduce((total, [weight, vector]) => total + weight * vector[axis], 0);
  return [sum(0), sum(1)];
}

/**
 * The tangent at the origin of the conic through a, b, the origin, c and d, if those bend one way. The conic is
 * ab·cd = λ ad·bc, where ab is the equation of the line through a and b; the tangent follows from its gradient.
 */
function conicTangent(a: Point, b: Point, c: Point, d: Point): Point | undefined {
  const bend = Math.sign(cross(c, b));
  if (!(bend * cross(a, b) > 0 && bend * cross(c, d) > 0)) return undefined;
  const line = (sign: number, p: Point, q: Point): readonly [number, Point] => [sign / cross(p, q), minus(q, p)];
  const tangent = weightedSum(line(-1, a, b), line(-1, c, d), line(1, a, d), line(1, b, c));
  const forwards = bend * cross(tangent, c) > 0 ? tangent : minus([0, 0], tangent);
  // Only a direction between the two chords will do.
  return bend * cross(forwards, c) > 0 && bend * cross(forwards, b) > 0 ? forwards : undefined;
}

/** The forward direction at a point, of length 1 or 0. Undefined at the end of a line. */
function directionAt(points: readonly Point[], index: number): Point | undefined {
  const [a, b, c, d] = [-2, -1, 1, 2].map((offset) => {
    const point = points[index + offset];
    return point && isFinitePoint(point) ? minus(point, points[index]) : undefined;
  });
  if (!b || !c) return undefined;
  // Near an inflection or an end, the parabola through three points, against chord length, takes the conic's place.
  const ratio = Math.hypot(...c) / Math.hypot(...b);
  const tangent = (a && d && conicTangent(a, b, c, d)) ?? weightedSum([-ratio, b], [1 / ratio, c]);
  // A coordinate that turns back here has its extreme here.
  const [x, y] = tangent.map((component, axis) => (b[axis] * c[axis] < 0 ? component : 0));
  const length = Math.hypot(x, y) || 1;
  return [x / length, y / length];
}

/** The point a given length from `from` in a direction, or less far if that would pass `to` in either coordinate. */
function toward(from: Point, to: Point, direction: Point, length: number): Point {
  const room = direction.map((component, axis) => (component ? (to[axis] - from[axis]) / component : Infinity));
  return weightedSum([1, from], [Math.max(0, Math.min(length, ...room)), direction]);
}

/** The piece from `points[index]` to the next. Neighbours must be distinct. */
export function splinePiece(points: readonly Point[], index: number): Bezier {
  const [start, end] = [points[index], points[index + 1]];
  const length = distance(start, end);
  const leaving = directionAt(points, index);
  const arriving = directionAt(points, index + 1);
  const back = arriving && minus([0, 0], arriving);
  const parabola = (apex: Point): Bezier => [start, between(start, apex, 2 / 3), between(end, apex, 2 / 3), end];

  if (!back) return parabola(leaving ? toward(start, end, leaving, length / 2) : between(start, end, 0.5));
  if (!leaving) return parabola(toward(end, start, back, length / 2));
  const chord = minus(end, start);
  const [ahead, behind] = [back, leaving].map((direction) => cross(chord, direction) / cross(leaving, back));
  if (ahead > 0 && behind > 0) return parabola(toward(start, end, leaving, Math.min(ahead, length)));
  // The tangents do not meet between the ends, so there is an inflection.
  return [start, toward(start, end, leaving, length / 3), toward(end, start, back, length / 3), end];
}
