import { describe, expect, test } from 'vitest';
import { curves } from '../../curves.ts';
import { kindsAndReasons, of } from '../../test-diagrams.ts';
import { polar, small } from '../../test-models.ts';

const inTwo = (model, follow, p, q, options = {}) => curves(model, { param: { p, q }, follow, ...options });
const oscillator = (force, x, parameters) => small({ x: 'y', y: force }, { x }, parameters);
const placeOf = ({ points }, side) => points.at(-side).parameters;

describe('homoclinic curves', () => {
  test('one runs from a saddle-node to a Bogdanov-Takens point', () => {
    const result = inTwo(oscillator('p + q*x - x^3 + (1 - x^2)*y', -2, { p: -5, q: 2 }), ['HOM'], [-5, 5], [-3.5, 4]);
    expect(kindsAndReasons(result)).toEqual(['HOM: saddle-node BT', 'HOM: saddle-node BT']);
    for (const branch of result.branches) {
      const { p, q } = placeOf(branch, 0);
      expect(Math.abs(p)).toBeCloseTo(Math.sqrt((4 * q ** 3) / 27), 3);
      const { parameters } = result.special.find(({ id }) => id === branch.ends[1].special);
      expect([Math.abs(parameters.p), parameters.q]).toEqual([expect.closeTo(2, 10), expect.closeTo(3, 10)]);
    }
  });

  test('rates that fall a thousandfold with the unit of time are no end', () => {
    const model = small({ x: 'q*y', y: 'q*(x - x^2 - y*(y^2/2 - x^2/2 + x^3/3 - p))' }, { x: 1 }, { p: -0.5, q: 0.5 });
    expect(kindsAndReasons(inTwo(model, ['HOM'], [-1, 1], [0.001, 1]))).toEqual(['HOM: range range']);
  });

  test('a double zero at which equilibria cross, and do not fold, is not called a BT', () => {
    const result = inTwo(oscillator('q*x + p*y - x^2 - x*y', 0.5, { p: -0.5, q: 0.5 }), ['HOM'], [-1, 1], [-0.5, 1]);
    expect(['period-limit', 'unresolved']).toContain(result.branches[0].ends[0].reason);
    expect(placeOf(result.branches[0], 0).q).toBeCloseTo(0, 4);
  });

  // The level H = p − g(q) of the energy is invariant, so the loop is at p = g(q).
  test.each([
    ['one saddle', 'x - x^2', 'x^3/3 - x^2/2', 1],
    ['two saddles', 'x^3 - x', 'x^2/2 - x^4/4 - 1/4', 0],
  ])('the errors of a loop through %s cover the true ones', (_, force, potential, x) => {
    const energy = `y^2/2 + (1 + q^2)*(${potential})`;
    const model = oscillator(`(1 + q^2)*(${force}) - y*(${energy} - p + 0.3*sin(2*q + 0.5))`, x, { p: -0.1, q: 0.3 });
    const found = of(inTwo(model, ['HOM'], [-1, 1], [-1, 1], { at: [-0.9, -0.5, 0, 0.5, 0.9] }), 'UZ');
    expect(found).toHaveLength(5);
    for (const { parameters, error } of found) {
      expect(Math.abs(parameters.p - 0.3 * Math.sin(2 * parameters.q + 0.5))).toBeLessThan(error.p);
      expect(error.p).toBeLessThan(1e-7);
    }
  });

  test("the mirror loops of Lorenz's system agree within their errors", () => {
    const model = small({ x: 'q*(y - x)', y: 'x*(p - z) - y', z: 'x*y - 8/3*z' }, {}, { p: 0, q: 10 });
    const [a, b] = of(inTwo(model, ['HOM'], [0, 30], [5, 20]), 'TP');
    for (const name of ['p', 'q'])
      expect(Math.abs(a.parameters[name] - b.parameters[name])).toBeLessThan(Math.min(a.error[name], b.error[name]));
  });
});

describe('curves of a multiplier', () => {
  test('folds are followed along canards, in the plane and off it', () => {
    const plane = { x: 'q*(x - x^3/3 + y)', y: '(p - x - 0.8*y)/q' };
    const [flat, driven] = [plane, { ...plane, z: '20*(x - z)' }].map((equations) =>
      inTwo(small(equations, {}, { p: 0, q: 3 }), ['LPC'], [0, 1], [2.5, 5.5], { at: [5] }),
    );
    expect([flat, driven].map(kindsAndReasons)).toEqual([['LPC: range range'], ['LPC: range range']]);
    const [[a], [b]] = [flat, driven].map((result) => of(result, 'UZ'));
    expect(a.parameters.p).toBeCloseTo(0.45366695367, 9);
    expect([b.parameters.p, b.period]).toEqual([expect.closeTo(a.parameters.p, 9), expect.closeTo(a.period, 4)]);
  });

  test('folds end on a loop where its saddle is neutral', () => {
    // The cycles are the levels of the energy H with H² + q·H + p = 0, and the loop is H = 0.
    const energy = '(y^2/2 - x^2/2 + x^3/3)';
    const model = oscillator(`x - x^2 - y*(p + q*${energy} + ${energy}^2)`, 1, { p: 0.1, q: 0.2 });
    const result = inTwo(model, ['LPC'], [-0.1, 0.1], [-0.1, 0.3]);
    const [branch] = result.branches;
    for (const { parameters } of branch.points) expect(parameters.p).toBeCloseTo(parameters.q ** 2 / 4, 7);
    expect(kindsAndReasons(result)).toEqual(['LPC: HOM range']);
    expect(placeOf(branch, 0).q).toBeCloseTo(0, 4);
  });

  test('the edges of a locking region reach its tip, where the equations are singular', () => {
    // The phase of (u, v) against that of (x, y) obeys φ′ = p − q·sin φ.
    const turn = '(1 + p - q*(x*v - y*u))';
    const equations = { ...polar('1 - s'), u: `(1 - u^2 - v^2)*u - ${turn}*v`, v: `(1 - u^2 - v^2)*v + ${turn}*u` };
    const result = inTwo(small(equations, { x: 1, u: 1 }, { p: 0, q: 0.2 }), ['LPC'], [-0.5, 0.5], [0, 0.3], {
      fromCycle: true,
    });
    expect(kindsAndReasons(result)).toEqual(['LPC: range range', 'LPC: range range']);
    for (const branch of result.branches) expect(placeOf(branch, 0)).toEqual({ p: expect.closeTo(0, 7), q: 0 });
  });

  test('torus points shrink to a double Hopf point', () => {
    const [first, second] = ['(p - x^2 - y^2 - 0.5*(u^2 + v^2))', '(q - 0.3*(x^2 + y^2) - u^2 - v^2)'];
    const equations = {
      x: `${first}*x - y`,
      y: `${first}*y + x`,
      u: `${second}*u - 1.37*v`,
      v: `${second}*v + 1.37*u`,
    };
    const result = inTwo(small(equations, {}, { p: -0.5, q: 0.5 }), ['NS'], [-1, 1], [-1, 1]);
    expect(kindsAndReasons(result)).toEqual(['NS: hopf range']);
    expect(placeOf(result.branches[0], 0)).toEqual({ p: expect.closeTo(0, 4), q: expect.closeTo(0, 4) });
  });
});
