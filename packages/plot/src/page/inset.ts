// A zoom within a panel, and the outline of what it shows.

import { InputError } from '@bautin/equations';
import { between, distance, distanceToSegment } from '@bautin/results';
import {
  drawAxes,
  numbersWidth,
  projection,
  type Ticks,
  ticksAcross,
  ticksUp,
  widestTick,
  X_NUMBERS_HEIGHT,
} from '../figure/axes.ts';
import type { Figure, Point } from '../figure/figure.ts';
import { type Box, boxAround, clip, grow, nearestIn, type Segment } from '../figure/geometry.ts';
import { inkAlong } from '../figure/ink.ts';
import { blank, boxData, element, FONT, GLYPH_RADIUS, pathData } from '../figure/svg.ts';
import type { Inset } from './page.ts';
import { type Extent, fitsIn, placeIn } from './place.ts';
import { drawScene, type Scene, sceneOf } from './scene.ts';

/** Half the least side of the outline, in pixels: a smaller one would be lost under a marker. */
const LEAST_OUTLINE = 7;
/** The sizes tried, if none is given. A smaller one is taken if it hides less. */
const SIZES: readonly number[] = [0.4, 0.35, 0.3];
/** The places tried for the end of the leader, on each side of the frame. */
const LEADER_ENDS = 16;
/** Costs, in pixels of leader that each is worth. */
const COST = { line: 5, marker: 120, barred: 1000, upright: 40 } as const;

export interface PlacedInset {
  scene: Scene;
  ticks: Ticks;
  /** Its frame with the numbers of its axes. */
  box: Box;
  /** What it shows, in the panel. */
  outline: Box;
  leader: Segment;
}

function outlineIn({ frame, project }: Scene, { figure: { x, y } }: Inset): Box {
  const [a, b] = [0, 1].map((end) => nearestIn(frame, project([x.limits[end], y.limits[end]])));
  const half = (axis: number): number => Math.max(LEAST_OUTLINE, Math.abs(a[axis] - b[axis]) / 2);
  const { left, top, right, bottom } = boxAround([(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], half(0), half(1));
  const [from, to] = [nearestIn(frame, [left, top]), nearestIn(frame, [right, bottom])];
  return { left: from[0], top: from[1], right: to[0], bottom: to[1] };
}

/** Where the numbers of the axes stand. */
function numbersOf({ figure: { x, y }, frame, project }: Scene, ticks: Ticks): Box[] {
  const across = ticks.x.map((tick) => {
    const [middle] = project([tick.value, y.limits[0]]);
    return boxAround([middle, frame.bottom + X_NUMBERS_HEIGHT / 2], widestTick([tick]) / 2 + 1, X_NUMBERS_HEIGHT / 2);
  });
  const up = ticks.y.map((tick) => {
    const [half, [, middle]] = [numbersWidth([tick]) / 2, project([x.limits[0], tick.value])];
    return boxAround([frame.left - half, middle], half, FONT / 2);
  });
  return [...across, ...up];
}

/** From the outline to the inset's frame: short, clear of all else, and slanted so as not to pass for a branch. */
function leaderOf(outline: Box, inset: Scene, ticks: Ticks, host: Scene): Segment {
  const { left, top, right, bottom } = inset.frame;
  // biome-ignore format: one outline
  const corners: Point[] = [[left, top], [right, top], [right, bottom], [left, bottom]];
  const ends = corners.flatMap((corner, k) =>
    Array.from({ length: LEADER_ENDS }, (_, stop) => between(corner, corners[(k + 1) % 4], stop / LEADER_ENDS)),
  );
  const barred = [grow(inset.frame, -1), ...numbersOf(inset, ticks)];
  const ink = host.ink();
  const leaders = ends.map((end) => {
    const start = nearestIn(outline, end);
    const markers = host.marks.filter(({ at }) => distanceToSegment(at, start, end) < GLYPH_RADIUS);
    const cost =
      distance(start, end) +
      COST.line * inkAlong(start, end, ink) +
      COST.marker * markers.length +
      COST.barred * barred.filter((box) => clip(start, end, box)).length +
      COST.upright * Math.abs(Math.cos(2 * Math.atan2(end[1] - start[1], end[0] - start[0])));
    return { points: [start, end] as const, cost };
  });
  return leaders.reduce((best, leader) => (leader.cost < best.cost ? leader : best)).points;
}

interface Shape extends Extent {
  ticks: Ticks;
  /** From the corner of the box. */
  frame: Box;
}

function shapeOf({ x, y }: Figure, host: Box, size: number): Shape {
  const [width, height] = [size * (host.right - host.left), size * (host.bottom - host.top)];
  const ticks = { x: ticksAcross(x, width), y: ticksUp(y, height) };
  const project = projection(x, y, { left: 0, top: 0, right: width, bottom: height });
  const endsOfNumbers = ticks.x.flatMap((tick) =>
    [-1, 1].map((side) => project([tick.value, y.limits[0]])[0] + (side * widestTick([tick])) / 2),
  );
  const [left, top] = [Math.max(numbersWidth(ticks.y), -Math.min(...endsOfNumbers)), FONT / 2];
  return {
    width: left + Math.max(width, ...endsOfNumbers),
    height: top + height + X_NUMBERS_HEIGHT,
    ticks,
    frame: { left, top, right: left + width, bottom: top + height },
  };
}

export function placeInset(inset: Inset, host: Scene): PlacedInset {
  const { figure, size, at } = inset;
  const shapes = (size ? [size] : SIZES)
    .map((part) => shapeOf(figure, host.frame, part))
    .filter((shape) => fitsIn(host.frame, shape));
  if (shapes.length === 0) {
    throw new InputError('The inset and its numbers do not fit in the frame. Make it smaller, or the picture larger.');
  }
  const outline = outlineIn(host, inset);
  const { shape, box } = placeIn(host, shapes, { boxes: [grow(outline, LEAST_OUTLINE)] }, at);
  const { left, top, right, bottom } = shape.frame;
  const frame = { left: box.left + left, top: box.top + top, right: box.left + right, bottom: box.top + bottom };
  const scene = sceneOf(figure, frame);
  return { scene, ticks: shape.ticks, box, outline, leader: leaderOf(outline, scene, shape.ticks, host) };
}

export function drawInset({ scene, ticks, outline, leader }: PlacedInset): string[] {
  return [
    element('path', { d: boxData(outline) + pathData(leader), fill: 'none', stroke: '#666', 'stroke-width': 0.7 }),
    blank(scene.frame),
    ...drawScene(scene, drawAxes(scene.figure, ticks, scene.frame)),
  ];
}
