import { noWork, Scales } from '@bautin/continuation';
import { unitVector } from '@bautin/linalg';
import { expect, test } from 'vitest';
import { systemOf, trace } from '../test-curves.ts';
import { FoldCurve } from './fold-curve.ts';
import { HopfCurve, NodeFocusCurve } from './pair-curves.ts';

const RANGES = [
  [-3, 3],
  [-3, 3],
];

/** From `start`, toward larger values of the second parameter or, with a `sign` of −1, smaller ones. */
function along(Curve, equations, start, sign = 1) {
  const u = Float64Array.from(start);
  const scales = new Scales(new Float64Array(u.length - 2).fill(1), RANGES, u);
  const curve = new Curve(systemOf(equations, { p: 0, q: 0 }), scales, noWork(), 1);
  expect(curve.anchor(u)).toBe(true);
  const direction = unitVector(u.length, u.length - 1).map((entry) => sign * entry);
  const { points, special, reason } = trace(curve, u, direction, RANGES);
  expect(points.length).toBeGreaterThan(5);
  return { points, reason, special: special.map(({ type, point }) => [type, ...point.u.slice(-2)]) };
}

const at = (type, p, q) => [type, expect.closeTo(p, 9), expect.closeTo(q, 9)];
const BOGDANOV_TAKENS = { x: 'y', y: 'p + q*x + x^2 - x*y' };

test('the folds of p + q·x − x³ lie on 27p² = 4q³, and meet in a cusp', () => {
  const { points, special } = along(FoldCurve, { x: 'p + q*x - x^3' }, [0.5, -0.25, 0.75], -1);
  for (const { u } of points) expect(27 * u[1] ** 2).toBeCloseTo(4 * u[2] ** 3, 9);
  expect(special).toEqual([at('CP', 0, 0)]);
});

test('the folds of the Bogdanov-Takens form lie on 4p = q², and pass its point', () => {
  const { points, special } = along(FoldCurve, BOGDANOV_TAKENS, [0.5, 0, 0.25, -1]);
  for (const { u } of points) expect(4 * u[2]).toBeCloseTo(u[3] ** 2, 10);
  expect(special).toContainEqual(at('BT', 0, 0));
});

test('its Hopf points lie on p = 0 with ω² = −q, and end at that point', () => {
  const { points, special, reason } = along(HopfCurve, BOGDANOV_TAKENS, [0, 0, 1, 0, -1]);
  for (const { u } of points) expect([u[3], u[2] + u[4]]).toEqual([expect.closeTo(0, 10), expect.closeTo(0, 10)]);
  expect([special, reason]).toEqual([[at('BT', 0, 0)], 'BT']);
});

test('a Hopf curve has a Bautin point where the cubic term vanishes', () => {
  const growth = '(p - q/2 + (q - 1)*(x^2 + y^2))';
  const { special } = along(HopfCurve, { x: `${growth}*x - y`, y: `${growth}*y + x` }, [0, 0, 1, 0, 0]);
  expect(special).toEqual([at('GH', 0.5, 1)]);
});

test('a fold curve has a zero-Hopf point where another pair crosses', () => {
  const equations = { x: '(q - 1 + z)*x - y', y: '(q - 1 + z)*y + x', z: 'p - q/2 + z^2 + x^2 + y^2' };
  expect(along(FoldCurve, equations, [0, 0, 0, 0, 0]).special).toEqual([at('ZH', 0.5, 1)]);
});

test("the oscillator x'' + p·x' + q·x = 0 turns from node to focus on p² = 4q", () => {
  const { points } = along(NodeFocusCurve, { x: 'y', y: '-q*x - p*y' }, [0, 0, -0.5, 1, 0.25]);
  for (const { u } of points) expect(u[3] ** 2).toBeCloseTo(4 * u[4], 10);
});
