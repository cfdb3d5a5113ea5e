// A zoom within a panel, and the outline of what it shows.
import { InputError } from '@bautin/equations';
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
import { type Box, boxAround, clip, distance, grow, nearestIn } from '../figure/geometry.ts';
import { blank, boxData, element, FONT, pathData } from '../figure/svg.ts';
import type { Inset } from './page.ts';
import { type Extent, fitsIn, placeIn } from './place.ts';
import { drawScene, type Scene, sceneOf } from './scene.ts';

/** Half the least side of the outline, in pixels: a smaller one would be lost under a marker. */
const LEAST_OUTLINE = 7;
/** The sizes tried, if none is given. A smaller one is taken if it hides less. */
const SIZES: readonly number[] = [0.4, 0.35, 0.3];

export interface PlacedInset {
  scene: Scene;
  ticks: Ticks;
  /** Its frame with the numbers of its axes. */
  box: Box;
  /** What it shows, in the panel. */
  outline: Box;
  leader: Point[];
}

function outlineIn({ frame, project }: Scene, { figure: { x, y } }: Inset): Box {
  const [a, b] = [0, 1].map((end) => nearestIn(frame, project([x.limits[end], y.limits[end]])));
  const half = (axis: number): number => Math.max(LEAST_OUTLINE, Math.abs(a[axis] - b[axis]) / 2);
  const { left, top, right, bottom } = boxAround([(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], half(0), half(1));
  const [from, to] = [nearestIn(frame, [left, top]), nearestIn(frame, [right, bottom])];
  return { left: from[0], top: from[1], right: to[0], bottom: to[1] };
}

/** The shortest way from the outline to the inset's frame. It stops short of the numbers. */
function leaderOf(outline: Box, frame: Box, box: Box): Point[] {
  const centre: Point = [(outline.left + outline.right) / 2, (outline.top + outline.bottom) / 2];
  const end = nearestIn(frame, centre);
  const start = nearestIn(outline, end);
  const numbers = [
    { ...box, right: frame.left - 1 },
    { ...box, top: frame.bottom + 1 },
  ];
  const stops = [end, ...numbers.flatMap((strip) => clip(start, end, strip)?.slice(0, 1) ?? [])];
  return [start, stops.reduce((a, b) => (distance(start, b) < distance(start, a) ? b : a))];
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
  const { shape, box } = placeIn(host, shapes, [grow(outline, LEAST_OUTLINE)], at);
  const { left, top, right, bottom } = shape.frame;
  const frame = { left: box.left + left, top: box.top + top, right: box.left + right, bottom: box.top + bottom };
  return { scene: sceneOf(figure, frame), ticks: shape.ticks, box, outline, leader: leaderOf(outline, frame, box) };
}

export function drawInset({ scene, ticks, outline, leader }: PlacedInset): string[] {
  return [
    element('path', { d: boxData(outline) + pathData(leader), fill: 'none', stroke: '#666', 'stroke-width': 0.7 }),
    blank(scene.frame),
    ...drawScene(scene, drawAxes(scene.figure, ticks, scene.frame)),
  ];
}
