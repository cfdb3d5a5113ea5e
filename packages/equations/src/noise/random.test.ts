import { expect, test } from 'vitest';
import { poisson, threefry } from './random.ts';

test("Threefry gives its authors' known answers", () => {
  expect([...threefry(0, 0, 0, 0)]).toEqual([0x6b200159, 0x99ba4efe]);
  expect([...threefry(-1, -1, -1, -1)]).toEqual([0x1cb996fc, 0xbb002be7]);
  expect([...threefry(0x13198a2e, 0x03707344, 0x243f6a88, 0x85a308d3)]).toEqual([0xc4923a9c, 0x483df7a0]);
});

test.each([0.3, 7.5, 900])('Poisson numbers of mean %d have that variance', (mean) => {
  const values = Array.from({ length: 20_000 }, (_, k) => poisson(mean, (k + 0.5) / 20_000, 0));
  const moment = (power) => values.reduce((sum, value) => sum + (value - mean) ** power, 0) / values.length;
  expect(moment(1) / mean).toBeCloseTo(0, 2);
  expect(moment(2) / mean).toBeCloseTo(1, 2);
});
