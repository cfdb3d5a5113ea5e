import { expect, test } from 'vitest';
import { parameterValues } from '../cycles/coordinates.ts';
import { branchFrom, moebius, nearCircle, pointOn, radial, settingsOf, trace } from '../test-cycles.ts';
import { cycleOf } from './special-cycle.ts';
import { specialCurveThrough } from './special-kinds.ts';

const placeOf = (point) => parameterValues(cycleOf(point));
const near = (...values) => values.map((value) => expect.closeTo(value, 5));

/** The curve through the first point of this type beyond the circle of `radius` at (p, q). */
function curveOf(type, equations, { radius = 1, p, q, ranges, direction }) {
  const branch = branchFrom(nearCircle(radius, p, settingsOf(equations, ranges.slice(0, 1), q)));
  const { point } = branch.special.find((each) => each.type === type);
  const { curve, u } = specialCurveThrough(type, point, { index: 1, value: q }, settingsOf(equations, ranges, q));
  const { points, special, reason } = trace(curve, pointOn(curve, u, direction), ranges);
  expect(points.length).toBeGreaterThan(5);
  return {
    places: points.map(placeOf),
    special: special.map(({ type, turning, point }) => [turning ?? type, ...placeOf(point)]),
    reason,
  };
}

test('the folds of p − qρ + ρ² lie on p = q²/4, and end at the Bautin point', () => {
  const ranges = [
    [-1, 1],
    [-1, 2],
  ];
  const start = { radius: Math.sqrt(0.2), p: 0.16, q: 1, ranges, direction: -1 };
  const { places, special, reason } = curveOf('LPC', radial('p - q*ρ + ρ^2'), start);
  for (const [p, q] of places) expect(p).toBeCloseTo(q ** 2 / 4, 8);
  expect([reason, special]).toEqual(['hopf', []]);
  expect(Math.abs(places.at(-1)[1])).toBeLessThan(1e-3);
});

test('the folds of p + qs − s³, for s = ρ − 1, lie on 27p² = 4q³ and have a cusp', () => {
  const ranges = [
    [-1, 1],
    [-1, 0.6],
  ];
  const start = { p: 0, q: 0.3, ranges, direction: -1 };
  const { places, special, reason } = curveOf('LPC', radial('p + q*(ρ - 1) - (ρ - 1)^3'), start);
  for (const [p, q] of places) expect(27 * p ** 2).toBeCloseTo(4 * q ** 3, 7);
  expect([reason, special]).toEqual(['range', [['CPC', ...near(0, 0)]]]);
});

test('doublings on p = q² turn in p at the origin', () => {
  const ranges = [
    [-0.3, 0.3],
    [-0.4, 0.4],
  ];
  const { places, special, reason } = curveOf('PD', moebius('p - q^2'), { p: -0.2, q: -0.3, ranges, direction: 1 });
  for (const [p, q] of places) expect(p).toBeCloseTo(q ** 2, 6);
  expect([reason, special]).toEqual(['range', [['p', ...near(0, 0)]]]);
});

test('a torus curve whose multipliers have the angle 2πq has resonances at q = 1/4 and 1/3', () => {
  const equations = { ...radial('1 - ρ'), v: '(p - q^2)*v - q*w', w: 'q*v + (p - q^2)*w' };
  const ranges = [
    [-0.3, 0.3],
    [0.1, 0.4],
  ];
  const { places, special } = curveOf('NS', equations, { p: -0.2, q: 0.2, ranges, direction: 1 });
  for (const [p, q] of places) expect(p).toBeCloseTo(q ** 2, 7);
  expect(special).toEqual([
    ['R4', ...near(1 / 16, 1 / 4)],
    ['R3', ...near(1 / 9, 1 / 3)],
  ]);
});
