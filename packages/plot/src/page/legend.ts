import type { Glyph, Point, Stroke } from '../figure/figure.ts';
import { drawGlyph, FONT, group, strokeLine, text, textWidth } from '../figure/svg.ts';
import type { Extent } from './place.ts';
import { entriesInView, type Scene } from './scene.ts';

export const ROW_HEIGHT = 17;
const SAMPLE_WIDTH = 22;
const SAMPLE_GAP = 6;
const COLUMN_GAP = 14;

export type Entry = Stroke | Glyph;

export interface Legend extends Extent {
  draw(topLeft: Point): string;
}

const isStroke = (entry: Entry): entry is Stroke => 'pattern' in entry;
const isName = (entry: Entry): boolean => isStroke(entry) && entry.isName === true;
const isTint = (entry: Entry): boolean => !isStroke(entry) && entry.isTint === true;
const sampleWidth = (column: readonly Entry[]): number => (column.some(isStroke) ? SAMPLE_WIDTH : 10);

/** What these show, in the order of their figures' legends, and each meaning once. */
export function entriesOf(scenes: readonly Scene[]): Entry[] {
  const inView = new Set(scenes.flatMap(entriesInView));
  const all = scenes.flatMap(({ figure }) => figure.legend).filter((entry) => entry.meaning && inView.has(entry));
  return all.filter((entry, k) => k === all.findIndex((other) => senseOf(other) === senseOf(entry)));
}

/** An item's name is one entry, whatever the dashes of its lines. */
function senseOf(entry: Entry): string {
  return `${isName(entry) ? 'name' : isStroke(entry) ? entry.pattern : entry.shape} ${entry.meaning}`;
}

/** Widths are left out: few readers can tell them apart. */
function lookOf(entry: Entry): string {
  return `${entry.colour} ${isStroke(entry) ? entry.pattern : [entry.shape, entry.filled, entry.small, entry.isTint]}`;
}

/** Whether one legend for both would give a look a further meaning, or a meaning a further look. */
export function areConfusable(own: readonly Entry[], others: readonly Entry[]): boolean {
  const isListed = (entry: Entry, list: readonly Entry[]): boolean =>
    list.some((other) => lookOf(other) === lookOf(entry) && senseOf(other) === senseOf(entry));
  return own.some(
    (entry) =>
      !isListed(entry, others) &&
      others.some((other) => lookOf(other) === lookOf(entry) || senseOf(other) === senseOf(entry)),
  );
}

function columnWidth(column: readonly Entry[]): number {
  return sampleWidth(column) + SAMPLE_GAP + Math.max(...column.map((entry) => textWidth(entry.meaning, FONT)));
}

/** Two lines of one colour, such as stable and unstable cycles, are not parted by the foot of a column. */
function columnsOf(entries: readonly Entry[], rows: number): Entry[][] {
  const columns: Entry[][] = [];
  entries.forEach((entry, k) => {
    const startsPair =
      isStroke(entry) && entry.colour === entries[k + 1]?.colour && entry.colour !== entries[k - 1]?.colour;
    const column = columns.at(-1);
    if (column && column.length + (startsPair ? 2 : 1) <= rows) column.push(entry);
    else columns.push([entry]);
  });
  return columns;
}

function drawEntry(entry: Entry, [x, y]: Point, sampleLength: number): string {
  const end = x + sampleLength;
  const ends: Point[] = [
    [x, y],
    [end, y],
  ];
  const sample = isStroke(entry) ? strokeLine(ends, entry, 0) : drawGlyph([(x + end) / 2, y], entry);
  return sample + text([end + SAMPLE_GAP, y + 0.35 * FONT], entry.meaning);
}

function legendOf(columns: readonly (readonly Entry[])[]): Legend {
  const leftOf = (count: number): number =>
    columns.slice(0, count).reduce((sum, column) => sum + columnWidth(column) + COLUMN_GAP, 0);
  return {
    width: leftOf(columns.length) - COLUMN_GAP,
    height: ROW_HEIGHT * Math.max(...columns.map((column) => column.length)),
    draw: ([left, top]: Point): string =>
      group(
        { 'font-size': FONT, 'stroke-width': 1.2 },
        columns.flatMap((column, k) =>
          column.map((entry, row) =>
            drawEntry(entry, [left + leftOf(k), top + (row + 0.5) * ROW_HEIGHT], sampleWidth(column)),
          ),
        ),
      ),
  };
}

/** The names, the tints, the lines, and the markers. */
function kindsOf(entries: readonly Entry[]): Entry[][] {
  return [
    entries.filter(isName),
    entries.filter(isTint),
    entries.filter((entry) => isStroke(entry) && !isName(entry)),
    entries.filter((entry) => !isStroke(entry) && !isTint(entry)),
  ];
}

export function legendInColumn(entries: readonly Entry[]): Legend {
  return legendOf([kindsOf(entries).flat()]);
}

/** As few rows as fit in `width`. Each kind has columns of its own, unless only mixing them makes it fit. */
export function legendInRows(entries: readonly Entry[], width: number): Legend {
  const kinds = kindsOf(entries);
  // With patterns to explain, two rows at least, so that stable and unstable stand one above the other.
  const isPlain = entries.every((entry) => isStroke(entry) && entry.pattern === 'solid') || entries.every(isName);
  for (let rows = isPlain ? 1 : 2; rows <= entries.length; rows++) {
    const legend = [kinds, [kinds.flat()]]
      .map((parts) => legendOf(parts.flatMap((part) => columnsOf(part, rows))))
      .find((shape) => shape.width <= width - COLUMN_GAP);
    if (legend) return legend;
  }
  return legendInColumn(entries);
}
