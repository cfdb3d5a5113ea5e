import { expect, test } from 'vitest';
import { followCurve, followCycles, followEquilibria, followFrom } from './core.ts';
import { defineModel } from './index.ts';

function walk(steps) {
  const all = [];
  for (let next = steps.next(); ; next = steps.next()) {
    if (next.done) return { all, special: all.flatMap((step) => step.special), end: next.value };
    all.push(next.value);
  }
}

test('cycles start from a Hopf point, and their states are a shaped view', () => {
  const model = defineModel({
    name: 'hopf',
    parameters: { p: -1 },
    variables: { x: 0, y: 0 },
    equations: { x: '(p - x^2 - y^2)*x - y', y: '(p - x^2 - y^2)*y + x' },
  });
  const [hopf] = walk(followEquilibria(model, { param: { p: [-1, 4] } })).special;
  const { all, end } = walk(followFrom(hopf));
  const { point, states } = all.at(-1);
  expect(end.reason).toBe('range');
  expect(states.shape).toEqual([point.orbit.t.length, 2]);
  expect(Math.hypot(states.get(7, 0), states.get(7, 1))).toBeCloseTo(2, 5);
  expect(() => followFrom({ ...hopf })).toThrow('not from a copy');
});

test('a loop from a branch point is followed once, in the direction asked for', () => {
  const model = defineModel({
    name: 'loop',
    parameters: { p: 2 },
    variables: { x: 0 },
    equations: { x: 'x*(1 - x^2 - p^2)' },
  });
  const [point] = walk(followEquilibria(model, { param: { p: [-2, 2] }, direction: -1 })).special;
  expect(point.parameters.p).toBeCloseTo(1, 12);
  const { all, special, end } = walk(followFrom(point, { direction: -1 }));
  expect(special.map(({ type, parameters }) => [type, parameters.p])).toEqual([
    ['BP', expect.closeTo(-1, 10)],
    ['BP', expect.closeTo(1, 10)],
  ]);
  expect(all[1].point.state.x).toBeLessThan(0);
  expect(end.reason).toBe('closed');
});

test('cycles start from an orbit of the user, however coarse', () => {
  const model = defineModel({
    name: 'hopf',
    parameters: { p: 1 },
    variables: { x: 0, y: 0 },
    equations: { x: '(p - x^2 - y^2)*x - y', y: '(p - x^2 - y^2)*y + x' },
  });
  const t = Array.from({ length: 13 }, (_, k) => k / 2);
  const orbit = { t, values: { x: t.map((time) => 1.1 * Math.cos(time)), y: t.map(Math.sin) } };
  const { all, end } = walk(followCycles(model, orbit, { param: { p: [-1, 2] }, direction: -1 }));
  expect(all[0].point).toMatchObject({ period: expect.closeTo(2 * Math.PI, 8), max: { x: expect.closeTo(1, 6) } });
  expect(end.reason).toBe('hopf');
});

test('any curve is followed, with its events and bounds', () => {
  const ellipse = {
    start: { x: 2.1, y: 0.1 },
    equations: ({ x, y }) => [(x * x) / 4 + y * y - 1],
    events: { top: (_, tangent) => tangent.y },
  };
  const { all, end } = walk(followCurve(ellipse));
  expect(end.reason).toBe('closed');
  expect(all.filter(({ special }) => special.length).map(({ u }) => u.y)).toEqual([
    expect.closeTo(1, 10),
    expect.closeTo(-1, 10),
  ]);
  expect(walk(followCurve({ ...ellipse, bounds: { x: [1, 3] } })).all.at(-1).u).toEqual({
    x: 1,
    y: expect.closeTo(Math.sqrt(0.75), 10),
  });
  expect(() => followCurve({ ...ellipse, equations: () => [0, 0] })).toThrow('one value fewer');
});
