import { drawDirections, drawField } from './arrows.ts';
import { drawAxes, projection, ticksAcross, ticksOf, widestTick, X_AXIS_HEIGHT, yAxisWidth } from './axes.ts';
import { drawBand } from './bands.ts';
import type { Axis, Figure, Glyph, Point, Stroke } from './figure.ts';
import { type Box, distance } from './geometry.ts';
import { LABEL_FONT, type PlacedLabel, placeLabels } from './labels.ts';
import { drawLegend } from './legend.ts';
import { marksInView } from './marks.ts';
import { drawGlyph, element, escapeText, group, INK, pathData, strokeLine, text } from './svg.ts';
import { type Line, trace } from './trace.ts';

/** In pixels. The height is that of the frame, to which the title, the x axis and the legend add. */
export interface Size {
  width: number;
  height: number;
}

/** A figure as SVG, and where in it the data lie. */
export interface Drawing {
  svg: string;
  frame: Box;
  /** With the limits that are drawn. */
  x: Axis;
  y: Axis;
  project(point: Point): Point;
}

/** At a page's text width of 17 cm, the smallest text is 8 points. */
const ON_PAPER: Size = { width: 720, height: 400 };
const PADDING = 12;
const TITLE_FONT = 16;
/** A line shorter than this, in pixels, cannot be made out and earns no entry in the legend. */
const SHORTEST_LINE = 3;

function isNoticeable({ points }: Line): boolean {
  return points.some((point) => distance(point, points[0]) >= SHORTEST_LINE);
}

/** Leaders go under the markers, to their centres, so that in a crowd it is plain whose each is. */
function drawLeaders(labels: readonly PlacedLabel[]): string {
  const d = labels.flatMap(({ anchor, leader }) => (leader ? pathData([anchor, leader[1]]) : [])).join('');
  return d && element('path', { d, stroke: '#666', 'stroke-width': 0.6 });
}

function drawLabels(labels: readonly PlacedLabel[]): string {
  return group(
    { 'font-size': LABEL_FONT, 'text-anchor': 'middle' },
    labels.map(({ box, text: content }) =>
      text([(box.left + box.right) / 2, (box.top + box.bottom) / 2 + 0.36 * LABEL_FONT], content),
    ),
  );
}

/** The axis about its own middle, `aspect` times as long as the other. */
function widened(axis: Axis, { limits: [low, high] }: Axis, aspect: number): Axis {
  const [middle, half] = [(axis.limits[0] + axis.limits[1]) / 2, (aspect * (high - low)) / 2];
  return { ...axis, limits: [middle - half, middle + half] };
}

/** The figure as a complete SVG document. It has no ids, styles or scripts, so that several can share a page. */
export function render(figure: Figure, size: Size = ON_PAPER): Drawing {
  const { y, title } = figure;
  const { width } = size;
  const yTicks = ticksOf(y, Math.min(7, Math.round(size.height / 40)));
  const left = yAxisWidth(yTicks);
  const x = figure.sameScale ? widened(figure.x, y, (width - left - 2 * PADDING) / size.height) : figure.x;
  const xTicks = ticksAcross(x, width - left - PADDING);
  const top = title ? 2 * PADDING + TITLE_FONT : PADDING;
  const right = width - PADDING - (figure.sameScale ? PADDING : Math.ceil(widestTick(xTicks) / 2));
  const frame: Box = { left, top, right, bottom: top + size.height };
  const project = projection(x, y, frame);

  const lines = figure.curves.flatMap((curve) => trace({ ...curve, points: curve.points.map(project) }, frame));
  const marks = marksInView(figure.markers, project, frame);
  const obstacles = marks.filter(({ minor, label }) => label || !minor);
  const labels = placeLabels(
    marks.flatMap(({ at, label }) => (label ? { text: label, anchor: at } : [])),
    { frame, lines: lines.map((line) => line.points), markers: obstacles.map((mark) => mark.at) },
  );
  const inView = new Set<Stroke | Glyph>([
    ...lines.filter(isNoticeable).flatMap(({ stroke }) => stroke.keys ?? stroke),
    ...marks.map((mark) => mark.glyph),
  ]);
  const legendTop = frame.bottom + X_AXIS_HEIGHT + 4;
  const legend = drawLegend(
    figure.legend.filter((entry) => entry.meaning && inView.has(entry)),
    legendTop,
    width,
  );

  const height = legendTop + legend.height + PADDING;
  const parts = [
    element('title', {}, escapeText(figure.description)),
    element('rect', { width, height, fill: '#fff' }),
    title &&
      text([(left + right) / 2, PADDING + TITLE_FONT], title, { 'font-size': TITLE_FONT, 'text-anchor': 'middle' }),
    drawField(figure.arrows, project, frame),
    ...(figure.bands ?? []).map((band) => drawBand(band, project, frame)),
    drawAxes(x, y, xTicks, yTicks, frame),
    group({ fill: 'none', 'stroke-linejoin': 'round' }, [
      ...new Set(lines.map((line) => strokeLine(line.points, line.stroke))),
    ]),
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
    drawLabels(labels),
    legend.svg,
  ];
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: 'img',
    'font-family': 'Helvetica, Arial, Arimo, sans-serif',
    fill: INK,
  };
  const svg = `${element('svg', attributes, `\n${parts.filter(Boolean).join('\n')}\n`)}\n`;
  return { svg, frame, x, y, project };
}
