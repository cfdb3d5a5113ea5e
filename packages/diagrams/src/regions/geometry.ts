// Places and segments in the plane.

export type Place = readonly [x: number, y: number];

/** The coordinate that varies along a line. */
export type Axis = 0 | 1;

/** A line across the box, on which the other coordinate is `level`. */
export interface Line {
  readonly axis: Axis;
  readonly level: number;
}

export function placeOn({ axis, level }: Line, along: number): Place {
  return axis === 0 ? [along, level] : [level, along];
}

/** Twice the area of the triangle: positive if `c` is to the left of the way from `a` to `b`. */
export function turnOf(a: Place, b: Place, c: Place): number {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

export function distance(a: Place, b: Place): number {
  return Math.sqrt((b[0] - a[0]) ** 2 + (b[1] - a[1]) ** 2);
}

export function between(a: Place, b: Place, part: number): Place {
  return [a[0] + part * (b[0] - a[0]), a[1] + part * (b[1] - a[1])];
}

/** The point of a segment that is nearest to `place`, as a part of the way from `a` to `b`. */
export function nearestPart(a: Place, b: Place, place: Place): number {
  const dx = b[0] - a[0];
  const dy = b[1] - a[1];
  const part = ((place[0] - a[0]) * dx + (place[1] - a[1]) * dy) / (dx * dx + dy * dy);
  return part > 0 ? Math.min(1, part) : 0;
}

export function distanceToSegment(a: Place, b: Place, place: Place): number {
  return distance(place, between(a, b, nearestPart(a, b, place)));
}
