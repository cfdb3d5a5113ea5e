import { defineModel } from '@bautin/equations';
import { expect, test } from 'vitest';
import { simulate } from '../trajectories/simulate.ts';

const run = (variables, equations, options, more = {}) =>
  simulate(defineModel({ name: 'm', parameters: {}, variables, equations, ...more }), { ...options, lyapunov: true });
const MAP = { discrete: true };
const LORENZ = { x: '10*(y - x)', y: 'x*(28 - z) - y', z: 'x*y - 8*z/3' };
const RESET = { events: [{ when: 'v - 1', set: { v: '0' } }] };

// Hénon's and Lorenz's are the published values. The others are exact.
test.each([
  ['the logistic map at 4', Math.LN2, 2e-3, { x: 0.3 }, { x: '4*x*(1 - x)' }, { time: 1e4 }, MAP],
  ['its orbit of period 2', Math.log(0.16) / 2, 2e-3, { x: 0.5 }, { x: '3.2*x*(1 - x)' }, { time: 1e4 }, MAP],
  ["Hénon's map", 0.4192, 0.01, { x: 0, y: 0 }, { x: '1 - 1.4*x^2 + y', y: '0.3*x' }, { time: 1e5 }, MAP],
  ['a focus', -0.1, 0.01, { x: 1, y: 0 }, { x: 'y', y: '-4*x - 0.2*y' }, { time: 500 }],
  ['rest on a saddle', 2, 1e-3, { x: 0, y: 0 }, { x: '2*x + y', y: '-y' }, { time: 100 }],
  ['a double eigenvalue', -1, 0.05, { x: 1, y: 1 }, { x: 'y - x', y: '-y' }, { time: 100 }],
  ['a stiff node', -1, 1e-3, { x: 1, y: 1 }, { x: '1e7*(y - x)', y: '1 - y' }, { time: 100 }],
  ['a forced decay', -0.5, 0.02, { x: 1 }, { x: '(cos(t) - 0.5)*x + sin(t)' }, { time: 1000 }],
  ['a stiff cycle', 0, 0.01, { x: 2, y: 0 }, { x: 'y', y: '100*(1 - x^2)*y - x' }, { time: 5000 }],
  ['firing with a reset', 0, 0.01, { v: 0 }, { v: '2 - v' }, { time: 300 }, RESET],
  ['Lorenz', 0.9056, 0.04, { x: 1, y: 1, z: 20 }, LORENZ, { time: 1000, transient: 20, dt: 1, accuracy: 1e-6 }],
])('%s has the exponent %f, within an error under %f', (_, exact, most, variables, equations, options, more) => {
  const { exponent, warnings } = run(variables, equations, options, more);
  expect(warnings).toEqual([]);
  expect(Math.abs(exponent.value - exact)).toBeLessThanOrEqual(exponent.error);
  expect(exponent.error).toBeLessThan(most);
});

test('the error holds for at least 95% of short runs of a skew tent map, and is not twice too large', () => {
  const exact = -0.3 * Math.log(0.3) - 0.7 * Math.log(0.7);
  const ratios = Array.from({ length: 200 }, (_, k) => {
    const { exponent } = run({ x: (k + 0.37) / 201 }, { x: 'min(x/0.3, (1 - x)/0.7)' }, { time: 500 }, MAP);
    return Math.abs(exponent.value - exact) / exponent.error;
  });
  expect(ratios.filter((ratio) => ratio > 1).length).toBeLessThanOrEqual(10);
  expect(ratios.filter((ratio) => ratio > 0.5).length).toBeGreaterThan(10);
});

test('a field with a banded Jacobian has the rate of its slowest mode', () => {
  const n = 120;
  const cells = Array.from({ length: n }, (_, i) => i);
  const u = (i) => (i < 0 || i >= n ? '0' : `u${i}`);
  const { exponent } = run(
    Object.fromEntries(cells.map((i) => [u(i), 1])),
    Object.fromEntries(cells.map((i) => [u(i), `1e3*(${u(i - 1)} - 2*${u(i)} + ${u(i + 1)}) + 1`])),
    { time: 60, dt: 60 },
  );
  expect(exponent.value).toBeCloseTo(-4e3 * Math.sin(Math.PI / (2 * n + 2)) ** 2, 4);
});

test('what cannot be measured, or may be wrong, is said', () => {
  const superstable = run({ x: 0.3 }, { x: '2*x*(1 - x)' }, {}, MAP);
  expect([superstable.exponent, superstable.warnings]).toEqual([undefined, [expect.stringMatching(/minus infinity/)]]);
  expect(run({ x: 0.3 }, { x: '4*x*(1 - x)' }, { time: 5 }, MAP).warnings[0]).toMatch(/too little/);
  expect(run({ x: 1, y: 0 }, { x: 'y', y: '-sign(x)' }, { time: 10 }).warnings[0]).toMatch(/switch with the state/);
});
