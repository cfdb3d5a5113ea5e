// Numbers as fields show and take them.
import type { Range } from '@bautin/results';
import { short } from '../describe.ts';

/** A number with no more digits than this was typed, and is shown whole. One with more was computed. */
const TYPED_DIGITS = 12;
const USUAL_DIGITS = 7;
const ALL_DIGITS = 17;

/** Within a narrow range it has further digits, one for each that the two ends share. */
export function entryText(value: number, [low, high]: Range = [0, value]): string {
  if (Number(value.toPrecision(TYPED_DIGITS)) === value) return `${value}`;
  const shared = Math.floor(Math.log10(Math.abs(value / (high - low))));
  return short(value, Math.min(ALL_DIGITS, USUAL_DIGITS + Math.max(0, shared)));
}

/** The number, or why the text is none. A comma is not guessed at: 1,000 is one in some countries. */
export function readEntry(text: string): number | string {
  const plain = text.trim().replaceAll('−', '-');
  if (/^[+-]?\d*,\d+(e[+-]?\d+)?$/i.test(plain))
    return `Type a number with a point and no comma, such as ${plain.replace(',', '.')}.`;
  if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain)) return 'Type a number, such as 0.25 or 1e-3.';
  return Number.isFinite(Number(plain)) ? Number(plain) : 'That number is too large.';
}

export function faultInRange([low, high]: Range): string | undefined {
  if (low < high) return Number.isFinite(high - low) ? undefined : 'The range is too wide.';
  return `The range must rise, and ${entryText(low)} is not below ${entryText(high)}.`;
}
