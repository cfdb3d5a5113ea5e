import { expect, test } from 'vitest';
import { circle, curveOf, pointOn } from '../test-curves.ts';
import { correct, reversed } from './corrector.ts';

const vector = (...entries) => Float64Array.from(entries);
const holdP = vector(0, 1);

test('the point lies on the curve and in the plane, and its unit tangent on the side of the border', () => {
  const curve = curveOf(circle, { weights: vector(4, 9) });
  const { u, tangent } = correct(curve, vector(0.9, 0.6), vector(0, -1), 1);
  expect([...u]).toEqual([expect.closeTo(0.8, 14), 0.6]);
  const length = Math.hypot(2 * 0.6, 3 * 0.8);
  expect([...tangent]).toEqual([expect.closeTo(0.6 / length, 10), expect.closeTo(-0.8 / length, 10)]);
});

test('a step with a new Jacobian squares the error, and one with an old Jacobian gains a digit', () => {
  const curve = curveOf(circle);
  const iterates = [];
  const spy =
    (name) =>
    (u, ...rest) => {
      iterates.push({ fresh: name === 'linearise', x: u[0] });
      return curve[name](u, ...rest);
    };
  correct({ ...curve, linearise: spy('linearise'), residual: spy('residual') }, vector(1.5, 0), holdP, 1);
  const moves = iterates.slice(1).map(({ x }, i) => ({ ...iterates[i], next: x - 1 }));
  const newton = moves.filter(({ fresh, x }) => fresh && x - 1 > 1e-6);
  const chord = moves.filter(({ fresh, x }) => !fresh && x - 1 > 1e-12 && x - 1 < 1e-2);
  expect(Math.min(newton.length, chord.length)).toBeGreaterThan(1);
  // Heron's iteration takes the error e to e²/2x.
  for (const { x, next } of newton) expect(next / (x - 1) ** 2).toBeCloseTo(1 / (2 * x), 6);
  for (const { x, next } of chord) expect(Math.abs(next / (x - 1))).toBeLessThan(0.1);
});

test('a good prediction takes two factorisations', () => {
  const curve = curveOf(circle);
  expect(correct(curve, vector(1.001, 0), holdP, 1).u[0]).toBeCloseTo(1, 14);
  expect(curve.work.factorisations).toBe(2);
});

test('the corrector is regular at a fold, unless the parameter is held', () => {
  expect(correct(curveOf(circle), vector(0, 1.01), vector(1, 0), 1).u[1]).toBeCloseTo(1, 14);
  expect(correct(curveOf(circle), vector(0, 1.01), holdP, 1).cause).toBe('the Jacobian is singular or not finite');
});

test.each([
  // Newton's method on arctan diverges from beyond 1.39, and at a triple root converges at the rate 2/3.
  ["Newton's method diverges", (x) => [[Math.atan(x), 1 / (1 + x * x), 0]], 10],
  ["Newton's method converges too slowly", (x) => [[x ** 3, 3 * x * x, 0]], 10],
  ['no solution lies near the predicted point', (x) => [[x, 1, 0]], 1],
])('%s', (cause, equations, reach) => {
  expect(correct(curveOf(equations), vector(2, 0), holdP, reach).cause).toBe(cause);
});

test('a reversed point has the opposite tangent', () => {
  const curve = curveOf(circle);
  const { tangent } = reversed(curve, pointOn(curve, [0.8, 0.6], [0, 1]));
  expect([...tangent]).toEqual([expect.closeTo(0.6, 12), expect.closeTo(-0.8, 12)]);
});
