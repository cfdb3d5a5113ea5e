import { defineModel } from '@bautin/equations';
import { describe, expect, it } from 'vitest';
import { curves } from '../curves.ts';
import { diagram } from '../diagram.ts';
import { of, run } from '../test-diagrams.ts';
import { onLine, polar, small } from '../test-models.ts';
import { sensitivity } from './sensitivity.ts';

/** Each derivative is within its stated error of the exact one, and that error is small. */
function expectExact(found, exact, largestError = 1e-8) {
  for (const [name, value] of Object.entries(exact)) {
    if (value === null) expect(found.sensitivity[name], name).toBeNull();
    else {
      expect(found.sensitivity[name], name).not.toBeNull();
      expect(Math.abs(found.sensitivity[name] - value), name).toBeLessThanOrEqual(found.error[name] + 1e-15);
      expect(found.error[name], name).toBeLessThan(largestError);
    }
  }
}

const at = (result, type, options = {}, k = 0) => sensitivity(result, of(result, type)[k].id, options);

describe('a point of equilibria', () => {
  it('LP: p = −a²/4c, with every other parameter, scaled', () => {
    const found = at(run(small({ x: 'p + a*x - c*x^2' }, { x: 1 }, { a: 1, c: 2 })), 'LP');
    expectExact(found, { a: -1 / 4, c: 1 / 16, q: 0 });
    expect(Object.keys(found.sensitivity)).toEqual(['q', 'a', 'c']);
    expect([found.of, found.scaled.a, found.scaled.c]).toEqual(['p', expect.closeTo(2, 10), expect.closeTo(-1, 10)]);
  });

  const brusselator = small({ x: 'a - (p + 1)*x + c*x^2*y', y: 'p*x - c*x^2*y' }, { x: 1, y: 1 }, { a: 1.5, c: 2 });

  it('HB and NF of the Brusselator: p = 1 + c·a² and (1 − a√c)²', () => {
    const result = run(brusselator, [0.5, 7], { follow: [], nodeFocus: true });
    expectExact(at(result, 'HB'), { a: 6, c: 2.25 });
    const root = 1.5 * Math.SQRT2 - 1;
    expectExact(at(result, 'NF'), { a: 2 * root * Math.SQRT2, c: (root * 1.5) / Math.SQRT2 });
  });

  it('UZ: a variable, with the continued parameter too', () => {
    const result = run(brusselator, [0.5, 7], { follow: [], at: [3] });
    expectExact(at(result, 'UZ'), { p: 0, a: 1, c: 0 });
    expectExact(at(result, 'UZ', { of: 'y' }), { p: 1 / 3, a: -2 / 3, c: -1 / 2 });
    expect(() => at(result, 'UZ', { of: 'period' })).toThrow('Unknown quantity');
  });

  it('BP: only with the parameters that keep it', () => {
    const model = small({ x: 'x*(p - a*y) - x^3 + q + e^2', y: 'c + p/2 - y + x^2' }, {}, { a: 1, c: 0.25, e: 0 });
    const found = at(run(model), 'BP');
    expectExact(found, { a: 1, c: 2, q: null, e: null });
    expect(found.warnings).toEqual([expect.stringMatching(/"q" or "e" breaks the symmetry/)]);
  });

  it('has no relative change if it lies at 0, and none at all if it is multiple', () => {
    expect(at(run(small({ x: 'p + q - x^2' }, { x: 1 }, { p: 1 })), 'LP').scaled).toEqual({ q: null });
    expect(() => at(run(small({ x: 'p*x - x^3', y: 'p*y - y^3' })), 'BP')).toThrow('multiplicity 2');
  });

  it('has the totals as parameters, and holds them when a law changes', () => {
    // b = total − g·a, so that p + total − g·a − a² = 0 folds at p = −total − g²/4.
    const model = small({ b: '-g*(p + b - a^2)', a: 'p + b - a^2', clock: 'a' }, { a: 1, b: 5 }, { g: 3 });
    const found = at(run(model, [-12, 0]), 'LP');
    expectExact(found, { total_b: -1, g: -1.5 });
    expect(found.warnings).toEqual([expect.stringContaining('"g" enters a conservation law')]);
  });

  it('has no derivative for a parameter that ends a conservation law', () => {
    const model = small({ a: 'b - k*a - q*a', b: 'k*a - b' }, { a: 1, b: 2 }, { k: 2 });
    const result = diagram(model, { param: { total_a: [1, 8] }, at: [6] });
    expectExact(at(result, 'UZ'), { total_a: 1 / 3, k: -2 / 3, q: null });
    expectExact(at(result, 'UZ', { of: 'b' }), { total_a: 2 / 3, k: 2 / 3 });
  });

  it('BP and HB of a long line of cells, in a band', () => {
    const cells = 150;
    const mode = 4 * (cells + 1) ** 2 * Math.sin(Math.PI / (2 * (cells + 1))) ** 2;
    const field = (rate) => ({ rate, start: 0, diffusion: 'a', edge: '0' });
    const real = onLine(cells, { u: field('p*u - u^3 + q') }, { a: 0.1 });
    expectExact(at(run(real, [0, 2], { follow: [] }), 'BP'), { a: mode, q: null }, 1e-5);
    const turning = onLine(cells, { u: field('p*u - v - u^3'), v: field('u') }, { a: 0.05 });
    expectExact(at(run(turning, [0, 1.5], { follow: [] }), 'HB'), { a: 2 * mode }, 1e-5);
  });

  it('can be in a frozen variable of a plain function', () => {
    const rhs = ({ x, z }, { a }) => ({ x: z + a * x - x * x, z: -z });
    const model = defineModel({ name: 'plain', parameters: { a: 3 }, variables: { x: 1, z: 1 }, rhs });
    expectExact(at(diagram(model, { param: { z: [-5, 5] } }), 'LP', { model }), { a: -1.5 }, 1e-3);
  });
});

describe('a point of cycles', () => {
  const result = run(small(polar('p + a*s - c*s^2', 'w + b*s'), {}, { a: 1, c: 1, w: 1, b: 2 }), [-1, 1], {
    at: [0.75],
  });

  it('UZ: the period 2π/(w + b·s)', () => {
    const [s, slope] = [1.5, (-2 * Math.PI) / 16];
    const found = at(result, 'UZ', {}, 1);
    expectExact(found, { w: slope, b: slope * s, p: slope, a: slope * s, c: -slope * s * s }, 1e-5);
    expect([found.of, found.value]).toEqual(['period', expect.closeTo(Math.PI / 2, 9)]);
  });

  it('LPC: p = −a²/4c', () => {
    expectExact(at(result, 'LPC'), { a: -0.5, c: 0.25, w: 0, b: 0 }, 1e-5);
  });

  const driver = polar('a - s', '1 + b*s');
  const driven = (u, v) =>
    run(small({ ...driver, u, v }, { x: 0.8 }, { a: 0.64, b: 2, c: 0.5, p: -1 }), [-1, 1], {
      fromCycle: true,
      follow: [],
    });

  it('PD: p = −c√a, for a plane that makes half a turn', () => {
    const half = '(1 + b*(x^2 + y^2))/2';
    const found = at(driven(`(p + c*x)*u + (c*y - ${half})*v`, `(c*y + ${half})*u + (p - c*x)*v`), 'PD');
    expectExact(found, { a: -0.5 / 1.6, c: -0.8, b: 0 }, 1e-5);
  });

  it('NS: p = c·a/2, the mean of c·x²', () => {
    const found = at(driven('(p - c*x^2)*u - (0.7 + y)*v', '(0.7 + y)*u + (p - c*x^2)*v'), 'NS');
    expectExact(found, { a: 0.25, c: 0.32, b: 0 }, 1e-5);
  });

  it('HOM: a loop that is a level of the energy', () => {
    // Cycles are the levels y²/2 − a·x²/2 + x³/3 = p − c², and the loop is the level 0.
    const model = small({ x: 'y', y: 'a*x - x^2 - y*(y^2/2 - a*x^2/2 + x^3/3 - p + c^2)' }, { x: 1 }, { a: 1, c: 0.5 });
    expectExact(at(run(model, [0, 0.5]), 'HOM'), { c: 1, a: 0 }, 1e-4);
  });

  it('HOM: a figure of eight, which lasts only with its symmetry', () => {
    const y = 'x - x^3 - y*(y^2/2 - x^2/2 + x^4/4 - p + c^2) + q*x*y';
    const eight = run(small({ x: 'y', y }, { x: 2 }, { c: 0.5, p: 0.4 }), [0.1, 0.5], { fromCycle: true, follow: [] });
    expectExact(at(eight, 'HOM'), { c: 1, q: null }, 1e-4);
  });

  it('SNIC: p = a·√c', () => {
    const model = small(polar('c - s', 'p - a*x'), { x: 1 }, { a: 2, c: 4, p: 5 });
    expectExact(at(run(model, [3, 6], { fromCycle: true }), 'SNIC'), { a: 2, c: 0.5 });
  });
});

describe('a point of curves', () => {
  const plane = (equations, options, parameters = {}, init = {}) =>
    curves(small(equations, init, parameters), { param: { p: [-3, 3], q: [-2, 3] }, ...options });
  const both = (result, type, exact, error = 1e-6) => {
    for (const [name, derivatives] of Object.entries(exact))
      expectExact(at(result, type, { of: name }), derivatives, error);
  };

  it('CP, and UZ on its folds', () => {
    // The cusp is at q = −a²/3, p = a³/27.
    const result = plane({ x: 'p + q*x + a*x^2 - x^3' }, { at: [0] }, { a: 1.5, q: 1 }, { x: 2 });
    both(result, 'CP', { p: { a: 0.25 }, q: { a: -1 } });
    const k = of(result, 'UZ').findIndex(({ state }) => state.x > 0.5);
    expectExact(at(result, 'UZ', {}, k), { q: -1, a: -1 });
    expectExact(at(result, 'UZ', { of: 'q' }, k), { p: -1, a: -1 });
  });

  it('TP: the extreme value', () => {
    const result = plane({ x: 'a*q - q^2 + p - x^2' }, {}, { a: 1, p: 1 }, { x: 1 });
    both(result, 'TP', { p: { a: -0.5, q: 0 } });
    expect(() => at(result, 'TP', { of: 'q' })).toThrow('Unknown quantity');
  });

  it('BT: x = a, q = −2a, p = a²', () => {
    const result = plane({ x: 'y', y: 'p + q*x + x^2 + (a - x)*y' }, { follow: ['LP'] }, { a: 0.5, p: -1 }, { x: -1 });
    both(result, 'BT', { p: { a: 1 }, q: { a: -2 } });
  });

  it('BT at the origin, where a curve of loops ends', () => {
    const model = small({ x: 'y', y: 'p + a + q*x + x^2 - x*y' }, {}, { a: 0, p: 0.03, q: -0.5 });
    both(curves(model, { param: { p: [-0.5, 0.3], q: [-0.6, 0.5] }, follow: ['HOM'] }), 'BT', { p: { a: -1 } });
  });

  it('GH, also where the folds of cycles end in it, and UZ on those', () => {
    const [equations, values] = [polar('p - a^2 + (q - a*c)*s - s^2', '1 + s'), { a: 0.5, c: 2, q: 2 }];
    const result = plane(equations, { at: [2.5], isoPeriod: [3] }, values);
    const on = (kind, type) => of(result, type).findIndex(({ branch }) => result.branches[branch - 1].kind === kind);
    for (const k of of(result, 'GH').keys()) expectExact(at(result, 'GH', { of: 'q' }, k), { a: 2, c: 0.5 }, 1e-6);
    expectExact(at(plane(equations, { follow: ['LPC'] }, values), 'GH'), { a: 1, c: 0 }, 1e-6);
    expectExact(at(result, 'UZ', {}, on('LPC', 'UZ')), { q: -0.75, a: 2.5, c: 0.375 }, 1e-5);
    const s = (2 * Math.PI) / 3 - 1;
    expectExact(at(result, 'UZ', {}, on('iso-period', 'UZ')), { q: -s, a: 1 + 2 * s, c: 0.5 * s }, 1e-5);
  });

  it('ZH and HH', () => {
    const second = { u: '(q - a*p)*u - 2.3*v', v: '(q - a*p)*v + 2.3*u' };
    both(plane({ ...polar('p - a - s'), ...second }, { follow: ['HB'] }, { a: 0.5, q: -1 }), 'HH', {
      p: { a: 1 },
      q: { a: 1 },
    });
    const folding = plane({ ...polar('p - z - s'), z: 'q + a*z - z^2' }, { follow: ['HB'] }, { a: 1, q: 1 }, { z: 2 });
    both(folding, 'ZH', { p: { a: 0.5 }, q: { a: -0.5 } });
  });
});

describe('against recomputed diagrams', () => {
  const lorenz = small(
    { x: 'a*(y - x)', y: 'p*x - y - x*z', z: 'x*y - b*z' },
    { x: 8, y: 8, z: 24 },
    { a: 10, b: 8 / 3, p: 25 },
  );
  const rossler = small({ x: '-y - z', y: 'x + a*y', z: 'b + z*(x - p)' }, { x: 1 }, { a: 0.2, b: 0.2, p: 2 });
  const relaxation = small({ x: '1000*(y + a*x - x^3/3)', y: 'p - x - b*y' }, { x: 1 }, { a: 1, b: 0.1, p: 0.3 });

  it.each([
    ['HOM', lorenz, [12, 26], { follow: ['HB'] }],
    ['PD', rossler, [2, 3], { fromCycle: true, follow: [] }],
    ['UZ', relaxation, [0.25, 0.35], { fromCycle: true, follow: [], at: [0.3] }],
  ])('%s', (type, model, range, options) => {
    const found = at(run(model, range, options), type);
    for (const name of ['a', 'b']) {
      const step = 1e-3 * model.parameters[name];
      const [high, low] = [step, -step].map((change) => {
        const [point] = of(run(model, range, { ...options, set: { [name]: model.parameters[name] + change } }), type);
        return type === 'UZ' ? point.period : point.parameters.p;
      });
      expect((high - low) / (2 * step) / found.sensitivity[name]).toBeCloseTo(1, 4);
    }
  });
});

describe('a point of a map', () => {
  const map = (equations, variables, parameters) => ({
    name: 'test',
    discrete: true,
    equations,
    variables,
    parameters,
  });

  it('PD, R1 and R2 of the Hénon map, whose a goes as 1/c and whose b as 1/d', () => {
    const henon = map({ x: 'a - c*x^2 + b*y', y: 'd*x' }, { x: 0.2, y: 0.2 }, { a: 0.2, b: 0.3, c: 1, d: 1 });
    // The second doubling is at c·a = (5b² − 6b + 5)/4.
    expectExact(at(diagram(henon, { param: { a: [0, 1] } }), 'PD', {}, 1), { b: -0.75, c: -0.9125, d: -0.225 });
    const result = curves(henon, { param: { a: [-1.5, 5], b: [-1.1, 0.9] }, maxDoublings: 1 });
    expectExact(at(result, 'R1'), { c: 1, d: 0 });
    expectExact(at(result, 'R2', {}, 1), { c: -4, d: 0 });
    expectExact(at(result, 'R2', { of: 'b' }), { c: 0, d: 1 });
  });

  it('R3 and R4, where a·c = 1 and the trace b + c is −1 or 0', () => {
    const planar = map({ x: '(b + c)*x - a*y + x^2', y: 'c*x' }, { x: 0, y: 0 }, { a: 0.4, b: -1.5, c: 2 });
    const result = curves(planar, { param: { a: [0.1, 0.9], b: [-3.5, -1] }, follow: ['NS'] });
    expectExact(at(result, 'R3'), { c: -1 / 4 });
    expectExact(at(result, 'R4', { of: 'b' }), { c: -1 });
  });

  it.each([['PD'], ['LP']])('GPD at a = 16/27√c, listed on a curve of %s', (type) => {
    const cubic = map({ x: 'a + b*x - c*x^3' }, { x: 0.1 }, { a: 0, b: -0.6, c: 1 });
    const result = curves(cubic, { param: { a: [0, 1], b: [-0.9, 0] }, follow: [type] });
    expectExact(at(result, 'GPD'), { c: -8 / 27 }, 1e-6);
  });
});
