import { buildSystem, defineModel } from '@bautin/equations';
import { onLine, polar, small } from '@bautin/equations/test-models';
import { describe, expect, test } from 'vitest';
import { simulate } from '../trajectories/simulate.ts';
import { settle } from './settle.ts';

const TURN = 2 * Math.PI;
const near = (value, digits = 3) => expect.closeTo(value, digits);

function settled(model, settings = {}) {
  const system = buildSystem(model, ['p']);
  return settle(system, system.start, [[0, 1]], { maxWork: 3e8, ...settings });
}
const from = (equations, init, settings) => settled(small(equations, init), settings);
const rossler = (c) => small({ x: '-y - z', y: 'x + 0.2*y', z: `0.2 + z*(x - ${c})` }, { x: 1, y: 1, z: 1 });

describe('rest', () => {
  test('a node at 0 is found exactly', () => {
    const { kind, isolated, max } = from({ x: '-x + y^2', y: '-3*y' }, { x: 1, y: 2 });
    expect([kind, isolated, ...max.map(Math.abs)]).toEqual(['equilibrium', true, 0, 0]);
  });

  test.each([0, 5])('a focus at x = %i that takes a million turns to decay is no cycle', (centre) => {
    const { kind, max, work } = from({ x: `1e-6*(${centre} - x) - y`, y: `x - ${centre} - 1e-6*y` }, { x: centre + 1 });
    expect([kind, ...max]).toEqual(['equilibrium', near(centre, 9), near(0, 9)]);
    expect(work).toBeLessThan(5e7);
  });

  test('an epidemic ends at its final size, which is not isolated', () => {
    const { kind, isolated, z } = from({ s: '-2*s*i', i: '2*s*i - i' }, { s: 0.99, i: 0.01 });
    expect([kind, isolated, z[0] - Math.log(z[0] / 0.99) / 2]).toEqual(['equilibrium', false, near(1)]);
  });

  test('a start on an unstable equilibrium, or on an invariant line, leaves it', () => {
    expect(from(polar('1 - s'), {}).period).toBeCloseTo(TURN, 3);
    const { max } = from({ x: '1 - x', y: 'y*(2*x - y)' }, { x: 3 });
    expect([...max]).toEqual([near(1, 9), near(2, 9)]);
  });
});

describe('cycles', () => {
  test('the period, the extent and the turn of a circle', () => {
    const { kind, period, min, max, turn } = from(polar('4 - s', '3'), { x: 0.1 });
    expect([kind, period, min[0], max[1]]).toEqual(['cycle', near(TURN / 3, 4), near(-2, 2), near(2, 2)]);
    expect([turn.times[0], turn.times.at(-1)]).toEqual([0, period]);
    for (const [x, y] of turn.states) expect(Math.hypot(x, y)).toBeCloseTo(2, 3);
  });

  // A mode (u, v) along the axis that makes half a turn with each of the circle's, so its multiplier is −exp(2π·growth).
  test.each([
    [-0.002, 1],
    [0.002, 2],
    [0.3, 2],
  ])('beside a doubling, at growth %f, the least period is %i turns', (growth, turns) => {
    const rate = `(${growth} - 1 - u^2 - v^2)`;
    const twisted = { u: `${rate}*u + x*u + y*v - v/2`, v: `${rate}*v + y*u - x*v + u/2` };
    expect(from({ ...polar('1 - s'), ...twisted }, { x: 1, u: 0.5 }).period / TURN).toBeCloseTo(turns, 3);
  });

  // Its multiplier is about −0.9, since the next doubling is at 0.374758.
  test('a cycle of two passes is not taken for its double', () => {
    const model = small({ x: '-y - z', y: 'x + 0.37337*y', z: '2 + z*(x - 4)' }, { x: 0.05, y: -0.5, z: 0.5 });
    expect(settled(model).period).toBeCloseTo(12.41, 1);
  });

  test('a variable a million times slower than the cycle is not waited for', () => {
    const { period, max, work } = from({ ...polar('1 - s', 'w'), w: '1e-6*(1.5 + x^2 - w)' }, { x: 1, w: 1 });
    expect([period, max[2]]).toEqual([near(TURN / 2, 2), near(2, 2)]);
    expect(work).toBeLessThan(2e7);
  });

  test('the period of a burster is that of its bursts', () => {
    const equations = { x: 'y - x^3 + 3*x^2 - z + 2', y: '1 - 5*x^2 - y', z: '0.001*(4*(x + 1.6) - z)' };
    const model = small(equations, { x: -1, z: 2 });
    const { t, values } = simulate(model, { time: 5000, transient: 3000, dt: 0.05 });
    const onsets = t.filter((_, k) => values.x[k - 1] < -1.5 && values.x[k] >= -1.5);
    expect(settled(model).period / (onsets.at(-1) - onsets.at(-2))).toBeCloseTo(1, 3);
  });

  test('a conservative system keeps the orbit of its start', () => {
    const { period, max } = from({ x: 'y', y: '-sin(x)' }, { x: Math.PI / 2 });
    // 4·K(1/√2)
    expect([period, max[0]]).toEqual([near(7.4163), near(Math.PI / 2, 2)]);
  });

  test('a rotation is a cycle, in radians or in turns, and so are locked phases', () => {
    expect(from({ x: '2 - sin(x)' }).period).toBeCloseTo(TURN / Math.sqrt(3), 3);
    expect(from({ x: '-2 - sin(2*pi*x)' }, { x: 0.1 }).period).toBeCloseTo(1 / Math.sqrt(3), 3);
    expect(from({ a: '1 + sin(b - a)', b: '2 + sin(a - b)' }).period).toBeCloseTo(TURN / 1.5, 3);
  });

  test('a plain function', () => {
    const rhs = ({ x, y }) => ({ x: y, y: (1 - x * x) * y - x });
    const model = defineModel({ name: 'plain', parameters: { p: 0 }, variables: { x: 1, y: 0 }, rhs });
    expect(settled(model).period).toBeCloseTo(6.66329, 3);
  });

  test.each([1e-9, 1e9])('units do not matter: a factor of %f', (k) => {
    const { period, max } = from({ x: `y*${k * k}`, y: `${k}*(1 - (x/${k})^2)*y - x` }, { x: k });
    expect([period * k, max[0] / k]).toEqual([near(6.66329), near(2.0086, 2)]);
  });
});

describe('other motion', () => {
  test.each([
    ['chaos', rossler(5.7)],
    ['a torus', small({ ...polar('1 - s'), u: 'v', v: '(1 - u^2)*v - 2*u' }, { x: 1, u: 1 })],
    ['phases that slip', small({ a: '1 + 0.1*sin(b - a)', b: '1.5 + 0.1*sin(a - b)' })],
  ])('%s: irregular, long before the allowance is spent', (_, model) => {
    const { kind, work } = settled(model);
    expect(kind).toBe('irregular');
    expect(work).toBeLessThan(5e7);
  });

  test('a cycle that grazes its section many times is not taken for a chance return', () => {
    const circle = { x: 'x*(1 - x^2 - y^2) - y', y: 'y*(1 - x^2 - y^2) + x' };
    for (const swings of [60, 80, 100, 120, 150]) {
      const found = from({ ...circle, z: `cos(${swings}*atan2(y, x)) - z` }, { x: 1 });
      expect(found).toMatchObject({ kind: 'cycle', period: near(TURN) });
      expect(found.work).toBeLessThan(3e7);
    }
  });

  // The run itself takes about 5e6. Repeating each return's whole turn would double that.
  test('chaos spends little on its chance returns', () => {
    const lorenz = small({ x: '10*(y - x)', y: '28*x - y - x*z', z: 'x*y - 8*z/3' }, { x: 1 });
    const runs = [1, 2, 3, 4, 5, 6].map((k) => settled(lorenz, { nudge: k * 1e-5 }));
    expect(new Set(runs.map(({ kind }) => kind))).toEqual(new Set(['irregular']));
    expect(runs.reduce((sum, { work }) => sum + work, 0) / runs.length).toBeLessThan(7e6);
  });

  test('two frequencies that slowly die away are not irregular', () => {
    const { kind } = from({ ...polar('-0.002'), u: '1.618*v - 0.002*u', v: '-1.618*u - 0.002*v' }, { x: 1, u: 1 });
    expect(kind).toBe('equilibrium');
  });

  test.each(['x^2', 'exp(x)', 'x', '1'])("x' = %s is unbounded", (rate) => {
    expect(from({ x: rate }, { x: 1 }).kind).toBe('unbounded');
  });

  test('a solution that ends at a pole is not', () => {
    expect(from({ x: '1/sqrt(2 - x)' }, { x: 1 }).kind).toBe('unsettled');
  });
});

describe('large models', () => {
  test('a stiff field comes to rest', () => {
    const { kind, max } = settled(onLine(601, { u: { rate: '8', start: 0, diffusion: '1', edge: '0' } }));
    expect([kind, max[300]]).toEqual(['equilibrium', near(1, 8)]);
  });

  test('a ring of cells with a slow variable finds its cycle', () => {
    const { x, y } = polar('1 - s', 'w');
    const [start, diffusion] = [1, '0.05'];
    const fields = { x: { rate: x, start, diffusion }, y: { rate: y, start, diffusion } };
    const { period } = settled(onLine(20, { ...fields, w: { rate: '1e-5*(2 - w)', start, diffusion } }));
    expect(period).toBeCloseTo(TURN / 2, 2);
  });
});

describe('work', () => {
  test('the same input gives the same answer', () => {
    const system = buildSystem(rossler(5.7), ['p']);
    const run = () => settle(system, system.start, [[0, 1]], { maxWork: 3e8 });
    expect(run()).toEqual(run());
  });

  test('a cycle that is known to be stable takes one lap', () => {
    const run = (period) =>
      from(polar('1 - s'), { x: 1 }, { isKnown: (turn) => Math.abs(turn.period - period) < 0.01 });
    const [known, other] = [run(TURN), run(2 * TURN)];
    expect([known.period, other.period]).toEqual([near(TURN), near(TURN)]);
    expect(known.work).toBeLessThan(0.6 * other.work);
  });

  test('it stops at its allowance, or when asked', () => {
    const { kind, work } = settled(rossler(5.7), { maxWork: 1e6 });
    expect([kind, work / 1e6]).toEqual(['unsettled', near(1, 1)]);
    expect(settled(rossler(5.7), { shouldStop: () => true }).work).toBe(0);
  });

  test('no eigenvalues are computed beyond the allowance', () => {
    const { kind, work } = settled(onLine(90, { u: { rate: '1 - u', start: 1, diffusion: '1' } }), { maxWork: 2e6 });
    expect([kind, work / 2e6]).toEqual(['unsettled', near(1, 1)]);
  });
});
