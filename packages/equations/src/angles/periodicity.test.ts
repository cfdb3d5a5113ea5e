import { expect, test } from 'vitest';
import { buildSystem } from '../systems/build-system.ts';
import { assertPeriodic, undeclaredAngleWarnings } from './periodicity.ts';
import { nearestTurn } from './turns.ts';

const TURN = 2 * Math.PI;

function systemOf(equations, fields = {}, free = ['p']) {
  const variables = Object.fromEntries(Object.keys(equations).map((name) => [name, 0]));
  return buildSystem({ name: 'test', parameters: { p: 1 }, variables, equations, ...fields }, free);
}

test.each([
  [{ x: 'p - sin(x)' }, { angles: { x: 6.28 } }, /period 6.28, .* after 2\*pi: give --angle x\.$/],
  [{ x: 'p - sin(2*pi*x)' }, { angles: { x: TURN } }, /give --angle x=1\.$/],
  [{ x: 'p - x' }, { angles: { x: TURN } }, /Correct the period/],
  [{ x: '1 - sin(p*x)' }, { angles: { x: TURN } }, /do not repeat/],
  [{ x: 'p - sin(x) + x*sin(t)' }, { angles: { x: TURN }, forcing: '2*pi' }, /do not repeat/],
  [{ x: 'p + 1.5*x' }, { angles: { x: 1 }, discrete: true }, /do not repeat/],
  [{ x: 'p + y - x', y: 'x - 2*y' }, { angles: { x: TURN, y: TURN } }, /do not repeat/],
])('%j with %j is refused', (equations, fields, message) => {
  expect(() => assertPeriodic(systemOf(equations, fields))).toThrow(message);
});

test.each([
  [{ x: 'p' }, { angles: { x: 3 } }],
  [{ x: 'p - heav(sin(2*x))' }, { angles: { x: TURN } }],
  [{ x: 'p + 2*x' }, { angles: { x: 1 }, discrete: true }],
  [
    { x: 'x + y + p*sin(x)', y: 'y + p*sin(x)' },
    { angles: { x: TURN, y: TURN }, discrete: true },
  ],
])('%j with %j repeats', (equations, fields) => {
  expect(() => assertPeriodic(systemOf(equations, fields))).not.toThrow();
});

test('angles on a torsion spring turn only together', () => {
  const system = systemOf({ x: 'p - sin(x) + y - x', y: 'x - y - sin(y)' }, { angles: { x: TURN, y: TURN } });
  assertPeriodic(system);
  const [x, y] = nearestTurn(system.angles, Float64Array.of(TURN, 3 * TURN), new Float64Array(2));
  expect([x, y]).toEqual([0, 2 * TURN]);
});

test.each([
  [{ x: 'y', y: 'p - sin(x) - y' }, {}, 'x'],
  [{ x: 'p - cos(2*pi*x)', y: 'sin(y)' }, {}, 'x=1,y'],
  [{ x: 'x + p + sin(2*pi*x)' }, { discrete: true }, 'x=1'],
  [{ x: 'p + 2*x' }, { discrete: true }, undefined],
  [{ x: 'p - sin(x) - x/1000' }, {}, undefined],
  [{ x: 'p - heav(x)*heav(0.5 - x)' }, {}, undefined],
  [{ x: 'p - sin(x)' }, { angles: { x: TURN } }, undefined],
])('%j with %j needs the flag %s', (equations, fields, flag) => {
  const flags = undeclaredAngleWarnings(systemOf(equations, fields)).map((text) => text.match(/--angle (.*)\.$/)[1]);
  expect(flags).toEqual(flag ? [flag] : []);
});
