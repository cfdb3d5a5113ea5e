import { expect, test } from 'vitest';
import { buildSystem } from '../systems/build-system.ts';
import { iterateOf } from './iterate.ts';

const values = { name: 'test', parameters: { a: 0.7, b: 0.3 }, variables: { x: 0.2, y: -0.4 } };
const functions = { 'f(x, y)': 'a - x^2*y + sin(b*y)', 'g(x, y)': 'b*exp(x) + a^2*y' };

test('the derivatives of an iterate are those of the map written out three times', () => {
  const map = buildSystem({ ...values, functions, discrete: true, equations: { x: 'f(x, y)', y: 'g(x, y)' } }, ['a']);
  const definitions = { x1: 'f(x, y)', y1: 'g(x, y)', x2: 'f(x1, y1)', y2: 'g(x1, y1)' };
  const equations = { x: 'f(x2, y2) - x - 2', y: 'g(x2, y2) - y' };
  const systems = [
    iterateOf(map, 3, Float64Array.of(2, 0)),
    buildSystem({ ...values, functions, definitions, equations }, ['a']),
  ];
  const [u, v, w] = [Float64Array.of(1, 2, 3), Float64Array.of(-1, 0.5, 2), Float64Array.of(0.3, 1, -1)];
  const [found, expected] = systems.map((system) => {
    const outs = [2, 2, 6, 2, 2].map((length) => new Float64Array(length));
    system.rhs(map.start, outs[0]);
    system.linearise(map.start, outs[1], outs[2]);
    system.second(map.start, u, v, outs[3]);
    system.third(map.start, u, v, w, outs[4]);
    return outs.flatMap((out) => [...out]);
  });
  expect(found).toEqual(expected.map((value) => expect.closeTo(value, 10)));
});

test('a map conserves what its changes conserve, and not what its images do', () => {
  const dimension = (equations) => buildSystem({ ...values, discrete: true, equations }, []).dimension;
  expect(dimension({ x: 'x - a*x + b*y', y: 'y + a*x - b*y' })).toBe(1);
  expect(dimension({ x: 'b*y - a*x', y: 'a*x - b*y' })).toBe(2);
});
