import type { Glyph, Point, Shape, Stroke } from './figure.ts';

type Attributes = Readonly<Record<string, string | number | undefined>>;

export const INK = '#1a1a1a';

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** Text as XML, which has no way at all to write most control characters. */
export function escapeText(text: string): string {
  return text.replace(/[&<>"\p{Cc}\p{Cs}\ufffe\uffff]/gu, (character) => ENTITIES[character] ?? ' ');
}

function pixels(value: number): number {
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

export function text([x, y]: Point, content: string, attributes: Attributes = {}): string {
  return element('text', { x, y, ...attributes }, escapeText(content));
}

export function pathData(points: readonly Point[]): string {
  return `M${points.map(([x, y]) => `${pixels(x)} ${pixels(y)}`).join(' ')}`;
}

/** An estimate for Helvetica and its twins, on the wide side: no font can be measured without a page. */
export function textWidth(content: string, size: number): number {
  let ems = 0;
  for (const character of content) {
    if (/[ .,:;ijlftrI()-]/.test(character)) ems += 0.31;
    else if (/[MWmw]/.test(character)) ems += 0.88;
    else ems += /[A-Z]/.test(character) ? 0.72 : 0.57;
  }
  return ems * size;
}

/** Lengths drawn and left out, by turns. */
const DASHES: Readonly<Record<Stroke['pattern'], readonly number[] | undefined>> = {
  solid: undefined,
  dashed: [5, 3.5],
  dotted: [0.01, 4],
  'dash-dotted': [8, 2.5, 1.5, 2.5],
};

/** By default dashes keep step with x, so that level lines which overlap do not fill each other's gaps. */
export function strokeLine(points: readonly Point[], stroke: Stroke, phase: number = points[0][0]): string {
  const { colour, width, pattern } = stroke;
  const dashes = DASHES[pattern];
  return element('path', {
    d: pathData(points),
    stroke: colour,
    'stroke-width': width,
    'stroke-linecap': pattern === 'dotted' ? 'round' : undefined,
    'stroke-dasharray': dashes?.join(' '),
    'stroke-dashoffset': dashes && phase % dashes.reduce((sum, length) => sum + length),
  });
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

export function drawGlyph(at: Point, { shape, colour, filled, small }: Glyph): string {
  const paint = { fill: filled ? colour : '#fff', stroke: colour };
  if (!small) return element('path', { d: pathData([at]) + OUTLINES[shape], ...paint });
  const transform = `translate(${at.map(pixels).join(' ')}) scale(${SMALL})`;
  return element('path', { d: `M0 0${OUTLINES[shape]}`, transform, ...paint });
}
