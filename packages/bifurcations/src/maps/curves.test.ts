import { noWork, Scales } from '@bautin/continuation';
import { buildSystem, iterateOf } from '@bautin/equations';
import { expect, test } from 'vitest';
import { trace } from '../test-curves.ts';
import { FlipCurve, TorusCurve } from './curves.ts';
import { MapFoldCurve } from './fold-curve.ts';

function iterate(equations, period = 1, advance = undefined) {
  const variables = Object.fromEntries(Object.keys(equations).map((name) => [name, 0]));
  const model = { name: 'test', discrete: true, parameters: { a: 0, b: 0 }, variables, equations };
  return iterateOf(buildSystem(model, ['a', 'b']), period, advance);
}

/** From `start`, with b changing in the sense of `sign`. */
function follow(Curve, system, start, ranges, sign) {
  const u = Float64Array.from(start);
  const curve = new Curve(system, new Scales(new Float64Array(u.length - 2).fill(1), ranges, u), noWork(), 1);
  expect(curve.anchor(u)).toBe(true);
  const found = trace(curve, u, new Float64Array(u.length).with(-1, sign), ranges);
  const special = found.special.filter(({ type }) => type !== 'TP');
  return { ...found, places: special.map(({ type, point }) => [type, ...point.u.slice(-2)]) };
}

const at = (type, a, b) => [type, expect.closeTo(a, 10), expect.closeTo(b, 10)];
const WIDE = [-4, 4];

test('the flips of a + bx − x³ have the coefficient 1 − 9x², and its folds a cusp', () => {
  const cubic = iterate({ x: 'a + b*x - x^3' });
  expect(follow(FlipCurve, cubic, [1, 0, 2], [WIDE, WIDE], -1).places).toEqual([
    at('GPD', 16 / 27, -2 / 3),
    at('GPD', -16 / 27, -2 / 3),
  ]);
  expect(follow(MapFoldCurve, cubic, [1, -2, 4], [WIDE, [0, 5]], -1).places).toEqual([at('CP', 0, 1)]);
});

test("the pole of the Hénon map's flips at their R2 is no GPD", () => {
  const henon = iterate({ x: 'a - x^2 + b*y', y: 'x' });
  expect(
    follow(
      FlipCurve,
      henon,
      [0.5, 0.5, 0.75, 0],
      [
        [-1, 9],
        [-2, 1],
      ],
      -1,
    ).places,
  ).toEqual([at('R2', 3, -1)]);
  expect(follow(MapFoldCurve, henon, [-0.5, -0.5, -0.25, 0], [WIDE, [-2, 1]], -1).places).toEqual([at('R1', -1, -1)]);
});

test('nor is the pole where another multiplier is 1', () => {
  // The flips are x = 0, b = y², and their coefficient goes as 1/y.
  const foldFlip = iterate({ x: 'a*x + x*y', y: 'y + b - y^2 + x^2' });
  const { points, places } = follow(FlipCurve, foldFlip, [0, 0.5, -1.5, 0.25], [WIDE, [-1, 0.5]], -1);
  expect(points[0].solution.hopf.lyapunov * points.at(-1).solution.hopf.lyapunov).toBeLessThan(0);
  expect(places).toEqual([]);
});

test('a torus curve passes the resonances in turn, and ends at the double multipliers', () => {
  const planar = iterate({ x: 'b*x - a*y + x^2', y: 'x', z: 'x*y + z/2' });
  const [up, down] = [1, -1].map((sign) => follow(TorusCurve, planar, [0, 0, 0, 1.5, 1, 0.5], [WIDE, WIDE], sign));
  expect(down.places).toEqual([at('R4', 1, 0), at('R3', 1, -1), at('R2', 1, -2)]);
  expect(down.reason).toBe('resonance');
  expect(up.places).toEqual([at('R1', 1, 2)]);
});
