import fc from 'fast-check';
import { expect, test } from 'vitest';
import { curveOf, fold, line, pointOn, trace, within } from '../test-curves.ts';
import { slopeDip } from './close-zeros.ts';

const bounds = within(-2, 2);
const watching = (g) => curveOf(line, { events: [{ type: 'Z', watch: true, test: ({ u }) => g(u[1]) }] });

test('both zeros of a parabola are found, wherever they lie and down to a thousandth of a step apart', () => {
  fc.assert(
    fc.property(fc.integer({ min: -1000, max: 1000 }), fc.integer({ min: 10, max: 40 }), (place, exponent) => {
      const [first, gap] = [place / 1001, 10 ** (-exponent / 10)];
      const curve = watching((p) => (p - first) * (p - first - gap));
      const { special } = trace(curve, [0, -1.9], [0, 1], { bounds });
      expect(special.map(({ u }) => u[1])).toEqual([expect.closeTo(first, 11), expect.closeTo(first + gap, 11)]);
    }),
    { seed: 2, numRuns: 100 },
  );
});

test('a test that comes near to 0 and turns away gives no point, and does not stall the steps', () => {
  const curve = watching((p) => (p - 0.3) ** 2 + 1e-12);
  const { special, ending } = trace(curve, [0, -1.9], [0, 1], { bounds });
  expect([special, ending.reason]).toEqual([[], 'high']);
  expect(curve.work.steps).toBeLessThan(100);
});

test.each([1e-2, 1e-4, 1e-6])('the two folds of p = x³ − %d·x are found', (e) => {
  const cubic = (x, p) => [[x ** 3 - e * x - p, 3 * x * x - e, -1]];
  const { special } = trace(curveOf(cubic, { events: [fold] }), [-1, -1], [1, 0], { bounds });
  const x = Math.sqrt(e / 3);
  expect(special.map(({ u }) => u[0])).toEqual([expect.closeTo(-x, 10), expect.closeTo(x, 10)]);
});

test('the dip of a slope is found from the two ends of a step, wherever the parameter is among the unknowns', () => {
  const curve = curveOf((p, x) => [[x ** 3 - p, -1, 3 * x * x]]);
  const [from, to] = [-0.03, 0.07].map((x) => pointOn(curve, [x ** 3, x], [0, 1]));
  expect(slopeDip(curve, 0, from, to, 0.1)).toBeCloseTo(0.03, 4);
  expect(slopeDip(curve, 1, from, to, 0.1)).toBeUndefined();
});
