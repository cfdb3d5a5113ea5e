import { readResult } from '@bautin/results';
import { describe, expect, test } from 'vitest';
import { curves } from '../../curves.ts';
import { diagram } from '../../diagram.ts';
import { of } from '../../test-diagrams.ts';

const map = (equations, variables, parameters, more = {}) => ({
  name: 'test',
  discrete: true,
  equations,
  variables,
  parameters,
  ...more,
});
const outline = ({ branches }) =>
  branches.map(({ kind, points, ends }) => `${kind} ${points[0].period}: ${ends.map(({ reason }) => reason).sort()}`);
const listed = ({ special }) => special.filter(({ type }) => type !== 'TP');

/** The estimate of the error holds, and is small. */
function expectAt({ parameters, error }, exact, most = 1e-9) {
  for (const [name, value] of Object.entries(exact)) {
    expect(Math.abs(parameters[name] - value)).toBeLessThanOrEqual(error[name] + 1e-15);
    expect(error[name]).toBeLessThan(most);
  }
}

describe('the Hénon map', () => {
  const henon = map({ x: 'a - x^2 + b*y', y: 'x' }, { x: 0.2, y: 0.2 }, { a: 0.2, b: 0.3 });
  const options = { param: { a: [-1.5, 5], b: [-1.1, 0.9] }, maxDoublings: 1 };
  const result = curves(henon, options);

  test('has its curves in closed form, each once', () => {
    expect(outline(result)).toEqual(['LP 1: range,range', 'PD 1: range,range', 'PD 2: range,range']);
    const forms = [(b) => -((1 - b) ** 2) / 4, (b) => 0.75 * (1 - b) ** 2, (b) => (5 * b * b - 6 * b + 5) / 4];
    result.branches.forEach(({ points }, k) => {
      for (const { parameters } of points) expect(parameters.a).toBeCloseTo(forms[k](parameters.b), 10);
    });
  });

  test('has double multipliers where it keeps area, and no GPD at the poles there', () => {
    expect(listed(result).map(({ type }) => type)).toEqual(['R1', 'R2', 'R2']);
    for (const [k, a] of [-1, 3, 4].entries()) expectAt(listed(result)[k], { a, b: -1 });
    expect(listed(result).filter(({ criticality }) => criticality)).toEqual([]);
    for (const { parameters, criticality } of result.branches[1].points)
      if (Math.abs(parameters.b + 1) > 1e-6)
        expect(criticality).toBe(parameters.b > -1 ? 'supercritical' : 'subcritical');
  });

  test('goes on from a saved point, and keeps saved curves', () => {
    const saved = readResult(JSON.stringify(diagram(henon, { param: { a: [-1.5, 5] }, maxDoublings: 1 })));
    const { id } = of(saved, 'PD').find(({ period }) => period === 2);
    const alone = curves(saved, { ...options, point: id });
    expect(outline(alone)).toEqual(['PD 2: range,range']);
    const wider = curves(readResult(JSON.stringify(alone)), {
      param: { a: [-1.5, 5], b: [-1.2, 0.9] },
      maxDoublings: 0,
    });
    expect(outline(wider).sort()).toEqual(outline(result));
    expect(() => curves(saved, { ...options, point: { branch: 1, index: 1 } })).toThrow('is no bifurcation');
  });

  test('is the same as a plain function', () => {
    const rhs = ({ x, y }, { a, b }) => ({ x: a - x * x + b * y, y: x });
    const plain = curves({ ...henon, equations: undefined, rhs }, options);
    expect(outline(plain)).toEqual(outline(result));
    for (const [k, a] of [-1, 3, 4].entries()) expectAt(listed(plain)[k], { a, b: -1 }, 1e-4);
  });

  test.each([
    [{ follow: ['HB'] }, 'no curves of type HB'],
    [{ isoPeriod: [3] }, 'no curves of fixed period'],
    [{ neutralSaddles: true }, 'no BT or ZH'],
  ])('refuses %j', (more, message) => {
    expect(() => curves(henon, { ...options, ...more })).toThrow(message);
  });
});

describe('ends', () => {
  test.each([[['LP', 'PD']], [['LP']]])('folds of doubled orbits end at a GPD, listed once, following %j', (follow) => {
    const cubic = map({ x: 'a + b*x - x^3' }, { x: 0.1 }, { a: 0, b: -0.6 });
    const result = curves(cubic, { param: { a: [0, 1], b: [-0.9, 0] }, follow });
    expect(outline(result).at(-1)).toBe('LP 2: doubling,range');
    expect(listed(result)).toMatchObject([{ type: 'GPD', period: 1, state: { x: expect.closeTo(1 / 3, 9) } }]);
    expectAt(listed(result)[0], { a: 16 / 27, b: -2 / 3 });
    expect(result.branches.at(-1).ends.map(({ special }) => special)).toContain(listed(result)[0].id);
    expect(result.warnings).toEqual([]);
    expect(outline(curves(result, { point: listed(result)[0].id }))).toEqual(['PD 1: range,range']);
  });

  test('torus points of doubled orbits end at the R2 of the fixed point', () => {
    const model = map({ x: '-x + y', y: 'a*x + (b - 1)*y - x^3 + 3*x^2*y' }, { x: 0.01, y: 0 }, { a: -0.1, b: -0.05 });
    const result = curves(model, { param: { a: [-0.2, 0.2], b: [-0.3, 0.3] }, follow: ['NS'] });
    expect(outline(result)).toEqual(['NS 2: doubling,range']);
    expect(listed(result)).toMatchObject([{ type: 'R2', period: 1 }]);
    expectAt(listed(result)[0], { a: 0, b: 0 });
  });

  test('they also end where the fixed point has the multipliers 1 and −1', () => {
    const model = map({ x: 'a + (1 + b)*x + x^2 + y^2', y: '-y + x*y' }, { x: -0.2, y: 0 }, { a: -0.02, b: -0.05 });
    const result = curves(model, { param: { a: [-0.1, 0.1], b: [-0.1, 0.1] }, follow: ['NS'] });
    expect(outline(result)).toEqual(['NS 2: doubling,range']);
    const { message } = result.branches[0].ends.find(({ reason }) => reason === 'doubling');
    expect(message).toContain('at a = 0, b = 0, where an orbit of period 1 has the multipliers 1 and -1');
    expect(listed(result)).toEqual([]);
  });

  test('a tongue ends at its tip on the torus curve', () => {
    // The torus curve is a = 2, with 2·cos θ = 1 + b.
    const model = map({ x: 'y + b*x', y: 'a*y*(1 - x)' }, { x: 0.5, y: 0.3 }, { a: 2.2, b: 0 });
    const result = curves(model, { param: { a: [1.5, 3], b: [-0.2, 0.5] }, period: 7 });
    expect(outline(result)).toEqual(['LP 7: range,repetition', 'LP 7: range,repetition']);
    const b = 2 * Math.cos((2 * Math.PI) / 7) - 1;
    for (const { points, ends } of result.branches) {
      const side = ends.findIndex(({ reason }) => reason === 'repetition');
      expect(points.at(-side).parameters).toEqual({ a: expect.closeTo(2, 3), b: expect.closeTo(b, 3) });
      expect(ends[side].message).toContain(
        `a = 2, b = ${Number(b.toPrecision(7))}, where an orbit of period 1 turns by 1/7`,
      );
    }
    expect([listed(result), result.warnings]).toEqual([[], []]);
  });
});

describe("the circle map's tongues", () => {
  const circle = (omega, k) =>
    map({ x: 'x + omega - k*sin(2*pi*x)/(2*pi)' }, { x: 0.02 }, { omega, k }, { angles: { x: 1 } });

  test.each([
    [0, 1, 0.01],
    [1, 2, 0.5],
    [2, 5, 0.406],
    [5, 13, 0.3944],
  ])('that of %i/%i goes down to its tip', (turns, period, omega) => {
    const param = { omega: [omega - 0.2, omega + 0.2], k: [0, 1] };
    const result = curves(circle(omega, period > 5 ? 0.95 : 0.8), { param, period, follow: ['LP'] });
    expect(outline(result)).toEqual(Array(2).fill(`LP ${period}: range,range`));
    for (const { points } of result.branches) {
      expect(points[0].parameters).toEqual({ omega: expect.closeTo(turns / period, 10), k: expect.closeTo(0, 10) });
      expect(points[0].winding).toEqual({ x: turns });
    }
    expect([listed(result), result.warnings]).toEqual([[], []]);
  });

  test('so does that of a plain function', () => {
    const rhs = ({ x }, { omega, k }) => ({ x: x + omega - (k * Math.sin(2 * Math.PI * x)) / (2 * Math.PI) });
    const plain = { ...circle(0.406, 0.8), equations: undefined, rhs };
    const result = curves(plain, { param: { omega: [0.3, 0.5], k: [0, 1] }, period: 5 });
    expect([outline(result), listed(result)]).toEqual([Array(2).fill('LP 5: range,range'), []]);
  });

  test('the edges are the extremes of omega over the phase, on both sides of the tip', () => {
    const omegaAt = (start, k) => {
      let [low, high] = [0.3, 0.5];
      while (high - low > 2e-16) {
        let x = start;
        for (let step = 0; step < 5; step++) x += (low + high) / 2 - (k * Math.sin(2 * Math.PI * x)) / (2 * Math.PI);
        [low, high] = x - start > 2 ? [low, (low + high) / 2] : [(low + high) / 2, high];
      }
      return low;
    };
    const at = [-0.5, 0.03, 0.1];
    const result = curves(circle(0.406, 0.8), { param: { omega: [0.3, 0.5], k: [-1, 1] }, period: 5, at });
    expect(listed(result).map(({ type }) => type)).toEqual(Array(6).fill('UZ'));
    for (const k of at) {
      const sampled = Array.from({ length: 4001 }, (_, j) => omegaAt(j / 4001, k));
      const [low, high] = [Math.min(...sampled), Math.max(...sampled)];
      const found = listed(result).filter(({ parameters }) => parameters.k === k);
      found.sort((p, q) => p.parameters.omega - q.parameters.omega);
      for (const [side, edge] of [low, high].entries()) {
        const { parameters, error } = found[side];
        // The samples miss an extreme by up to (5π/4001)²/4 of the width.
        expect(Math.abs(parameters.omega - edge)).toBeLessThan(error.omega + 1e-5 * (high - low));
        expect(error.omega).toBeLessThan(1e-2 * (high - low));
      }
    }
  });
});

test('the folds of a symmetric map have no cusp where they meet its pitchforks', () => {
  const model = map({ x: 'x + 0.2*x*(a + b*x^2 - x^4)' }, { x: 0.95 }, { a: -0.1, b: 1 });
  const result = curves(model, { param: { a: [-0.5, 0.5], b: [-1, 1.2] } });
  expect(outline(result).sort()).toEqual(['BP 1: range,range', 'LP 1: DBP,range', 'LP 1: DBP,range']);
  expect(listed(result).map(({ type }) => type)).toEqual(['DBP']);
  expectAt(listed(result)[0], { a: 0, b: 0 });
});

test('nor where they touch its transcritical points', () => {
  const model = map({ x: 'x + 0.2*x*(a + b*x - x^2)' }, { x: 0.9 }, { a: -0.1, b: 1 });
  const result = curves(model, { param: { a: [-0.5, 0.5], b: [-1, 1.2] } });
  expect(outline(result).sort()).toEqual(['BP 1: range,range', 'LP 1: range,range']);
  expect(listed(result).map(({ type }) => type)).toEqual(['DBP']);
  expectAt(listed(result)[0], { a: 0, b: 0 });
});

test("a map near the identity has its flow's Bogdanov-Takens point as an R1", () => {
  const euler = map({ x: 'x + 1e-5*y', y: 'y + 1e-5*(a + b*y - x^2 - x*y)' }, { x: 0.7, y: 0 }, { a: 0.5, b: 0.5 });
  const result = curves(euler, { param: { a: [-1, 2], b: [-1, 1] } });
  expect(outline(result).sort()).toEqual(['LP 1: range,range', 'NS 1: range,resonance']);
  expect(listed(result)).toMatchObject([{ type: 'R1' }]);
  expectAt(listed(result)[0], { a: 0, b: 0 }, 1e-8);
});

test('a closed curve of doubled orbits is followed once round', () => {
  const model = map({ x: '1.5 - a^2 - b^2 - x^2' }, { x: 0.1 }, { a: 0.9, b: 0.1 });
  const result = curves(model, { param: { a: [-1, 1], b: [-1, 1] }, maxDoublings: 1, at: [0.3] });
  expect(outline(result).sort()).toEqual(['PD 1: closed,closed', 'PD 2: closed,closed']);
  expect(of(result, 'UZ')).toHaveLength(4);
  expect(of(result, 'TP')).toHaveLength(8);
});
