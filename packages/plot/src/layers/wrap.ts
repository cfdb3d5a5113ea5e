// Angles are drawn within one turn. A line that leaves it at one edge is broken there, and comes back at the other.
import { entryOf, principalTurn, type SavedModel, turnsIn } from '@bautin/equations';
import type { Curve, Limits, Point, Stroke } from '../figure/figure.ts';

/** The turn in which each axis shows its values, if they are angles. */
export type Turns = readonly [x: Limits | undefined, y: Limits | undefined];

/** A value within this part of a turn of an edge is on it, and may be drawn at either. */
const ON_EDGE = 1e-9;
/** One step of a thinned series is narrower than a pixel, so further turns within it would add no ink. */
const MOST_TURNS_IN_STEP = 3;

const BREAK: Point = [Number.NaN, Number.NaN];

/** Nothing if `name` is no angle, or if the `limits` that were asked for are wider than a turn. */
export function turnOf({ angles }: SavedModel, name: string, limits?: Limits): Limits | undefined {
  const period = entryOf(angles, name);
  if (!period || !limits) return period ? principalTurn(period) : undefined;
  const middle = (limits[0] + limits[1]) / 2;
  return limits[1] - limits[0] > (1 + ON_EDGE) * period ? undefined : [middle - period / 2, middle + period / 2];
}

/** Values less than half a turn apart, with the whole turns that were dropped between them put back. */
export function rejoined(values: readonly (number | null)[], period: number | undefined): readonly (number | null)[] {
  if (!period) return values;
  let last: number | undefined;
  return values.map((value) => {
    if (value === null || !Number.isFinite(value)) return value;
    last = value - period * turnsIn(value - (last ?? value), period);
    return last;
  });
}

/** The whole turns to take from a value. They stay as they `were` if that leaves it inside. */
function turnsOver([low, high]: Limits, value: number, were: number = 0): number {
  const turns = (value - low) / (high - low);
  return !Number.isFinite(turns) || Math.abs(turns - were - 0.5) <= 0.5 + ON_EDGE ? were : Math.floor(turns);
}

function movedBy(point: Point, axis: number, by: number): Point {
  return axis === 0 ? [point[0] + by, point[1]] : [point[0], point[1] + by];
}

export function wrappedPlace(place: Point, turns: Turns): Point {
  return turns.reduce<Point>(
    (point, turn, axis) => (turn ? movedBy(point, axis, (turn[0] - turn[1]) * turnsOver(turn, point[axis])) : point),
    place,
  );
}

function wrappedAlong<C extends Curve>(curve: C, axis: number, turn: Limits): C {
  const period = turn[1] - turn[0];
  const points: Point[] = [];
  const strokes: (Stroke | null)[] = [];
  let turns = 0;
  const add = (point: Point, stroke: Stroke | null): void => {
    if (points.length > 0) strokes.push(stroke);
    points.push(movedBy(point, axis, -turns * period));
  };
  for (const [k, to] of curve.points.entries()) {
    const [from = BREAK, stroke = null] = [curve.points[k - 1], curve.strokes[k - 1]];
    if (!Number.isFinite(from[0] + from[1] + to[0] + to[1])) {
      // A line that begins on an edge belongs to the side to which it goes.
      const next = curve.points[k + 1]?.[axis];
      turns = turnsOver(turn, to[axis], turnsOver(turn, Number.isFinite(next) ? (to[axis] + next) / 2 : to[axis]));
      add(to, stroke);
      continue;
    }
    const last = turnsOver(turn, to[axis], turns);
    const way = Math.sign(last - turns);
    for (let count = 1; turns !== last; count++) {
      const level = turn[way > 0 ? 1 : 0] + turns * period;
      const part = (level - from[axis]) / (to[axis] - from[axis]);
      const edge: Point = [from[0] + part * (to[0] - from[0]), from[1] + part * (to[1] - from[1])];
      add(edge, stroke);
      // Unseen points beyond the edges steer a smooth line.
      if (!curve.straight) add(to, null);
      add(BREAK, null);
      const next = count < MOST_TURNS_IN_STEP ? turns + way : last;
      const again = movedBy(edge, axis, (next - turns - way) * period);
      turns = next;
      if (!curve.straight) add(from, null);
      add(again, null);
    }
    add(to, stroke);
  }
  return { ...curve, points, strokes };
}

/** The curve's angles must run on without a jump. */
export function wrappedCurve<C extends Curve>(curve: C, turns: Turns): C {
  if (curve.dots) return { ...curve, points: curve.points.map((point) => wrappedPlace(point, turns)) };
  return turns.reduce((own, turn, axis) => (turn ? wrappedAlong(own, axis, turn) : own), curve);
}

/** As `wrappedCurve`, for a curve whose points are close together, and each in any turn. */
export function wrappedAnew<C extends Curve>(curve: C, turns: Turns): C {
  if (!turns.some(Boolean)) return curve;
  const [x, y] = turns.map((turn, axis) =>
    rejoined(
      curve.points.map((point) => point[axis]),
      turn && turn[1] - turn[0],
    ),
  );
  return wrappedCurve({ ...curve, points: x.map((value, k) => [value, y[k]] as Point) }, turns);
}
