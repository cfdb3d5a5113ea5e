import { expect, test } from 'vitest';
import { settleIterates } from './settle-iterates.ts';

const settled = (f, start, more = {}, maxWork = 1e8) =>
  settleIterates({ step: (x) => x.set(f(...x)), noise: 0, cost: 50, ...more }, Float64Array.from(start), { maxWork });
const logistic = (r) => (x) => [r * x * (1 - x)];

test.each([
  [0.5, 1],
  [2.5, 1],
  [2.999, 1],
  [3.001, 2],
  [3.449, 2],
  [3.5, 4],
  [3.566, 16],
  [3.83, 3],
])('the logistic map at %f has least period %i', (r, period) => {
  expect(settled(logistic(r), [0.3])).toMatchObject({ kind: 'periodic', period });
});

test('an orbit of period 2 has its closed form, from a start on the unstable fixed point', () => {
  const r = 3.2;
  const [low, high] = settled(logistic(r), [0])
    .points.map(([x]) => x)
    .sort();
  expect(low + high).toBeCloseTo((r + 1) / r, 8);
  expect(low * high).toBeCloseTo((r + 1) / r ** 2, 8);
});

test('noise in the step does not hide the period', () => {
  let k = 0;
  const noisy = (x) => [2.95 * x * (1 - x) + 1e-7 * Math.sin(++k * k)];
  expect(settled(noisy, [0.3], { noise: 1e-7 })).toMatchObject({ kind: 'periodic', period: 1 });
});

test('chaos and a rotation are irregular; a slow approach is unsettled; growth is unbounded', () => {
  const angles = [{ index: 0, period: 1 }];
  expect(settled(logistic(3.9), [0.3]).kind).toBe('irregular');
  expect(settled(logistic(3.572), [0.3]).kind).toBe('irregular');
  expect(settled((x) => [x + Math.SQRT2], [0], { angles }).kind).toBe('irregular');
  expect(settled(logistic(3), [0.3]).kind).toBe('unsettled');
  expect(settled(logistic(1 + Math.sqrt(6)), [0.3]).kind).toBe('unsettled');
  expect(settled(logistic(4.5), [0.3]).kind).toBe('unbounded');
  expect(settled((x) => [Math.log(x)], [3]).kind).toBe('unsettled');
});

test('a locked circle map has its period up to whole turns', () => {
  const circle = (x) => [x - 1.5 - (0.9 / (2 * Math.PI)) * Math.sin(2 * Math.PI * x)];
  const found = settled(circle, [0.2], { angles: [{ index: 0, period: 1 }] });
  expect(found).toMatchObject({ kind: 'periodic', period: 2, advance: Float64Array.of(-3) });
});

test('the work is kept to', () => {
  expect(settled(logistic(3.9), [0.3], { cost: 1e6 }, 2e7).work).toBeLessThan(2.2e7);
});
