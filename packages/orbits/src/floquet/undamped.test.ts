import { eigenvalues } from '@bautin/linalg';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isUndampedBelow, undampedRate } from './undamped.ts';

const isBelow = (rate, entries) => {
  const n = Math.sqrt(entries.length);
  return isUndampedBelow(rate, Float64Array.from(entries), n, n, 0, new Float64Array(n * n));
};

test('the bound is never below the rate of an undamped mode', () => {
  const entry = fc.oneof(fc.constant(0), fc.integer({ min: -30, max: 30 }));
  const matrices = fc.integer({ min: 1, max: 5 }).chain((n) => fc.array(entry, { minLength: n * n, maxLength: n * n }));
  fc.assert(
    fc.property(matrices, fc.nat(60), (entries, decay) => {
      const n = Math.sqrt(entries.length);
      const matrix = Float64Array.from(entries, (value, e) => value - (e % (n + 1) ? 0 : decay));
      const rate = undampedRate(eigenvalues(matrix, n).values);
      if (rate > 0.1) expect(isBelow(0.99 * rate, matrix)).toBe(false);
    }),
    { seed: 3, numRuns: 1000 },
  );
});

test.each([1, 1e-9, 1e9])('a slow rotation beside a fast decay is bounded in any units (%d)', (unit) => {
  const matrix = [0, 2 * unit, 1, -2 / unit, 0, 0, 5, 0, -1e6];
  expect([isBelow(2.1, matrix), isBelow(1.9, matrix)]).toEqual([true, false]);
});

test('a fast rotation round a loop of three variables is seen', () => {
  expect(isBelow(5, [-10, 0, -30, 30, -10, 0, 0, 30, -10])).toBe(false);
});
