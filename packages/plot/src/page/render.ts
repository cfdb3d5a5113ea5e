import type { Axis, Figure, Point } from '../figure/figure.ts';
import type { Box } from '../figure/geometry.ts';
import { element, escapeText, INK, pixels, TITLE_FONT, text } from '../figure/svg.ts';
import { type DrawnStep, stepsNear } from '../figure/trace.ts';
import { footOf } from './foot.ts';
import { layOut, PADDING } from './grid.ts';
import type { Page } from './page.ts';
import { drawPanel, type FilledCell, fill } from './panel.ts';

/** A figure as SVG, and where in it the data lie. */
export interface Drawing {
  svg: string;
  frame: Box;
  /** With the limits that are drawn. */
  x: Axis;
  y: Axis;
  /** No line, dot or marker is in view. */
  isBlank: boolean;
  project(point: Point): Point;
  stepsNear(pixel: Point, reach: number): DrawnStep[];
}

/** In pixels. */
export const DEFAULT_WIDTH = 720;

/** The page as a complete SVG document. It has no ids, styles or scripts, so that several can share a web page. */
export function renderPage(page: Page): { svg: string; cells: FilledCell[] } {
  const { width, title, millimetres } = page;
  // The legend lists what is in view, so its height is known only when the frames have been filled once.
  let grid = layOut(page, 0);
  let cells = grid.cells.map(fill);
  const foot = footOf(cells, width);
  if (page.height !== undefined && foot.height > 0) {
    grid = layOut(page, foot.height);
    cells = grid.cells.map(fill);
  }
  const height = grid.bottom + foot.height;
  const parts = [
    element('title', {}, escapeText([...new Set(page.panels.map(({ figure }) => figure.description))].join('. '))),
    element('rect', { width, height, fill: '#fff' }),
    title &&
      text([width / 2, PADDING + TITLE_FONT], title, { 'font-size': TITLE_FONT, 'text-anchor': 'middle' }, TITLE_FONT),
    ...cells.flatMap(drawPanel),
    foot.draw(grid.bottom),
  ];
  const stated = (length: number): string | number => (millimetres ? `${pixels(length * millimetres)}mm` : length);
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    width: stated(width),
    height: stated(height),
    viewBox: `0 0 ${pixels(width)} ${pixels(height)}`,
    role: 'img',
    'font-family': 'Helvetica, Arial, Arimo, sans-serif',
    fill: INK,
  };
  return { svg: `${element('svg', attributes, `\n${parts.filter(Boolean).join('\n')}\n`)}\n`, cells };
}

/** One figure for a screen. The height, in pixels, is that of the frame, to which the title, axis and legend add. */
export function render(figure: Figure, size?: { width: number; height: number }): Drawing {
  const page = { panels: [{ figure }], columns: 1, width: size?.width ?? DEFAULT_WIDTH, frameHeight: size?.height };
  const { svg, cells } = renderPage(page);
  const { figure: drawn, frame, project, lines, dots, marks } = cells[0].scene;
  return {
    svg,
    frame,
    x: drawn.x,
    y: drawn.y,
    isBlank: lines.length + dots.length + marks.length === 0,
    project,
    stepsNear: (pixel, reach) => drawn.curves.flatMap((curve) => stepsNear(curve, project, pixel, reach)),
  };
}
