// Lightly filled polygons, and the names written in them.
import { between, distanceToSegment, encloses, hullOf, signedArea } from '@bautin/results';
import type { Band, Point } from './figure.ts';
import { type Box, boxAround, contains, isFinitePoint, overlap } from './geometry.ts';
import { type Ink, inkUnder } from './ink.ts';
import type { PlacedLabel } from './labels.ts';
import { element, FONT, GLYPH_RADIUS, pathData, TINT, textWidth } from './svg.ts';

/** The part of a band that is in view, in pixels. */
export interface Shading {
  band: Band;
  /** Holes run the other way round, so that they stay unfilled under any rule of filling. */
  outlines: Point[][];
}

/** The places tried for a name, along each side of a band's extent. */
const STOPS = 24;
/** In square pixels: less than this cannot be made out, and earns no entry in the legend. */
const SMALLEST_AREA = 6;

/** The part of a polygon on one side of a line: one pass of Sutherland and Hodgman's clipping. */
function cut(polygon: readonly Point[], depthOf: (point: Point) => number): Point[] {
  return polygon.flatMap((from, k) => {
    const to = polygon[(k + 1) % polygon.length];
    const [a, b] = [depthOf(from), depthOf(to)];
    return [...(a >= 0 ? [from] : []), ...(a * b < 0 ? [between(from, to, a / (a - b))] : [])];
  });
}

export function shadingInView(band: Band, project: (point: Point) => Point, frame: Box): Shading[] {
  const sides: ((point: Point) => number)[] = [
    ([x]) => x - frame.left,
    ([x]) => frame.right - x,
    ([, y]) => y - frame.top,
    ([, y]) => frame.bottom - y,
  ];
  // What a logarithmic axis cannot show lies before its start.
  const inPixels = (point: Point): Point => {
    const [x, y] = project(point);
    return [Number.isFinite(x) ? x : frame.left, Number.isFinite(y) ? y : frame.bottom];
  };
  const [outer, ...holes] = [band.outline, ...(band.holes ?? [])].map((outline) =>
    sides.reduce(cut, outline.map(inPixels).filter(isFinitePoint)),
  );
  if (outer.length < 3) return [];
  const against = (hole: Point[]): Point[] => (signedArea(hole) * signedArea(outer) > 0 ? hole.toReversed() : hole);
  return [{ band, outlines: [outer, ...holes.filter((hole) => hole.length > 2).map(against)] }];
}

export function isNoticeableArea({ outlines }: Shading): boolean {
  return Math.abs(outlines.reduce((sum, outline) => sum + signedArea(outline), 0)) >= SMALLEST_AREA;
}

export function drawShading({ band, outlines }: Shading): string {
  const d = outlines.map((outline) => `${pathData(outline)}z`).join('');
  return element('path', { d, fill: band.colour, 'fill-opacity': TINT });
}

function distanceToEdge(outlines: readonly Point[][], at: Point): number {
  let least = Infinity;
  for (const outline of outlines)
    outline.forEach((from, k) => {
      least = Math.min(least, distanceToSegment(at, from, outline[(k + 1) % outline.length]));
    });
  return least;
}

/** The band's name, as far from its edges as it can be while clear of all else. Nothing if there is no room. */
export function placeName(
  { band: { name = '' }, outlines }: Shading,
  clearOf: { ink: Ink; markers: readonly Point[]; boxes: readonly Box[] },
): PlacedLabel[] {
  const [across, down] = [0, 1].map((axis) => {
    const [low, high] = hullOf(outlines[0].map((point) => point[axis]));
    return Array.from({ length: STOPS }, (_, k) => low + ((k + 0.5) / STOPS) * (high - low));
  });
  const [halfWidth, halfHeight] = [textWidth(name, FONT) / 2, FONT / 2];
  const hasRoom = (at: Point): boolean => {
    const box = boxAround(at, halfWidth + GLYPH_RADIUS, halfHeight + GLYPH_RADIUS);
    return (
      [box.left, box.right].every((x) => [box.top, box.bottom].every((y) => encloses(outlines, [x, y]))) &&
      !clearOf.markers.some((marker) => contains(box, marker)) &&
      !clearOf.boxes.some((other) => overlap(box, other)) &&
      inkUnder(box, clearOf.ink) === 0
    );
  };
  const anchor = across
    .flatMap((x) => down.map((y): Point => [x, y]))
    .filter((at) => encloses(outlines, at))
    .map((at) => ({ at, depth: distanceToEdge(outlines, at) }))
    .sort((a, b) => b.depth - a.depth)
    .find(({ at }) => hasRoom(at))?.at;
  return anchor ? [{ text: name, anchor, box: boxAround(anchor, halfWidth, halfHeight) }] : [];
}
