import { defineModel } from '@bautin/equations';
import { expect, test } from 'vitest';
import { phase } from './phase.ts';

const map = (variables, equations, more = {}) =>
  defineModel({ name: 'm', parameters: {}, variables, equations, discrete: true, ...more });
const near = (value) => expect.closeTo(value, 9);

test('the cobweb of the logistic map has its graph, its two fixed points and successive iterates', () => {
  const { graph, equilibria, trajectories } = phase(map({ x: 0.1 }, { x: '2.5*x*(1 - x)' }), { time: 2, xlim: [0, 1] });
  expect(graph).toEqual([{ x: graph[0].x, y: graph[0].x.map((x) => near(2.5 * x * (1 - x))) }]);
  expect(equilibria).toMatchObject([
    { x: near(0), stable: false, eigenvalues: [{ re: near(2.5) }] },
    { x: near(0.6), y: near(0.6), stable: true, eigenvalues: [{ re: near(-0.5) }] },
  ]);
  expect(trajectories).toEqual([{ x: [0.1, near(0.225)], y: [near(0.225), near(0.4359375)] }]);
});

test('a circle map has fixed points up to whole turns, and a graph that breaks where it wraps', () => {
  const { graph, equilibria, xlim } = phase(map({ x: 0.2 }, { x: 'x + 1.05 - 0.1*sin(2*pi*x)' }, { angles: { x: 1 } }));
  expect([xlim, graph.length]).toEqual([[0, 1], 2]);
  expect(equilibria).toMatchObject([
    { x: near(1 / 12), stable: true },
    { x: near(5 / 12), stable: false },
  ]);
});

test("Hénon's map has two saddles, and 5000 iterates", () => {
  const { equilibria, trajectories, field } = phase(map({ x: 0, y: 0 }, { x: '1 - 1.4*x^2 + y', y: '0.3*x' }));
  const roots = [-1, 1].map((sign) => (-0.7 + sign * Math.sqrt(0.49 + 5.6)) / 2.8);
  expect(equilibria).toMatchObject(roots.map((x) => ({ x: near(x), y: near(0.3 * x), type: 'saddle' })));
  for (const {
    eigenvalues: [a, b],
  } of equilibria)
    expect(a.re * b.re).toEqual(near(-0.3));
  expect([field, trajectories[0].x.length, trajectories[0].x.slice(0, 3)]).toEqual([[], 5001, [0, 1, near(-0.4)]]);
});

test('an escape is said, and a time that counts no iterations is refused', () => {
  const square = map({ x: 2 }, { x: 'x^2' });
  expect(phase(square).warnings).toEqual([expect.stringMatching(/from x = 2 run away/)]);
  expect(() => phase(square, { time: -1 })).toThrow(/counts its iterations/);
});

test('the plane of a forced system is said to be frozen', () => {
  const forced = map({ x: 1, y: 0 }, { x: 'y', y: 'cos(t) - x - y' }, { discrete: false, forcing: '2*pi' });
  expect(phase(forced).warnings).toEqual([expect.stringMatching(/forced, and this plane is frozen at t = 0/)]);
});
