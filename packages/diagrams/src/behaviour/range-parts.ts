// Places in a range, as parts of it from 0 to 1.
import type { Range } from '@bautin/results';

/** A range whose ends differ by more than this factor is divided evenly in the logarithm. */
const DECADES_APART = 100;

function spansDecades([low, high]: Range): boolean {
  return low * high > 0 && Math.max(high / low, low / high) > DECADES_APART;
}

export function valueAt(range: Range, part: number): number {
  const [low, high] = range;
  return spansDecades(range) ? low * (high / low) ** part : low + part * (high - low);
}

export function partAt(range: Range, value: number): number {
  const [low, high] = range;
  return spansDecades(range) ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
}
