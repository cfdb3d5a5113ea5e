import { between, distance, distanceToSegment, nearestPart } from '@bautin/results';
import type { Curve, Point, Stroke } from './figure.ts';
import { type Box, boxAround, clip, grow, isFinitePoint, overlap, simplify } from './geometry.ts';
import { type Bezier, splinePiece } from './spline.ts';

/** A polyline in pixels, wholly inside the frame. */
export interface Line {
  points: Point[];
  stroke: Stroke;
  /** It is part of a straight curve. */
  straight?: boolean;
  directed?: boolean;
}

/** How far a polyline may lie from its curve, in pixels: unseen at ten times the size. */
const TOLERANCE = 0.04;
/** Points closer than this, in pixels, give no direction worth following. */
const SAME_PLACE = 1e-6;
/** Enough halvings to resolve the visible corner of a step that ends 1e15 pixels away. */
const MAX_DEPTH = 50;

/** Calls `emit` with straight pieces, in order. What is out of view is not resolved. */
function flatten([a, b, c, d]: Bezier, view: Box, depth: number, emit: (from: Point, to: Point) => void): void {
  // The curve is monotone in both coordinates, so its ends bound it.
  const [left, right] = a[0] < d[0] ? [a[0], d[0]] : [d[0], a[0]];
  const [top, bottom] = a[1] < d[1] ? [a[1], d[1]] : [d[1], a[1]];
  if (!overlap({ left, top, right, bottom }, view)) return;
  if (depth === MAX_DEPTH || Math.max(distanceToSegment(b, a, d), distanceToSegment(c, a, d)) < TOLERANCE) {
    const visible = clip(a, d, view);
    if (visible) emit(...visible);
    return;
  }
  const [ab, bc, cd] = [between(a, b, 0.5), between(b, c, 0.5), between(c, d, 0.5)];
  const [abc, bcd] = [between(ab, bc, 0.5), between(bc, cd, 0.5)];
  const middle = between(abc, bcd, 0.5);
  flatten([a, ab, abc, middle], view, depth + 1, emit);
  flatten([middle, bcd, cd, d], view, depth + 1, emit);
}

function withoutRepeats(curve: Curve): Curve {
  const points = curve.points.slice(0, 1);
  const strokes: (Stroke | null)[] = [];
  curve.strokes.forEach((stroke, index) => {
    const point = curve.points[index + 1];
    if (distance(points[points.length - 1], point) < SAME_PLACE) return;
    points.push(point);
    strokes.push(stroke);
  });
  return { points, strokes };
}

/** Whether a line that has come through `a` and `b` turns straight back to reach `c`. */
function doublesBack(a: Point, b: Point, c: Point): boolean {
  const dot = (b[0] - a[0]) * (c[0] - b[0]) + (b[1] - a[1]) * (c[1] - b[1]);
  return dot < -0.99 * distance(a, b) * distance(b, c);
}

/** Simplifying is quadratic at worst, so a long polyline is taken in stretches of this many steps. */
const STRETCH = 256;

function traceStraight({ points, strokes: [stroke], directed }: Curve, view: Box): Line[] {
  if (!stroke) return [];
  const runs: Point[][] = [];
  for (let k = 1; k < points.length; k++) {
    const visible = isFinitePoint(points[k - 1]) && isFinitePoint(points[k]) && clip(points[k - 1], points[k], view);
    if (!visible) continue;
    const run = runs.at(-1);
    if (run?.at(-1) === points[k - 1]) run.push(visible[1]);
    else runs.push(visible);
  }
  return runs.map((run) => {
    const stretches = Array.from({ length: Math.ceil((run.length - 1) / STRETCH) }, (_, k) =>
      simplify(run.slice(k * STRETCH, (k + 1) * STRETCH + 1), TOLERANCE).slice(1),
    );
    return { points: [run[0], ...stretches.flat()], stroke, straight: true, directed };
  });
}

/**
 * The visible lines of a curve whose points are in pixels. Each of a smooth one runs from left to right, and none retraces itself: the
 * dashes of mirror branches that coincide in this view then coincide too, and do not add up to a solid line.
 */
export function trace(curve: Curve, frame: Box): Line[] {
  const view = grow(frame, TOLERANCE);
  if (curve.straight) return traceStraight(curve, view);
  const { points, strokes } = withoutRepeats(curve);
  const lines: Line[] = [];
  strokes.forEach((stroke, index) => {
    if (!stroke || !isFinitePoint(points[index]) || !isFinitePoint(points[index + 1])) return;
    flatten(splinePiece(points, index), view, 0, (from, to) => {
      const line = lines.at(-1);
      const [previous, last] = line?.points.slice(-2) ?? [];
      const continues = line?.stroke === stroke && distance(last, from) < TOLERANCE && !doublesBack(previous, last, to);
      if (continues) line.points.push(to);
      else lines.push({ points: [from, to], stroke });
    });
  });
  return lines.map(({ points, stroke }) => {
    const forwards = points[0][0] <= points[points.length - 1][0] ? points : points.toReversed();
    return { points: simplify(forwards, TOLERANCE), stroke };
  });
}

export interface DrawnStep {
  /** In the units of the data. */
  ends: readonly [Point, Point];
  /** A pixel of the line between them. */
  at: Point;
}

/** The steps of a smooth curve that are drawn within `reach` of a pixel, with the nearest place of each. */
export function stepsNear(curve: Curve, project: (point: Point) => Point, pixel: Point, reach: number): DrawnStep[] {
  if (curve.straight || curve.dots) return [];
  // With a stroke of its own, each step is traced as a line of its own.
  const strokes = curve.strokes.map((stroke) => stroke && { ...stroke });
  return trace({ points: curve.points.map(project), strokes }, boxAround(pixel, reach)).map(({ points, stroke }) => {
    const step = strokes.indexOf(stroke);
    const feet = points.slice(1).map((to, k) => between(points[k], to, nearestPart(pixel, points[k], to)));
    const at = feet.reduce((a, b) => (distance(a, pixel) <= distance(b, pixel) ? a : b), points[0]);
    return { ends: [curve.points[step], curve.points[step + 1]], at };
  });
}
