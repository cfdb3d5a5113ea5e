import { diagram, phase, simulate } from '@bautin/diagrams';
import { expect, test } from 'vitest';
import { figureOf } from '../figure-of.ts';
import { wrappedCurve } from './wrap.ts';

const pendulum = {
  name: 'pendulum',
  parameters: { i: 1.2 },
  variables: { x: 0, v: 0 },
  equations: { x: 'v', v: 'i - sin(x) - v/2' },
  angles: { x: 2 * Math.PI },
};

/** The two ends, along one axis, of each step that is drawn. */
const stepsOf = ({ curves }, axis) =>
  curves.flatMap(({ points, strokes }) =>
    strokes.flatMap((stroke, k) => (stroke ? [[points[k][axis], points[k + 1][axis]]] : [])),
  );

const result = diagram(pendulum, { param: { i: [-1.5, 1.5] } });
const run = simulate(pendulum, { time: 30 });

test.each([
  ['a diagram', () => figureOf(result, { y: 'x' }), 1],
  ['a time series', () => figureOf(run, { y: 'x' }), 1],
  ['a trajectory', () => figureOf(run, { x: 'x', y: 'v' }), 0],
  ['a phase plane', () => figureOf({ ...phase(pendulum, { set: { i: 0.8 } }), nullclines: [] }, {}), 0],
])('%s fills one turn, with no line across the jump', (_, draw, axis) => {
  const steps = stepsOf(draw(), axis);
  expect(Math.max(...steps.flat())).toBeCloseTo(Math.PI, 9);
  expect(Math.min(...steps.flat())).toBeCloseTo(-Math.PI, 9);
  expect(steps.filter(([from, to]) => !(Math.abs(to - from) < 1))).toEqual([]);
});

test('limits wider than a turn show the angle run on', () => {
  expect(Math.max(...stepsOf(figureOf(run, { y: 'x', ylim: [0, 100] }), 1).flat())).toBeGreaterThan(50);
});

test('rotations are shown by their mean rate, which balances the torque', () => {
  const { y, curves } = figureOf(result, {});
  expect(y.label).toBe('mean rate of x');
  const { mean, parameters } = result.branches.at(-1).points.at(-1);
  const [, rate] = curves.flatMap(({ points }) => points).find(([i]) => i === parameters.i);
  expect(rate).toBeCloseTo(mean.v, 6);
});

test('a step is cut where it meets the edge, and one of countless turns stays short', () => {
  const along = (...points) => wrappedCurve({ points, strokes: [{}], straight: true }, [undefined, [0, 1]]).points;
  expect(along([0, 0.5], [4, 1.5])).toEqual([
    [0, 0.5],
    [2, 1],
    [Number.NaN, Number.NaN],
    [2, 0],
    [4, 0.5],
  ]);
  const long = along([0, 0.5], [1, 1e9 + 0.25]);
  expect(long.length).toBeLessThan(20);
  expect(long.at(-1)).toEqual([1, 0.25]);
});

test('a rotation that is locked to a forcing is shown by its phase', () => {
  const equations = { x: 'i - sin(x - t)/2' };
  const forced = { ...pendulum, parameters: { i: 1 }, variables: { x: 0 }, equations, forcing: '2*pi' };
  const { curves } = figureOf(diagram(forced, { param: { i: [0.3, 1.7] } }), {});
  const points = curves.flatMap((curve) => (curve.straight ? [] : curve.points)).filter(([i]) => !Number.isNaN(i));
  expect(points.length).toBeGreaterThan(20);
  for (const [i, x] of points) expect(1 + Math.sin(x) / 2).toBeCloseTo(i, 3);
});
