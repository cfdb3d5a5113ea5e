import { between, distance } from '@bautin/results';
import type { Arrow, Point } from './figure.ts';
import { type Box, contains, grow, minus } from './geometry.ts';
import { element, pathData } from './svg.ts';
import type { Line } from './trace.ts';

/** In pixels. */
const FIELD_HALF_LENGTH = 6;
/** In a small frame, an arrow is no longer than this part of the way to the next. */
const FIELD_FILL = 0.6;
const FIRST_MARK = 45;
const MARK_SPACING = 220;
/** A mark keeps this far from markers and from other marks, so that the laps of a cycle do not pile them up. */
const CLEARANCE = { marker: 22, mark: 30, markOfSameLine: 110 } as const;

/** Points given along and across a direction, as a path. */
function oriented(at: Point, direction: Point, outline: readonly Point[]): string {
  const [cos, sin] = direction.map((component) => component / Math.hypot(...direction));
  return pathData(outline.map(([u, v]) => [at[0] + u * cos - v * sin, at[1] + u * sin + v * cos]));
}

/** Light arrows of one length, turned as the axes turn them. */
export function drawField(arrows: readonly Arrow[], project: (point: Point) => Point, frame: Box): string {
  const spacing = Math.sqrt(((frame.right - frame.left) * (frame.bottom - frame.top)) / arrows.length);
  const tip = Math.min(FIELD_HALF_LENGTH, (FIELD_FILL * spacing) / 2);
  // biome-ignore format: one outline
  const outline: Point[] = [[-tip, 0], [tip, 0], [0.4 * tip, tip / 3], [tip, 0], [0.4 * tip, -tip / 3]];
  const d = arrows.map(({ at, direction }) => {
    const centre = project(at);
    const moved = (time: number): Point =>
      minus(project([at[0] + time * direction[0], at[1] + time * direction[1]]), centre);
    // The time that moves it about a hundredth of a pixel, whatever the units and the axes.
    let time = 1e-200;
    while (time < 1e200 && Math.hypot(...moved(time)) < 1e-4) time *= 1e4;
    const isShown = contains(grow(frame, -tip), centre) && Math.hypot(...moved(time)) > 0;
    return isShown ? oriented(centre, moved(time), outline) : '';
  });
  const style = { fill: 'none', stroke: '#c4c4c4', 'stroke-width': 0.8, 'stroke-linejoin': 'round' };
  return d.some(Boolean) ? element('path', { d: d.join(''), ...style }) : '';
}

/** Arrowheads along lines, in the order of their points. */
export function drawDirections(lines: readonly Line[], markers: readonly Point[], frame: Box): string[] {
  // biome-ignore format: one outline
  const head: Point[] = [[5, 0], [-4, 3.4], [-2, 0], [-4, -3.4]];
  const marks: { at: Point; line: Line; svg: string }[] = [];
  for (const line of lines) {
    const { points, stroke } = line;
    const isClear = (at: Point): boolean =>
      contains(grow(frame, -6), at) &&
      markers.every((marker) => distance(marker, at) > CLEARANCE.marker) &&
      marks.every((mark) => distance(mark.at, at) > (mark.line === line ? CLEARANCE.markOfSameLine : CLEARANCE.mark));
    let ahead = FIRST_MARK;
    for (let k = 1; k < points.length; k++) {
      const length = distance(points[k - 1], points[k]);
      while (ahead < length) {
        const at = between(points[k - 1], points[k], ahead / length);
        const isFree = isClear(at);
        if (isFree) {
          const d = `${oriented(at, minus(points[k], points[k - 1]), head)}z`;
          marks.push({ at, line, svg: element('path', { d, fill: stroke.colour }) });
        }
        ahead += isFree ? MARK_SPACING : FIRST_MARK;
      }
      ahead -= length;
    }
  }
  return marks.map(({ svg }) => svg);
}
