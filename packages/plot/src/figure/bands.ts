import type { Band, Point } from './figure.ts';
import { type Box, between, isFinitePoint } from './geometry.ts';
import { element, pathData } from './svg.ts';

/** Light enough for a dashed line to be read through it. */
const OPACITY = 0.16;

/** The part of a polygon on one side of a line: one pass of Sutherland and Hodgman's clipping. */
function cut(polygon: readonly Point[], depthOf: (point: Point) => number): Point[] {
  return polygon.flatMap((from, k) => {
    const to = polygon[(k + 1) % polygon.length];
    const [a, b] = [depthOf(from), depthOf(to)];
    return [...(a >= 0 ? [from] : []), ...(a * b < 0 ? [between(from, to, a / (a - b))] : [])];
  });
}

export function drawBand({ outline, colour }: Band, project: (point: Point) => Point, frame: Box): string {
  const sides: ((point: Point) => number)[] = [
    ([x]) => x - frame.left,
    ([x]) => frame.right - x,
    ([, y]) => y - frame.top,
    ([, y]) => frame.bottom - y,
  ];
  // What a logarithmic y axis cannot show lies below the frame.
  const pixels = outline.map(project).map(([x, y]): Point => [x, Number.isFinite(y) ? y : frame.bottom]);
  const visible = sides.reduce(cut, pixels.filter(isFinitePoint));
  return visible.length > 2
    ? element('path', { d: `${pathData(visible)}z`, fill: colour, 'fill-opacity': OPACITY })
    : '';
}
