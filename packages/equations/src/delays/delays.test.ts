import { expect, test } from 'vitest';
import { idleParameters } from '../aside/idle-parameters.ts';
import { defineModel } from '../define-model.ts';
import { inspectModel } from '../inspect.ts';
import { listSystem } from '../listing.ts';
import { buildSystem } from '../systems/build-system.ts';
import { withLastHeld } from '../systems/hold.ts';

const model = (equations, more = {}) => ({
  name: 'delayed',
  parameters: { a: 2, tau: 3 },
  variables: Object.fromEntries(Object.keys(equations).map((name, i) => [name, i + 1])),
  equations,
  ...more,
});

function linearised({ dimension, start, linearise }, z = start) {
  const [f, jacobian] = [dimension, dimension * z.length].map((length) => new Float64Array(length));
  linearise(Float64Array.from(z), f, jacobian);
  return [[...f], [...jacobian]];
}

test('a system holds delayed values at the present, and has the delayed equations and the lags beside it', () => {
  const system = buildSystem(model({ x: 'a*x*delay(x, tau) - delay(x^2, a*tau)' }), ['tau', 'a']);
  expect(linearised(system, [5, 3, 2])).toEqual([[25], [10, 0, 25]]);
  expect(linearised(system.delays.delayed, [5, 3, 2, 7, 11])).toEqual([[-51], [14, 0, 35, 10, -22]]);
  expect(linearised(system.delays.lags)).toEqual([
    [3, 6],
    [0, 1, 0, 0, 2, 3],
  ]);
  expect(linearised(withLastHeld(system, 4).delays.delayed, [5, 3, 7, 11])).toEqual([[19], [28, 0, 20, -22]]);
});

test('a sum is conserved only if it is so whatever the delayed values', () => {
  expect(inspectModel(model({ x: 'y - x', y: 'delay(x, tau) - y' })).conserved).toEqual([]);
  const closed = model({ x: 'delay(y, tau) - delay(x, tau)', y: 'delay(x, tau) - delay(y, tau)' });
  expect(inspectModel(closed).conserved.map(({ text }) => text)).toEqual(['x + y = 3']);
  expect(linearised(buildSystem(closed, []).delays.delayed, [1, 10])).toEqual([[-17], [0, -2]]);
});

test('a lag is no idle parameter, and a frozen variable has no past', () => {
  const pair = model({ x: '-x + delay(y, tau)', y: 'x - y' });
  expect(idleParameters(pair, ['tau', 'a'], [])).toEqual(['a']);
  expect(buildSystem(pair, ['y']).delays).toBeUndefined();
});

test('the rates at the start read the history, and the delays are listed', () => {
  const { rhs, delays } = inspectModel(
    model({ x: 'delay(x, tau) + delay(y, 1)', y: 'delay(x, y^2)' }, { history: { x: 'a*t' } }),
  );
  expect(rhs).toEqual({ x: -4, y: -8 });
  expect(delays).toEqual([
    { variable: 'x', lag: 'tau', value: 3 },
    { variable: 'y', lag: '1', value: 1 },
    { variable: 'x', lag: 'y^2', value: 4, dependsOn: 'state' },
  ]);
});

test("a model's own function named delay comes first", () => {
  const own = model({ x: 'delay(x, tau)' }, { functions: { 'delay(u, v)': 'u + v' } });
  expect(inspectModel(own).rhs).toEqual({ x: 4 });
  expect(buildSystem(own, []).delays).toBeUndefined();
});

test('what cannot be done is refused by name', () => {
  expect(() => buildSystem(model({ x: '-delay(x, 1 + x)' }), [])).toThrow('"1 + x" depends on the state');
  expect(() => buildSystem(model({ x: '-delay(x, t/2)' }), [])).toThrow('"t/2" depends on the time');
  expect(() => listSystem(model({ x: '-delay(x, 1)' }), [])).toThrow(/Fortran.*delays/);
  expect(() => defineModel(model({ x: '-delay(x, 1)' }, { history: { x: 'x' } }))).toThrow(/history\.x.*no variable/);
  expect(() => defineModel(model({ x: '-delay(x, 1)' }, { history: { y: '0' } }))).toThrow('history.y');
});
