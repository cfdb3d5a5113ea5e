import { defineModel } from '@bautin/equations';
import { describe, expect, test } from 'vitest';
import { stepsFromStart } from '../by-hand.ts';
import { curves } from '../curves.ts';
import { diagram } from '../diagram.ts';
import { expectPoints, run } from '../test-diagrams.ts';

const modelOf = (equations, variables, parameters = { p: 2 }) =>
  defineModel({ name: 'test', parameters, variables, equations });

describe('running totals and clocks', () => {
  const rates = { x: 'a - (p + 1)*x + x^2*y', y: 'p*x - x^2*y' };
  const start = { q: 0, x: 1, y: 1.5, clock: 0 };
  const counted = modelOf({ q: 'x', ...rates, clock: '1' }, start, { p: 1.5, a: 1 });

  test('are named, and leave the diagram of the others', () => {
    const result = run(counted, [1, 3]);
    expectPoints(result, [['HB', 2]]);
    expect(result.variables).toEqual(['x', 'y']);
    expect(result.warnings).toEqual([expect.stringMatching(/set aside.*"q", "clock"/)]);
  });

  test('leave the Hopf curve p = 1 + a²', () => {
    const [{ points }] = curves(counted, { param: { p: [1, 3], a: [0.5, 2] } }).branches;
    for (const { parameters } of points) expect(parameters.p).toBeCloseTo(1 + parameters.a ** 2, 7);
  });

  test('cannot have bounds', () => {
    expect(() => run(counted, [1, 3], { bounds: { q: [0, 1] } })).toThrow('"q" cannot have bounds');
  });
});

describe('equilibria that are not isolated', () => {
  const sir = modelOf({ s: '-p*s*i', i: 'p*s*i - i', r: 'i' }, { s: 0.99, i: 0.01, r: 0 });

  function attractorsOf(model, ...expected) {
    const { branches, special, warnings, attractors } = diagram(model, { param: { p: [1.5, 2.5] } });
    expect([branches, special, warnings]).toEqual([[], [], expected.map((warning) => expect.stringMatching(warning))]);
    expect(attractors.length).toBeGreaterThan(5);
    return attractors;
  }

  test('an epidemic ends at its final size, s = s₀ exp(−p r)', () => {
    for (const { kind, parameters, state } of attractorsOf(sir, /not isolated/)) {
      expect(kind).toBe('equilibrium');
      expect(state.s).toBeCloseTo(0.99 * Math.exp(-parameters.p * state.r), 3);
      expect(state.r).toBeGreaterThan(0.5);
    }
  });

  test('a rigid body keeps its angular momentum on a closed orbit', () => {
    const body = modelOf({ x: '(p - 3)*y*z', y: '2*z*x', z: '(1 - p)*x*y' }, { x: 1, y: 0.3, z: 0.2 });
    for (const { kind, state } of attractorsOf(body, /not isolated/)) {
      expect(kind).toBe('cycle');
      expect(state.x ** 2 + state.y ** 2 + state.z ** 2).toBeCloseTo(1.13, 2);
    }
  });

  test('phases that lock at rest differ by arcsin(1/p)', () => {
    const pair = modelOf({ x: '1 + p*sin(y - x)', y: '-2 + 2*p*sin(x - y)' }, { x: 1, y: 0 });
    for (const { parameters, state } of attractorsOf(
      pair,
      /give --angle x,y\.$/,
      /"x", "y" enter only by their differences/,
    ))
      expect(Math.sin(state.x - state.y)).toBeCloseTo(1 / parameters.p, 4);
  });

  test('phases that turn together are named, and not what couples them', () => {
    const pair = modelOf({ x: '1 + k*sin(y - x)', y: '1.5 + k*sin(x - y)', k: 'p - k' }, { x: 1, y: 0, k: 1 });
    attractorsOf(pair, /give --angle x,y\.$/, /variables "x", "y" enter only by their differences/);
  });

  test('stepping by hand is refused with the cause', () => {
    expect(() => stepsFromStart(sir, { param: { p: [1, 3] } })).toThrow('not isolated');
  });

  test('a triple root is isolated', () => {
    const result = run(modelOf({ x: '-p*x^3' }, { x: 0 }), [1, 3], { follow: ['BP'] });
    expect(result.warnings.join()).not.toMatch(/not isolated/);
  });
});

describe('with no equilibrium', () => {
  test.each(['p + x^2', 'p + abs(x)', 'p', '-p - sqrt(x)'])("x' = %s is refused", (x) => {
    expect(() => run(modelOf({ x }, { x: 1 }), [1, 3])).toThrow('No isolated equilibrium');
  });

  test('a pendulum that turns over is not', () => {
    const pendulum = modelOf({ x: 'y', y: 'p - sin(x) - y' }, { x: 0, y: 0 });
    expect(run(pendulum, [1.5, 3], { follow: ['BP'] }).warnings).toEqual([
      expect.stringMatching(/give --angle x\.$/),
      expect.stringMatching(/^No isolated/),
    ]);
  });
});
