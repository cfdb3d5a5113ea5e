// The elements of a picture, drawn with PDFKit. It reads the paths, and embeds the glyphs that are used.
import { buffer } from 'node:stream/consumers';
import type PdfDocument from 'pdfkit';
import { fontFile, installed } from './installed.ts';
import { type Element, inchesOf, notFromPlot, readSvg } from './read-svg.ts';
import type { ToPdf } from './types.ts';

type Pdf = typeof PdfDocument;
/** An element's attributes, over those of the elements round it. */
type Style = Element['attributes'];

const POINTS_PER_INCH = 72;
/** SVG's default. PDF's is 10. */
const MITRE_LIMIT = 4;
/** The part of a text's width that lies before its place. */
const ANCHORS: Readonly<Record<string, number>> = { start: 0, middle: 0.5, end: 1 };

const numbersOf = (text: string = ''): number[] => text.split(' ').map(Number);

function textOf({ children }: Element): string {
  return children.map((child) => (typeof child === 'string' ? child : textOf(child))).join('');
}

function applyTransform(pdf: Pdf, transform: string): void {
  for (const [, name, values] of transform.matchAll(/(\w+)\(([^)]*)\)/g)) {
    const [first, second] = numbersOf(values);
    if (name === 'translate') pdf.translate(first, second);
    else if (name === 'scale') pdf.scale(first);
    else if (name === 'rotate') pdf.rotate(first);
    else throw notFromPlot(`this has the transform ${name}`);
  }
}

function drawPath(pdf: Pdf, data: string, style: Style): void {
  const [fill, stroke] = [style.fill, style.stroke].map((colour) => (colour === 'none' ? undefined : colour));
  if (fill) pdf.fillColor(fill, style['fill-opacity'] === undefined ? undefined : Number(style['fill-opacity']));
  if (stroke) {
    pdf.strokeColor(stroke).lineWidth(Number(style['stroke-width'] ?? 1));
    pdf.lineCap((style['stroke-linecap'] ?? 'butt') as 'butt' | 'round');
    pdf.lineJoin((style['stroke-linejoin'] ?? 'miter') as 'miter' | 'round');
    const [dashes, phase] = [style['stroke-dasharray'], Number(style['stroke-dashoffset'] ?? 0)];
    // PDFKit takes a list of lengths, which its types do not say.
    if (dashes) pdf.dash(numbersOf(dashes) as never, { phase });
  }
  pdf.path(data);
  if (fill && stroke) pdf.fillAndStroke();
  else if (stroke) pdf.stroke();
  else pdf.fill();
}

function drawText(pdf: Pdf, { children }: Element, style: Style): void {
  pdf.font(fontFile(style['font-weight'] === 'bold')).fillColor(style.fill ?? 'black');
  const runs = children.map((child) => {
    const [content, own] = typeof child === 'string' ? [child, {} as Style] : [textOf(child), child.attributes];
    const size = Number(own['font-size'] ?? style['font-size']);
    return { content, size, drop: Number(own.dy ?? 0), width: pdf.fontSize(size).widthOfString(content) };
  });
  const total = runs.reduce((sum, { width }) => sum + width, 0);
  let [x, y] = [Number(style.x) - total * ANCHORS[style['text-anchor'] ?? 'start'], Number(style.y)];
  for (const { content, size, drop, width } of runs) {
    y += drop;
    pdf.fontSize(size).text(content, x, y, { baseline: 'alphabetic', lineBreak: false });
    x += width;
  }
}

function draw(pdf: Pdf, element: Element, inherited: Style): void {
  const { name, attributes, children } = element;
  const style = { ...inherited, ...attributes };
  pdf.save();
  applyTransform(pdf, attributes.transform ?? '');
  if (name === 'path') drawPath(pdf, attributes.d ?? '', style);
  else if (name === 'rect') drawPath(pdf, `M0 0H${attributes.width}V${attributes.height}H0z`, style);
  else if (name === 'text') drawText(pdf, element, style);
  else if (name === 'title') pdf.info.Title = textOf(element);
  else if (name === 'g' || name === 'svg') {
    for (const child of children) if (typeof child !== 'string') draw(pdf, child, style);
  } else throw notFromPlot(`this has the element ${name}`);
  pdf.restore();
}

export const toPdf: ToPdf = async (svg) => {
  const root = readSvg(svg);
  const size = inchesOf(root).map((inches) => inches * POINTS_PER_INCH);
  const [, , width] = numbersOf(root.attributes.viewBox);
  if (!(width > 0)) throw notFromPlot('this has no viewBox');
  const Document = installed('pdfkit') as Pdf;
  // Version 1.4 is the first with transparency, which a band has.
  const pdf = new Document({ size, margin: 0, font: fontFile(false), pdfVersion: '1.4', info: { Creator: 'bautin' } });
  pdf.scale(size[0] / width).miterLimit(MITRE_LIMIT);
  draw(pdf, root, {});
  pdf.end();
  return buffer(pdf);
};
