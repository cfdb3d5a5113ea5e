// Places, segments and polygons in a plane, for the regions of a result and for pictures.

export type Place = readonly [x: number, y: number];

/** Twice the area of the triangle: positive if `c` is to the left of the way from `a` to `b`. */
export function turnOf(a: Place, b: Place, c: Place): number {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

export function distance(a: Place, b: Place): number {
  return Math.sqrt((b[0] - a[0]) ** 2 + (b[1] - a[1]) ** 2);
}

export function between(a: Place, b: Place, part: number): Place {
  if (part === 1) return b;
  return [a[0] + part * (b[0] - a[0]), a[1] + part * (b[1] - a[1])];
}

/** The point of a segment that is nearest to `place`, as a part of the way from `a` to `b`. */
export function nearestPart(place: Place, a: Place, b: Place): number {
  const dx = b[0] - a[0];
  const dy = b[1] - a[1];
  const part = ((place[0] - a[0]) * dx + (place[1] - a[1]) * dy) / (dx * dx + dy * dy);
  return part > 0 ? Math.min(1, part) : 0;
}

export function distanceToSegment(place: Place, a: Place, b: Place): number {
  return distance(place, between(a, b, nearestPart(place, a, b)));
}

/** Positive if the polygon runs anticlockwise (the shoelace formula). */
export function signedArea(polygon: readonly Place[]): number {
  const [x0, y0] = polygon[0] ?? [0, 0];
  return polygon.reduce((sum, [x, y], k) => {
    const [nextX, nextY] = polygon[(k + 1) % polygon.length];
    return sum + ((x - x0) * (nextY - y0) - (nextX - x0) * (y - y0)) / 2;
  }, 0);
}

/** The even-odd rule, on the ray from the place to the right. */
export function encloses(outlines: readonly (readonly Place[])[], [x, y]: Place): boolean {
  let inside = false;
  for (const outline of outlines) {
    outline.forEach(([x0, y0], k) => {
      const [x1, y1] = outline[(k + 1) % outline.length];
      if (y0 <= y !== y1 <= y && x0 + ((y - y0) / (y1 - y0)) * (x1 - x0) > x) inside = !inside;
    });
  }
  return inside;
}
