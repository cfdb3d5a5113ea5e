import { scaleLinear, scaleLog } from 'd3-scale';
import type { Axis, Limits, Point } from './figure.ts';
import type { Box } from './geometry.ts';
import { boxData, element, FONT, group, INK, pathData, TITLE_FONT, text, textWidth } from './svg.ts';

export interface Tick {
  value: number;
  /** Empty for a minor tick. */
  label: string;
  /** Set as a superscript after the label. */
  exponent?: string;
}

export interface Ticks {
  x: readonly Tick[];
  y: readonly Tick[];
}

const MOST_TICKS = 8;
const TICK_LENGTH = 4;
/** The room below the frame for the ticks and numbers of the x axis, and for its title too. */
export const X_NUMBERS_HEIGHT: number = TICK_LENGTH + FONT + 4;
export const X_AXIS_HEIGHT: number = X_NUMBERS_HEIGHT + TITLE_FONT + 8;

const withMinus = (number: string | number): string => `${number}`.replace('-', '−');
const decade = (value: number): number => Number(value.toExponential(12).split('e')[1]);

function powerTick(value: number, decimals: number): Tick {
  const [mantissa, exponent] = value.toExponential(Math.min(decimals, 16)).split('e');
  const label = mantissa === '1' ? '10' : `${withMinus(mantissa)}×10`;
  return { value, label, exponent: withMinus(Number(exponent)) };
}

/** Whether numbers of this size are short enough to write out. */
function isPlain(size: number): boolean {
  return size >= 1e-3 && size < 1e6;
}

function linearTicks(limits: Limits, count: number): Tick[] {
  const values = scaleLinear().domain(limits).ticks(count);
  const step = values.length > 1 ? values[1] - values[0] : limits[1] - limits[0];
  // Steps are 1, 2 or 5 times a power of ten, but for rounding.
  const lastPlace = decade(1.2 * step);
  const plain = isPlain(Math.max(...values.map(Math.abs)));
  return values.map((value) => {
    if (value === 0) return { value, label: '0' };
    if (plain) return { value, label: withMinus(value.toFixed(Math.max(0, -lastPlace))) };
    return powerTick(value, Math.max(0, decade(value) - lastPlace));
  });
}

function logTicks(limits: Limits, count: number): Tick[] {
  const decades = Math.log10(limits[1]) - Math.log10(limits[0]);
  if (decades < 1) return linearTicks(limits, count);
  const values = scaleLog()
    .domain(limits)
    .ticks(decades < count ? 2 * count : count);
  const labelled = decades < 2.5 ? '125' : '1';
  const plain = limits.every(isPlain);
  return values.map((value) => {
    if (!labelled.includes(value.toExponential(0)[0])) return { value, label: '' };
    return plain ? { value, label: `${Number(value.toPrecision(1))}` } : powerTick(value, 0);
  });
}

function textOf({ label, exponent }: Tick): string {
  return exponent ? `${label}^{${exponent}}` : label;
}

function tickWidth(tick: Tick): number {
  return textWidth(textOf(tick), FONT);
}

/** About `count` ticks, and at least two with numbers, without which an axis has no scale. */
export function ticksOf({ limits, log }: Axis, count: number): Tick[] {
  const ticks = log ? logTicks(limits, count) : linearTicks(limits, count);
  const isScaled = ticks.filter((tick) => tick.label).length > 1;
  return isScaled || count >= MOST_TICKS ? ticks : ticksOf({ label: '', limits, log }, count + 1);
}

export function ticksUp(axis: Axis, length: number): Tick[] {
  return ticksOf(axis, Math.min(MOST_TICKS - 1, Math.round(length / 40)));
}

/** As many ticks as a horizontal axis has room to label. */
export function ticksAcross(axis: Axis, length: number): Tick[] {
  for (let count = MOST_TICKS; ; count--) {
    const ticks = ticksOf(axis, count);
    const widths = ticks.filter((tick) => tick.label).map(tickWidth);
    if (count === 2 || widths.length * (Math.max(...widths) + 24) < length) return ticks;
  }
}

export function widestTick(ticks: readonly Tick[]): number {
  return Math.max(0, ...ticks.map(tickWidth));
}

/** The room beside the frame for the ticks and numbers of the y axis. */
export function numbersWidth(ticks: readonly Tick[]): number {
  return Math.ceil(widestTick(ticks)) + TICK_LENGTH + 4;
}

/** The same, with its title. */
export function yAxisWidth(ticks: readonly Tick[]): number {
  return numbersWidth(ticks) + TITLE_FONT + 6;
}

/** A value as a length along its axis, in any unit. Not finite where the axis cannot show it. */
export function along(log: boolean, value: number): number {
  return log ? Math.log10(value) : value;
}

export function projection(x: Axis, y: Axis, frame: Box): (point: Point) => Point {
  const fraction = ({ limits: [low, high], log }: Axis, value: number): number =>
    (along(log, value) - along(log, low)) / (along(log, high) - along(log, low));
  return (point) => [
    frame.left + fraction(x, point[0]) * (frame.right - frame.left),
    frame.bottom - fraction(y, point[1]) * (frame.bottom - frame.top),
  ];
}

/** The frame with its ticks, and the numbers of each axis that is not bare. */
export function drawAxes(
  { x, y }: { x: Axis; y: Axis },
  ticks: Ticks,
  frame: Box,
  isBare: { x: boolean; y: boolean } = { x: false, y: false },
): string {
  const { left, bottom } = frame;
  const project = projection(x, y, frame);
  const xOf = ({ value }: Tick): number => project([value, y.limits[0]])[0];
  const yOf = ({ value }: Tick): number => project([x.limits[0], value])[1];
  const lengthOf = ({ label }: Tick): number => (label ? TICK_LENGTH : TICK_LENGTH / 2);
  const marks = [
    ...ticks.x.map((tick) => `${pathData([[xOf(tick), bottom]])}v${lengthOf(tick)}`),
    ...ticks.y.map((tick) => `${pathData([[left, yOf(tick)]])}h${-lengthOf(tick)}`),
  ];
  const numbers = (axis: 'x' | 'y', anchor: string, place: (tick: Tick) => Point): string =>
    group(
      { 'font-size': FONT, 'text-anchor': anchor },
      ticks[axis].filter((tick) => tick.label && !isBare[axis]).map((tick) => text(place(tick), textOf(tick))),
    );
  return [
    element('path', { d: boxData(frame) + marks.join(''), fill: 'none', stroke: INK, 'stroke-width': 0.8 }),
    numbers('x', 'middle', (tick) => [xOf(tick), bottom + TICK_LENGTH + FONT + 1]),
    numbers('y', 'end', (tick) => [left - TICK_LENGTH - 3, yOf(tick) + 0.35 * FONT]),
  ].join('\n');
}
