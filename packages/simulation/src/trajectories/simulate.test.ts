import { defineModel } from '@bautin/equations';
import { small } from '@bautin/equations/test-models';
import { describe, expect, test } from 'vitest';
import { simulate } from './simulate.ts';

const last = (values) => values.at(-1);
const withEvents = (model, events) => defineModel({ ...model, events });

describe('accuracy', () => {
  const oscillator = small({ x: 'y', y: '-x' }, { x: 1 });

  test('the error follows the tolerance, between steps too, and the explicit method is kept', () => {
    for (const accuracy of [1e-5, 1e-8, 1e-11]) {
      const { t, values, statistics } = simulate(oscillator, { time: 20, dt: 0.01, accuracy });
      expect(Math.max(...t.map((time, i) => Math.abs(values.x[i] - Math.cos(time))))).toBeLessThan(10 * accuracy);
      expect(statistics.stiffSteps).toBe(0);
    }
  });

  test('the output can be a grid, begin late and run backward', () => {
    expect(simulate(oscillator, { time: 1, start: 2, transient: 0.6, dt: 0.15 }).t).toEqual([2.6, 2.75, 2.9, 3]);
    expect(last(simulate(oscillator, { time: -1 }).values.y)).toBeCloseTo(Math.sin(1), 8);
  });

  test('the times of a grid are the decimals that they stand for', () => {
    const { t } = simulate(oscillator, { time: 30, start: -3, dt: 0.001 });
    expect(t.filter((time, k) => Math.abs(time) > 1 && time !== Number(`${k - 3000}e-3`))).toEqual([]);
    expect(simulate(oscillator, { time: 4e-20, dt: 1e-20 }).t).toEqual([0, 1e-20, 2e-20, 3e-20, 4e-20]);
  });

  test("a model's own dt is widened for a run that it would fill with too many times", () => {
    const model = defineModel({ ...small({ x: '1' }), simulation: { dt: 0.05 } });
    const { t, values, options, warnings } = simulate(model, { time: 1.1e9 });
    expect([t.length, t[1], options.dt, last(values.x)]).toEqual([440001, 2500, 2500, expect.closeTo(1.1e9, 3)]);
    expect(warnings).toEqual([expect.stringContaining('thinned to dt = 2500')]);
    expect(simulate(model, { time: 1.1e9, transient: 1.1e9 - 1 }).warnings).toEqual([]);
    expect(() => simulate(model, { time: 1.1e9, dt: 0.05 })).toThrow('larger dt');
  });

  test('units do not matter', () => {
    const { values } = simulate(small({ x: '1e-18*y', y: '-1e18*x' }, { x: 1e-9 }), { time: 10 });
    expect(last(values.x) * 1e9).toBeCloseTo(Math.cos(10), 7);
  });

  test('a variable that is only rounding error does not hold the steps back', () => {
    const { statistics } = simulate(small({ x: 'y', y: '-x', z: '(x*0.1 + x*0.2)/0.3 - x' }, { x: 1 }), { time: 10 });
    expect(statistics.steps).toBeLessThan(2000);
  });
});

describe('stiffness', () => {
  test("Robertson's problem", () => {
    const model = small({ x: '-0.04*x + 1e4*y*z', y: '0.04*x - 1e4*y*z - 3e7*y^2', z: '3e7*y^2' }, { x: 1 });
    expect(last(simulate(model, { time: 40 }).values.x)).toBeCloseTo(0.715827069, 8);
    const { values, statistics } = simulate(model, { time: 1e11 });
    // The reference of the Bari test set for initial value problems.
    expect(last(values.x) / 2.083340149701e-8).toBeCloseTo(1, 5);
    expect(last(values.y) / 8.33336077033e-14).toBeCloseTo(1, 5);
    expect(statistics.steps).toBeLessThan(4000);
  });

  test('van der Pol at ε = 1e-6', () => {
    const { values, statistics } = simulate(small({ x: 'y', y: '((1 - x^2)*y - x)/1e-6' }, { x: 2 }), { time: 2 });
    expect([last(values.x), last(values.y)]).toEqual([expect.closeTo(1.706167732, 6), expect.closeTo(-0.892809701, 6)]);
    expect(statistics.steps).toBeLessThan(5000);
    expect(statistics.stiffSteps).toBeLessThan(statistics.steps);
  });

  test('a chain that is too large for dense steps takes banded ones, in any order and across an event', () => {
    const n = 450;
    const angle = Math.PI / (n + 1);
    const cells = Array.from({ length: n }, (_, k) => 1 + ((7 * k) % n));
    const u = (j) => (j < 1 || j > n ? '0' : `u${j}`);
    const byCell = (value) => Object.fromEntries(cells.map((j) => [u(j), value(j)]));
    const model = defineModel({
      name: 'heat',
      parameters: { d: 1e5 },
      variables: byCell((j) => Math.sin(j * angle)),
      equations: byCell((j) => `d*(${u(j - 1)} - 2*${u(j)} + ${u(j + 1)})`),
      events: [{ when: 't - 0.25', set: { d: '2e5' } }],
    });
    const { values, statistics } = simulate(model, { time: 0.5, dt: 0.5, maxSteps: 1000 });
    const decay = Math.exp(-4 * Math.sin(angle / 2) ** 2 * (0.25e5 + 0.5e5));
    for (const j of cells) expect(values[u(j)][1] / Math.sin(j * angle) / decay).toBeCloseTo(1, 7);
    expect(statistics.stiffSteps).toBeGreaterThan(0);
  });

  test('a front that spreads into zeros is not followed through every power of ten', () => {
    const n = 220;
    const u = (j) => (j < 1 ? '1' : j > n ? '0' : `u${j}`);
    const byCell = (value) => Object.fromEntries(Array.from({ length: n }, (_, k) => [u(k + 1), value(k + 1)]));
    const equations = byCell((j) => `${u(j - 1)} - 2*${u(j)} + ${u(j + 1)}`);
    const model = defineModel({ name: 'front', parameters: {}, variables: byCell(() => 0), equations });
    const { values, statistics } = simulate(model, { time: 5000, dt: 5000 });
    for (const j of [1, 100, n]) {
      let exact = 1 - j / (n + 1);
      for (let k = 1; k <= n; k++) {
        const half = (k * Math.PI) / (2 * (n + 1));
        exact -= (Math.exp(-20000 * Math.sin(half) ** 2) * Math.sin(2 * j * half)) / ((n + 1) * Math.tan(half));
      }
      expect(values[u(j)][1] / exact).toBeCloseTo(1, 7);
    }
    expect(statistics.steps).toBeLessThan(2200);
  });

  test('a fast variable is right between long steps', () => {
    const { t, values } = simulate(small({ x: '-1e8*(x - cos(t)) - sin(t)' }, { x: 1 }), { time: 10, dt: 0.01 });
    expect(Math.max(...t.map((time, i) => Math.abs(values.x[i] - Math.cos(time))))).toBeLessThan(1e-7);
  });
});

describe('stimuli', () => {
  test.each([
    ['heav(t - 50)*heav(51 - t)', 1],
    ['1e6*heav(t - 5000)*heav(5000.000001 - t)', 1],
    ['heav(0.01 - mod(t, 1000))', 0.1],
    ['heav(0.25 - (t - 777)^2)', 1],
    ['exp(-((t - 4321)/0.01)^2)', 0.01 * Math.sqrt(Math.PI)],
    ['tanh(100*(t - 300)) - tanh(100*(t - 300.5))', 1],
    ['max(0, 1 - abs(t - 90))', 1],
  ])('%s is not stepped over', (x, area) => {
    expect(last(simulate(small({ x }), { time: 1e4 }).values.x) / area).toBeCloseTo(1, 5);
  });

  test('a switch in the state is passed', () => {
    const { values, end } = simulate(small({ x: '1', y: 'heav(x - 5)' }), { time: 7 });
    expect(end.reason).toBe('time');
    expect(last(values.y)).toBeCloseTo(2, 7);
  });
});

describe('events', () => {
  test('integrate and fire', () => {
    const model = withEvents(small({ x: '2 - x' }), [{ when: 'x - 1', set: { x: '0' } }]);
    const { events, values } = simulate(model, { time: 10 });
    expect(events.map(({ t }) => t)).toEqual(
      Array.from({ length: 14 }, (_, k) => expect.closeTo((k + 1) * Math.LN2, 6)),
    );
    expect(Math.max(...values.x)).toBeCloseTo(1, 12);
  });

  test('assignments run in order, may set parameters, and may set the start', () => {
    const model = withEvents(small({ x: 'p', y: '0' }), [
      { when: '1 - t', direction: -1, set: { p: '3', y: 'y + p' } },
      { when: 't', direction: 0, set: { y: '10' } },
    ]);
    expect(simulate(model, { time: 2, dt: 2 }).values).toEqual({ x: [0, expect.closeTo(3, 12)], y: [10, 13] });
  });

  test('a trigger that jumps fires each time', () => {
    const model = withEvents(small({ x: '0' }), [{ when: 'heav(mod(t, 10) - 9.99) - 0.5', set: { x: 'x + 1' } }]);
    expect(last(simulate(model, { time: 1001 }).values.x)).toBe(100);
  });
});

describe('ends', () => {
  test('a blow-up keeps what came before', () => {
    const { t, values, end } = simulate(small({ x: 'x^2' }, { x: 1 }), { time: 2, dt: 0.25 });
    expect(end).toEqual({ reason: 'unbounded', message: expect.stringContaining('t = 1') });
    expect(values.x[t.indexOf(0.75)]).toBeCloseTo(4, 6);
  });

  test('leaving the domain is a failure, and chatter meets the limit', () => {
    expect(simulate(small({ x: '-1', y: 'sqrt(x)' }, { x: 1 }), { time: 2 }).end.reason).toBe('failed');
    expect(simulate(small({ x: '-sign(x)' }, { x: 1 }), { time: 2, maxSteps: 2000 }).end.reason).toBe('step-limit');
  });

  test('outputs are recorded, and a plain function runs', () => {
    const model = defineModel({ ...small({ x: '1' }), aux: { root: 'sqrt(x - 0.75)', x: '2*t' } });
    expect(simulate(model, { time: 1, dt: 1 }).values).toMatchObject({
      root: [null, expect.closeTo(0.5, 12)],
      'x.aux': [0, 2],
    });
    const stiff = defineModel({
      name: 'f',
      parameters: { k: 1e6 },
      variables: { x: 1, y: 1 },
      rhs: ({ x, y }, { k }) => ({ x: -x, y: k * (x - y) }),
    });
    expect(last(simulate(stiff, { time: 3 }).values.x)).toBeCloseTo(Math.exp(-3), 8);
  });

  test.each([
    [{ time: 0 }, 'other than 0'],
    [{ dt: 1e-9 }, 'larger dt'],
    [{ tme: 1 }, 'Did you mean "time"'],
  ])('%j is refused', (options, message) => {
    expect(() => simulate(small({ x: '1' }), options)).toThrow(message);
  });
});

test.each([1, 1e6])('what a function throws on the way is quoted, with a rate of %d', (rate) => {
  const rhs = ({ x, y }) => {
    if (x > 2) throw new Error('x is off the table');
    return { x: 1 + y, y: rate * (x - y) };
  };
  const { end, values } = simulate({ name: 'table', parameters: {}, variables: { x: 0, y: 0 }, rhs }, { time: 5 });
  expect(end).toEqual({ reason: 'failed', message: expect.stringContaining('x is off the table') });
  expect(last(values.x)).toBeCloseTo(2, 3);
});
