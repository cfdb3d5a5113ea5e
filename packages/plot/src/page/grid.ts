// Where the frames of the panels go. All have one height, and those of one column have one width and one left edge.
import { InputError } from '@bautin/equations';
import { type Ticks, ticksAcross, ticksUp, widestTick, X_AXIS_HEIGHT, yAxisWidth } from '../figure/axes.ts';
import type { Axis, Figure } from '../figure/figure.ts';
import type { Box } from '../figure/geometry.ts';
import { TITLE_FONT } from '../figure/svg.ts';
import type { Page, Panel } from './page.ts';

export const PADDING = 8;
/** The room above a frame for a title or a letter. */
export const HEADING: number = TITLE_FONT + 6;
/** The room beside a frame for an axis that has ticks and no numbers. */
const BARE_AXIS = 8;
/** The height of a frame over the width of its column, with the axes. */
const ASPECT: number = 5 / 9;
/** Many rows are made flatter, so that the frames together are no higher than this over the page's width. */
const TALLEST = 0.85;
/** A frame under this many pixels either way has no room for two numbers on its axis. */
const SMALLEST_FRAME = 36;

interface Slot {
  panel: Panel;
  row: number;
  /** Its first and last column. */
  first: number;
  last: number;
}

export interface Cell {
  panel: Panel;
  frame: Box;
  /** The left edge of its y axis's title. */
  edge: number;
  ticks: Ticks;
  isBare: { x: boolean; y: boolean };
}

function slotsOf({ panels, columns }: Page): Slot[] {
  let [row, first] = [0, 0];
  return panels.map((panel) => {
    const { span = 1 } = panel;
    if (first + span > columns) [row, first] = [row + 1, 0];
    first += span;
    return { panel, row, first: first - span, last: first - 1 };
  });
}

function isSame(a: Axis, b: Axis): boolean {
  return a.quantity === b.quantity && a.log === b.log && a.limits.every((limit, k) => limit === b.limits[k]);
}

function bareAxes(slot: Slot, slots: readonly Slot[], { shares }: Page): Cell['isBare'] {
  const below = slots.find(
    ({ row, first, last }) => row === slot.row + 1 && first === slot.first && last === slot.last,
  );
  const before = slots.find(({ row, last }) => row === slot.row && last === slot.first - 1);
  const repeats = (axis: 'x' | 'y', other?: Slot): boolean =>
    Boolean(shares?.[axis] && other && isSame(slot.panel.figure[axis], other.panel.figure[axis]));
  return { x: repeats('x', below), y: repeats('y', before) };
}

/** The x axis about its own middle, `aspect` times as long as the y axis. */
function widened({ x, y }: Figure, aspect: number): Axis {
  const [middle, half] = [(x.limits[0] + x.limits[1]) / 2, (aspect * (y.limits[1] - y.limits[0])) / 2];
  return { ...x, limits: [middle - half, middle + half] };
}

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

function checkRoom(length: number, way: 'width' | 'height'): void {
  if (length >= SMALLEST_FRAME) return;
  throw new InputError(`The text leaves no room to draw in. Give a greater ${way} or a smaller font size.`);
}

/** `foot` is the room to keep below the panels. Returns them with the place at which that begins. */
export function layOut(page: Page, foot: number): { cells: Cell[]; bottom: number } {
  const { columns, width } = page;
  const slots = slotsOf(page);
  const isBare = slots.map((slot) => bareAxes(slot, slots, page));
  const rows = slots[slots.length - 1].row + 1;
  /** For each row or column, the greatest room that a panel there needs. */
  const most = (count: number, key: 'row' | 'first' | 'last', room: (k: number) => number): number[] =>
    Array.from({ length: count }, (_, line) =>
      Math.max(0, ...slots.map((slot, k) => (slot[key] === line ? room(k) : 0))),
    );

  const head = page.title ? PADDING + HEADING : 0;
  const above = most(
    rows,
    'row',
    (k) => PADDING + (slots[k].panel.letter || slots[k].panel.figure.title ? HEADING : 0),
  );
  const below = most(rows, 'row', (k) => (isBare[k].x ? 0 : X_AXIS_HEIGHT));
  const margins = head + sum(above) + sum(below);
  const natural = page.frameHeight ?? Math.round(width * Math.min(ASPECT / columns, TALLEST / rows));
  const height = page.height === undefined ? natural : (page.height - margins - foot) / rows;
  checkRoom(height, 'height');

  const up = slots.map(({ panel }) => ticksUp(panel.figure.y, height));
  const left = most(columns, 'first', (k) => (isBare[k].y ? BARE_AXIS : PADDING + yAxisWidth(up[k])));
  const lengthOf = ({ first, last }: Slot, right: readonly number[]): number =>
    ((width - sum(left) - sum(right)) / columns) * (last - first + 1) +
    sum(left.slice(first + 1, last + 1)) +
    sum(right.slice(first, last));
  // The last number of an x axis may stand out by half its width. The ticks are chosen before that room is taken.
  const least = left.map(() => 2 * PADDING);
  const xAxes = slots.map((slot) => {
    const { figure } = slot.panel;
    return figure.sameScale ? widened(figure, lengthOf(slot, least) / height) : figure.x;
  });
  const across = slots.map((slot, k) => ticksAcross(xAxes[k], lengthOf(slot, least)));
  const right = most(columns, 'last', (k) =>
    slots[k].panel.figure.sameScale ? 2 * PADDING : PADDING / 2 + Math.ceil(widestTick(across[k]) / 2),
  );
  const columnWidth = (width - sum(left) - sum(right)) / columns;
  checkRoom(columnWidth, 'width');

  const cells = slots.map((slot, k): Cell => {
    const { panel, row, first } = slot;
    const start = sum(left.slice(0, first)) + sum(right.slice(0, first)) + first * columnWidth;
    const top = head + sum(above.slice(0, row + 1)) + sum(below.slice(0, row)) + row * height;
    return {
      panel: { ...panel, figure: { ...panel.figure, x: xAxes[k] } },
      frame: {
        left: start + left[first],
        top,
        right: start + left[first] + lengthOf(slot, right),
        bottom: top + height,
      },
      edge: start + PADDING,
      ticks: { x: across[k], y: up[k] },
      isBare: isBare[k],
    };
  });
  return { cells, bottom: margins + rows * height };
}
