import { buildSystem, defineModel, InputError } from '@bautin/equations';
import { sweepsCostBeside } from '@bautin/orbits';
import { readResult } from '@bautin/results';
import { describe, expect, test } from 'vitest';
import { curves } from '../../curves.ts';
import { diagram } from '../../diagram.ts';
import { sensitivity } from '../../sensitivity/sensitivity.ts';
import { solution } from '../../solutions/solution.ts';
import { expectPoints, kindsAndReasons, of, run } from '../../test-diagrams.ts';

const TURN = 2 * Math.PI;

const modelOf = (equations, variables, angles, parameters = { p: 0.2 }) =>
  defineModel({ name: 'test', parameters, variables, equations, angles });

const adler = modelOf({ x: 'p - sin(x)' }, { x: 0 }, { x: TURN });
const periodOfAdler = (p) => TURN / Math.sqrt(p * p - 1);

describe("Adler's equation", () => {
  test.each([
    [TURN, 0],
    [1, 0],
    [360, 1e5],
  ])('with the period %d, from %d, has one loop of equilibria and two rotations', (period, x) => {
    const model = modelOf({ x: `${period / TURN}*(p - sin(${TURN / period}*x))` }, { x }, { x: period });
    const result = run(model, [-2, 2]);
    expectPoints(result, [
      ['LP', -1],
      ['LP', 1],
      ['SNIC', -1],
      ['SNIC', 1],
    ]);
    expect(kindsAndReasons(result)).toEqual(['equilibrium: closed closed', 'cycle: range SNIC', 'cycle: SNIC range']);
    expect(result.warnings).toEqual([]);
    for (const { parameters, period: time, winding, orbit } of result.branches
      .slice(1)
      .flatMap(({ points }) => points)) {
      expect(winding).toEqual({ x: Math.sign(parameters.p) });
      expect(orbit.values.x.at(-1) - orbit.values.x[0]).toBeCloseTo(winding.x * period, 8);
      expect(Math.hypot(1, TURN / time)).toBeCloseTo(Math.abs(parameters.p), 6);
    }
  });

  test('as a plain function too', () => {
    const { equations: _, ...rest } = adler;
    const result = run({ ...rest, rhs: ({ x }, { p }) => ({ x: p - Math.sin(x) }) }, [0, 2], { at: [1.5] });
    expect(of(result, 'SNIC')).toHaveLength(1);
    expect(of(result, 'UZ')[0].period).toBeCloseTo(periodOfAdler(1.5), 6);
  });

  test('a search and a verification find nothing a turn away', () => {
    const { search, verification } = run(adler, [-2, 2], { search: true, verify: true });
    expect([search.branches, verification.disagreements, verification.undecided]).toEqual([[], [], 0]);
  });

  const saved = readResult(JSON.stringify(run(adler, [0, 2], { at: [1.5] })));
  const [{ id, branch, mean }] = of(saved, 'UZ');

  test('a rotation lingers where it is slowest', () => {
    expect(mean.x).toBeCloseTo(Math.PI / 2, 6);
  });

  test('a saved rotation runs through its principal turn, with the response 1/f', () => {
    for (const point of [id, { branch, index: saved.branches[branch - 1].points.length - 2 }]) {
      const { values, response, winding, parameters } = solution(saved, point, { response: true });
      expect(winding).toEqual({ x: 1 });
      expect(values.x[0]).toBeCloseTo(-Math.PI, 9);
      expect(values.x.at(-1)).toBeCloseTo(Math.PI, 9);
      for (const [k, x] of values.x.entries()) expect(response.x[k] * (parameters.p - Math.sin(x))).toBeCloseTo(1, 5);
    }
  });

  test('its period has the derivative of the closed form', () => {
    expect(sensitivity(saved, id).sensitivity.p).toBeCloseTo((-TURN * 1.5) / 1.25 ** 1.5, 5);
  });

  test('from a rotation alone, the equilibria at its end are found, once', () => {
    const result = diagram(saved, { point: id, param: { p: [0, 2] }, follow: [] });
    expect(kindsAndReasons(result)).toEqual(['cycle: SNIC range', 'equilibrium: range range']);
  });

  test('but not those of a fold on the edge of the range', () => {
    const model = modelOf({ x: '1 - cos(x) + (1 + cos(x))*p' }, { x: 0 }, { x: TURN });
    expect(kindsAndReasons(run(model, [0, 1]))).toEqual(['cycle: SNIC range']);
  });
});

test('two phases lock in a stable and an unstable rotation, which differ only in their lag', () => {
  const pair = modelOf(
    { x: '1 + p*sin(y - x)', y: '1.5 + p*sin(x - y)' },
    { x: 0, y: 1 },
    { x: TURN, y: TURN },
    { p: 1 },
  );
  const result = run(pair, [0.1, 2], { at: [0.5] });
  expectPoints(result, [
    ['LPC', 0.25],
    ['UZ', 0.5],
    ['UZ', 0.5],
  ]);
  for (const { branch, index, stable } of of(result, 'UZ')) {
    const { period, orbit, multipliers } = result.branches[branch - 1].points[index];
    const lag = orbit.values.y[0] - orbit.values.x[0];
    expect(period).toBeCloseTo(TURN / 1.25, 8);
    expect(Math.sin(lag)).toBeCloseTo(0.5, 7);
    expect(multipliers[0].logModulus).toBeCloseTo(-period * Math.cos(lag), 5);
    expect(stable).toBe(Math.cos(lag) > 0);
  }
});

// In a frame that turns by x/2, (u, v) has the rates p and −1: a Möbius band, whose multiplier is −exp(p·T).
const band = {
  x: '1',
  u: '(p - 1)/2*u + (p + 1)/2*(cos(x)*u + sin(x)*v) - v/2 - (u^2 + v^2)*u',
  v: '(p - 1)/2*v + (p + 1)/2*(sin(x)*u - cos(x)*v) + u/2 - (u^2 + v^2)*v',
};

test('a rotation doubles into one of two turns, of radius √p', () => {
  const result = run(modelOf(band, { x: 0, u: 0.1, v: 0 }, { x: TURN }, { p: -0.2 }), [-0.5, 0.5], {
    at: [0.25],
  });
  expectPoints(result, [
    ['PD', 0],
    ['UZ', 0.25],
    ['UZ', 0.25],
  ]);
  const doubled = of(result, 'UZ').find(({ stable }) => stable);
  expect(doubled.winding).toEqual({ x: 2 });
  expect(doubled.period).toBeCloseTo(2 * TURN, 8);
  expect(doubled.max.u).toBeCloseTo(0.5, 6);
});

test('rotations of two turns end at that doubling, and lead to those of one', () => {
  const model = modelOf(band, { x: 0, u: 0.5, v: 0 }, { x: TURN }, { p: 0.25 });
  const result = run(model, [-0.5, 0.5], { fromCycle: true });
  expectPoints(result, [['PD', 0]]);
  expect(result.branches.map(({ points }) => points[1].winding.x)).toEqual([2, 1]);
});

test('the loops of a pendulum with little damping lie at the torque 4a/π (Melnikov)', () => {
  const pendulum = modelOf({ x: 'v', v: 'p - sin(x) - a*v' }, { x: 0, v: 0 }, { x: TURN }, { p: 0, a: 0.1 });
  const { branches } = curves(pendulum, { param: { p: [0, 1.5], a: [0.02, 0.2] }, follow: ['HOM'] });
  expect(branches.map(({ ends }) => ends.map(({ reason }) => reason))).toEqual([['range', 'range']]);
  for (const { parameters, winding } of branches[0].points) {
    expect(winding).toEqual({ x: 1 });
    expect(Math.abs((Math.PI * parameters.p) / (4 * parameters.a) - 1)).toBeLessThan(parameters.a ** 2 / 2);
  }
});

test('a curve of folds closes after a turn of its state', () => {
  const model = modelOf({ x: 'p*cos(x) + q*sin(x) - 1' }, { x: 0 }, { x: TURN }, { p: 1.5, q: 0 });
  const result = curves(model, { param: { p: [-2, 2], q: [-2, 2] }, follow: ['LP'] });
  expect(kindsAndReasons(result)).toEqual(['LP: closed closed']);
  expect(of(result, 'TP')).toHaveLength(4);
});

test('a conservation law leaves the angle independent', () => {
  const result = run(modelOf({ q: 'p - sin(x)', x: 'p - sin(x)' }, { q: 0, x: 1 }, { x: TURN }), [0, 2]);
  expectPoints(result, [
    ['LP', 1],
    ['SNIC', 1],
  ]);
});

test('a long chain of phases rotates in step, by the banded solver', () => {
  const names = Array.from({ length: 110 }, (_, k) => `x${k}`);
  const pull = (k, other) => (names[other] ? ` + 50*sin(x${other} - x${k})` : '');
  const each = (value) => Object.fromEntries(names.map((name, k) => [name, value(k)]));
  const rate = (k) => `p - sin(x${k})${pull(k, k - 1)}${pull(k, k + 1)}`;
  const chain = modelOf(
    each(rate),
    each(() => 0),
    each(() => TURN),
    { p: 1.5 },
  );
  expect(sweepsCostBeside(buildSystem(chain, ['p']), 2)).toBeDefined();
  const [point] = of(run(chain, [1.5, 1.6], { fromCycle: true, follow: [], at: [1.55] }), 'UZ');
  expect(point.winding).toEqual(each(() => 1));
  expect(point.period).toBeCloseTo(periodOfAdler(1.55), 5);
});

test('a wrong period is refused, and an undeclared angle is named', () => {
  expect(() => run({ ...adler, angles: { x: 6.28 } })).toThrow(InputError);
  expect(run({ ...adler, angles: {} }, [0, 0.5]).warnings).toEqual([expect.stringMatching(/give --angle x\.$/)]);
});
