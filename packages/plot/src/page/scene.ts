// What of a figure lies in a frame, in pixels, and how it is drawn there.
import { distance } from '@bautin/results';
import { drawDirections, drawField } from '../figure/arrows.ts';
import { projection } from '../figure/axes.ts';
import { drawShading, isNoticeableArea, placeName, type Shading, shadingInView } from '../figure/bands.ts';
import { type Dots, dotsInView, drawDots } from '../figure/dots.ts';
import type { Figure, Glyph, Point, Stroke } from '../figure/figure.ts';
import { type Box, contains, type Segment } from '../figure/geometry.ts';
import { type Ink, inkOf } from '../figure/ink.ts';
import { type PlacedLabel, placeLabels } from '../figure/labels.ts';
import { type Mark, marksInView } from '../figure/marks.ts';
import { withoutOverdraw } from '../figure/overdraw.ts';
import { drawGlyph, element, FONT, group, pathData, strokeLine, strokePieces, text } from '../figure/svg.ts';
import { type Line, trace } from '../figure/trace.ts';

export interface Scene {
  figure: Figure;
  frame: Box;
  project(point: Point): Point;
  lines: Line[];
  dots: Dots[];
  shadings: Shading[];
  marks: Mark[];
  /** Where the lines run. It is found at first need. */
  ink(): Ink;
}

/** What else is in the frame. */
export interface Surroundings {
  /** Labels keep out of these, and the markers in them have none. */
  boxes: readonly Box[];
  /** The line to an inset, which all else keeps off if it can. */
  leader?: Segment;
}

/** A line shorter than this, in pixels, cannot be made out and earns no entry in the legend. */
const SHORTEST_LINE = 3;
/** Fewer points than this in one stroke, some 300 kB, are all written. */
const MANY_POINTS = 20_000;

export function sceneOf(figure: Figure, frame: Box): Scene {
  const project = projection(figure.x, figure.y, frame);
  const lines = figure.curves.flatMap((curve) =>
    curve.dots ? [] : trace({ ...curve, points: curve.points.map(project) }, frame),
  );
  const dots = figure.curves.flatMap((curve) => dotsInView(curve, project, frame));
  let found: Ink | undefined;
  const ink = (): Ink => {
    found ??= inkOf([
      ...lines.map(({ points }) => points),
      ...dots.flatMap(({ points }) => points.map((at) => [at, at])),
    ]);
    return found;
  };
  const shadings = (figure.bands ?? []).flatMap((band) => shadingInView(band, project, frame));
  return { figure, frame, project, lines, dots, shadings, marks: marksInView(figure.markers, project, frame), ink };
}

function isNoticeable({ points }: Line): boolean {
  return points.some((point) => distance(point, points[0]) >= SHORTEST_LINE);
}

/** The strokes and glyphs that a legend must explain. */
export function entriesInView({ lines, dots, shadings, marks }: Scene): (Stroke | Glyph)[] {
  return [
    ...[...lines.filter(isNoticeable), ...dots].flatMap(({ stroke }) => stroke.keys ?? stroke),
    ...shadings.filter(isNoticeableArea).flatMap(({ band }) => band.key ?? []),
    ...marks.map((mark) => mark.glyph),
  ];
}

function drawLines(lines: readonly Line[], frame: Box): string {
  const polylines = new Map<Stroke, Point[][]>();
  for (const { stroke, points } of lines.filter(({ straight }) => straight)) {
    const ofStroke = polylines.get(stroke) ?? [];
    ofStroke.push(points);
    polylines.set(stroke, ofStroke);
  }
  const dense = new Map(
    [...polylines]
      .filter(([, all]) => all.reduce((count, points) => count + points.length, 0) > MANY_POINTS)
      .map(([stroke, all]) => [stroke, strokePieces(withoutOverdraw(all, frame, stroke.width), stroke)]),
  );
  const paths = lines.map(({ points, stroke }) => dense.get(stroke) ?? strokeLine(points, stroke));
  return group({ fill: 'none', 'stroke-linejoin': 'round' }, [...new Set(paths)]);
}

/** Leaders go under the markers, to their centres, so that in a crowd it is plain whose each is. */
function drawLeaders(labels: readonly PlacedLabel[]): string {
  const d = labels.flatMap(({ anchor, leader }) => (leader ? pathData([anchor, leader[1]]) : [])).join('');
  return d && element('path', { d, stroke: '#666', 'stroke-width': 0.6 });
}

function drawLabels(labels: readonly PlacedLabel[]): string {
  return group(
    { 'font-size': FONT, 'text-anchor': 'middle' },
    labels.map(({ box, text: content }) =>
      text([(box.left + box.right) / 2, (box.top + box.bottom) / 2 + 0.36 * FONT], content),
    ),
  );
}

/** `axes` is markup, which goes over the field and the bands and under the lines. */
export function drawScene(scene: Scene, axes: string, around: Surroundings = { boxes: [] }): string[] {
  const { figure, frame, project, lines, shadings, marks } = scene;
  const labels = placeLabels(
    marks.flatMap(({ at, label }) =>
      label && !around.boxes.some((box) => contains(box, at)) ? { text: label, anchor: at } : [],
    ),
    {
      frame,
      lines: lines.map((line) => line.points),
      markers: marks.filter(({ minor, label }) => label || !minor).map((mark) => mark.at),
      ...around,
    },
  );
  const names = shadings
    .filter(({ band }) => band.name)
    .flatMap((shading) =>
      placeName(shading, {
        ink: scene.ink(),
        markers: marks.map((mark) => mark.at),
        boxes: [...around.boxes, ...labels.map(({ box }) => box)],
      }),
    );
  return [
    drawField(figure.arrows, project, frame),
    ...shadings.map(drawShading),
    axes,
    ...scene.dots.map(drawDots),
    drawLines(lines, frame),
    ...drawDirections(
      lines.filter((line) => line.directed),
      marks.map((mark) => mark.at),
      frame,
    ),
    drawLeaders(labels),
    group(
      { 'stroke-width': 1.2 },
      marks.map((mark) => drawGlyph(mark.at, mark.minor ? { ...mark.glyph, small: true } : mark.glyph)),
    ),
    drawLabels([...labels, ...names]),
  ];
}
