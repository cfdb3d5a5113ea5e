import { between, distanceToSegment, turnOf } from '@bautin/results';
import type { Point } from './figure.ts';

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export type Segment = readonly [from: Point, to: Point];

export function boxAround([x, y]: Point, halfWidth: number, halfHeight: number = halfWidth): Box {
  return { left: x - halfWidth, top: y - halfHeight, right: x + halfWidth, bottom: y + halfHeight };
}

export function grow({ left, top, right, bottom }: Box, margin: number): Box {
  return { left: left - margin, top: top - margin, right: right + margin, bottom: bottom + margin };
}

export function contains(box: Box, [x, y]: Point): boolean {
  return x >= box.left && x <= box.right && y >= box.top && y <= box.bottom;
}

export function overlap(a: Box, b: Box): boolean {
  return a.left <= b.right && b.left <= a.right && a.top <= b.bottom && b.top <= a.bottom;
}

export function nearestIn(box: Box, [x, y]: Point): Point {
  return [Math.min(Math.max(x, box.left), box.right), Math.min(Math.max(y, box.top), box.bottom)];
}

export function isFinitePoint([x, y]: Point): boolean {
  return Number.isFinite(x) && Number.isFinite(y);
}

export function minus(a: Point, b: Point): Point {
  return [a[0] - b[0], a[1] - b[1]];
}

export function cross(a: Point, b: Point): number {
  return a[0] * b[1] - a[1] * b[0];
}

/** The part of a segment that is inside a box (Liang and Barsky). */
export function clip(a: Point, b: Point, box: Box): [Point, Point] | undefined {
  if (contains(box, a) && contains(box, b)) return [a, b];
  let [enter, leave] = [0, 1];
  for (const [axis, low, high] of [
    [0, box.left, box.right],
    [1, box.top, box.bottom],
  ]) {
    const change = b[axis] - a[axis];
    if (change === 0) {
      if (a[axis] < low || a[axis] > high) return undefined;
      continue;
    }
    const [atLow, atHigh] = [(low - a[axis]) / change, (high - a[axis]) / change];
    enter = Math.max(enter, Math.min(atLow, atHigh));
    leave = Math.min(leave, Math.max(atLow, atHigh));
  }
  return enter <= leave ? [between(a, b, enter), between(a, b, leave)] : undefined;
}

export function segmentsCross(a: Point, b: Point, c: Point, d: Point): boolean {
  return turnOf(a, b, c) * turnOf(a, b, d) < 0 && turnOf(c, d, a) * turnOf(c, d, b) < 0;
}

/** Drops the points of a polyline that move it by less than `tolerance` (Douglas and Peucker). */
export function simplify(points: readonly Point[], tolerance: number): Point[] {
  const kept: Point[] = [points[0]];
  const pending: [number, number][] = [[0, points.length - 1]];
  for (let span = pending.pop(); span; span = pending.pop()) {
    const [first, last] = span;
    let [farthest, worst] = [-1, tolerance];
    for (let index = first + 1; index < last; index++) {
      const away = distanceToSegment(points[index], points[first], points[last]);
      if (away > worst) [farthest, worst] = [index, away];
    }
    if (farthest < 0) kept.push(points[last]);
    else pending.push([farthest, last], [first, farthest]);
  }
  return kept;
}
