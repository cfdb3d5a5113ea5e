import { expect, test } from 'vitest';
import { MOST_NUMBERS, NODES, Pieces } from './pieces.ts';

const quartic = (t: number) => t ** 4 - 2 * t;

function fill(pieces: Pieces, count: number, reach: number): boolean[] {
  return Array.from({ length: count }, (_, start) => {
    pieces.draft(
      start,
      1,
      NODES.map((theta) => Float64Array.of(quartic(start + theta))),
    );
    return pieces.keep(start - reach);
  });
}

test('a quartic is held exactly, and what is not needed takes no room', () => {
  const pieces = new Pieces(Int32Array.of(0));
  expect(fill(pieces, 1000, 10)).not.toContain(false);
  expect(pieces.capacity).toBeLessThan(100);
  expect(pieces.value(pieces.find(990.3, 0), 0, 990.3) / quartic(990.3)).toBeCloseTo(1, 14);
});

test('at the limit the oldest pieces are dropped, and that is told', () => {
  const entries = 40_000;
  const pieces = new Pieces(new Int32Array(entries));
  expect(fill(pieces, 90, Infinity)).toContain(false);
  expect(pieces.capacity * 5 * entries).toBeLessThanOrEqual(MOST_NUMBERS);
  expect(pieces.find(0.5, 0)).toBe(-1);
});
