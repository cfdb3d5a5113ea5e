import type { Glyph, Point, Shape, Stroke } from './figure.ts';
import { type Box, boxAround } from './geometry.ts';

type Attributes = Readonly<Record<string, string | number | undefined>>;

export const INK = '#1a1a1a';
/** In pixels: the size of numbers, labels and the legend, and that of titles and letters. */
export const FONT = 12;
export const TITLE_FONT = 14;

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** Text as XML, which has no way at all to write most control characters. */
export function escapeText(text: string): string {
  return text.replace(/[&<>"\p{Cc}\p{Cs}\ufffe\uffff]/gu, (character) => ENTITIES[character] ?? ' ');
}

export function pixels(value: number): number {
  return Math.round(value * 100) / 100;
}

/** `content` is markup already; attributes are escaped here. */
export function element(name: string, attributes: Attributes, content?: string): string {
  const written = Object.entries(attributes)
    .flatMap(([key, value]) => {
      if (value === undefined) return [];
      return ` ${key}="${typeof value === 'number' ? pixels(value) : escapeText(value)}"`;
    })
    .join('');
  return content === undefined ? `<${name}${written}/>` : `<${name}${written}>${content}</${name}>`;
}

export function group(attributes: Attributes, children: readonly string[]): string {
  return children.length ? element('g', attributes, `\n${children.join('\n')}\n`) : '';
}

/** Subscripts and superscripts are written as in TeX, always with braces: `I_{app}`, `Ca^{2+}`. */
const SCRIPT = /([_^]\{[^{}]+\})/;
/** In ems of the text that they belong to. */
const SCRIPT_SIZE = 0.75;
const SCRIPT_DROP: Readonly<Record<string, number>> = { _: 0.22, '^': -0.38 };

function runsOf(content: string): { content: string; drop: number }[] {
  return content
    .split(SCRIPT)
    .map((part, k) => (k % 2 ? { content: part.slice(2, -1), drop: SCRIPT_DROP[part[0]] } : { content: part, drop: 0 }))
    .filter((run) => run.content);
}

/** `size` is that which the text has or inherits. */
export function text([x, y]: Point, content: string, attributes: Attributes = {}, size: number = FONT): string {
  const runs = runsOf(content).map(({ content: part, drop }, k, all) => {
    const dy = size * (drop - (all[k - 1]?.drop ?? 0));
    if (k === 0 && !drop) return escapeText(part);
    return element('tspan', { dy, 'font-size': drop ? SCRIPT_SIZE * size : undefined }, escapeText(part));
  });
  return element('text', { x, y, ...attributes }, runs.join(''));
}

export function pathData(points: readonly Point[]): string {
  return `M${points.map(([x, y]) => `${pixels(x)} ${pixels(y)}`).join(' ')}`;
}

export function boxData({ left, top, right, bottom }: Box): string {
  return `${pathData([[left, top]])}H${pixels(right)}V${pixels(bottom)}H${pixels(left)}z`;
}

/** Hides what is under it. */
export function blank(box: Box): string {
  return element('path', { d: boxData(box), fill: '#fff' });
}

function emsOf(character: string): number {
  if (/[ .,:;ijlftrI()-]/.test(character)) return 0.31;
  if (/[MWmw]/.test(character)) return 0.88;
  return /[A-Z]/.test(character) ? 0.72 : 0.57;
}

/** An estimate for Helvetica and its twins, on the wide side: no font can be measured without a page. */
export function textWidth(content: string, size: number): number {
  let ems = 0;
  for (const run of runsOf(content))
    for (const character of run.content) ems += emsOf(character) * (run.drop ? SCRIPT_SIZE : 1);
  return ems * size;
}

/** Lengths drawn and left out, by turns. */
const DASHES: Readonly<Record<Stroke['pattern'], readonly number[] | undefined>> = {
  solid: undefined,
  dashed: [5, 3.5],
  dotted: [0.01, 4],
  'dash-dotted': [8, 2.5, 1.5, 2.5],
};

function penOf({ colour, width, pattern }: Stroke, phase: number): Attributes {
  const dashes = DASHES[pattern];
  return {
    stroke: colour,
    'stroke-width': width,
    'stroke-linecap': pattern === 'dotted' ? 'round' : undefined,
    'stroke-dasharray': dashes?.join(' '),
    'stroke-dashoffset': dashes && phase % dashes.reduce((sum, length) => sum + length),
  };
}

/** By default dashes keep step with x, so that level lines which overlap do not fill each other's gaps. */
export function strokeLine(points: readonly Point[], stroke: Stroke, phase: number = points[0][0]): string {
  return element('path', { d: pathData(points), ...penOf(stroke, phase) });
}

/** Viewers take more than proportionally longer over a path of more pieces. */
const PIECES_PER_PATH = 100;

/** Many short polylines with round ends. */
export function strokePieces(pieces: readonly (readonly Point[])[], stroke: Stroke): string {
  const paths = Array.from({ length: Math.ceil(pieces.length / PIECES_PER_PATH) }, (_, k) =>
    element('path', {
      d: pieces
        .slice(k * PIECES_PER_PATH, (k + 1) * PIECES_PER_PATH)
        .map(pathData)
        .join(''),
    }),
  );
  return group({ ...penOf(stroke, 0), 'stroke-linecap': 'round' }, paths);
}

/** The farthest that a glyph reaches from its centre. */
export const GLYPH_RADIUS = 5;

/** Relative paths from the centre, of about equal area. */
const OUTLINES: Readonly<Record<Shape, string>> = {
  circle: 'm-3.4 0a3.4 3.4 0 1 0 6.8 0a3.4 3.4 0 1 0-6.8 0z',
  square: 'm-3-3h6v6h-6z',
  diamond: 'm0-4.3 4.3 4.3-4.3 4.3-4.3-4.3z',
  triangle: 'm0-4.5 3.9 6.8h-7.8z',
  wedge: 'm0 4.5 3.9-6.8h-7.8z',
  cross: 'm-2.6-2.6 5.2 5.2m-5.2 0 5.2-5.2',
};

/** The size of a small glyph, beside that of the others. */
const SMALL = 0.62;

/** The opacity of a band: light enough for a dashed line to be read through it. */
export const TINT = 0.16;

export function drawGlyph(at: Point, { shape, colour, filled, small, isTint }: Glyph): string {
  if (isTint) return element('path', { d: boxData(boxAround(at, FONT / 2)), fill: colour, 'fill-opacity': TINT });
  const paint = { fill: filled ? colour : '#fff', stroke: colour };
  if (!small) return element('path', { d: pathData([at]) + OUTLINES[shape], ...paint });
  const transform = `translate(${at.map(pixels).join(' ')}) scale(${SMALL})`;
  return element('path', { d: `M0 0${OUTLINES[shape]}`, transform, ...paint });
}
