// Places where a test changes sign, or Newton's step vanishes, and there is no such point.
import { describe, expect, test } from 'vitest';
import { expectPoints, of, reasons, run } from '../../test-diagrams.ts';

const model = (equations, variables, p) => ({ name: 'small', parameters: { p }, variables, equations });

test('an asymptote has no folds, however rounding turns its parameter', () => {
  const result = run(model({ x: 'p*(exp(5*x) - 1) - x^2' }, { x: 0.1 }, 0.015), [0, 1], { follow: [] });
  const [fold, ...others] = of(result, 'LP');
  expect(others).toEqual([]);
  expect(5 * fold.state.x).toBeCloseTo(2 * (1 - Math.exp(-5 * fold.state.x)), 10);
  expect(result.warnings).toEqual([]);
});

test('a pole in the parameter is no branch point, and is named', () => {
  const result = run(model({ x: '(1 - x)/p' }, { x: 0 }, 1), [-1, 2], { follow: ['BP'] });
  expect(result.special).toEqual([]);
  expect(reasons(result)).toEqual(['range range']);
  expect(result.warnings).toEqual([expect.stringMatching(/^Near p = \S+e-\d+ the equations have a pole/)]);
});

describe('beside a fold', () => {
  // The Hopf point has x = −q/b, p = −x² and ω² = −2x.
  const takens = (b, q) => model({ x: 'y', y: `p + x^2 + (${q} + ${b}*x)*y` }, { x: -0.9, y: 0 }, -0.8);
  const types = (result) => result.special.map(({ type }) => type).sort();

  test.each([0.3, 1, 3, -0.3, -3])('a double zero eigenvalue is no further point, with b = %f', (b) => {
    const result = run(takens(b, 0), [-1, 1], { follow: [] });
    expectPoints(result, [['LP', 0]]);
    expect(result.warnings).toEqual([]);
  });

  test('a slow Hopf point is kept', () => {
    const [hopf] = of(run(takens(1, 1e-5), [-1, 1], { follow: [] }), 'HB');
    expect(hopf.omega).toBeCloseTo(Math.sqrt(2e-5), 8);
  });

  test('so is one of another pair, however close', () => {
    const equations = { x: '-p - x^2', u: '(1e-10 - x)*u - v', v: 'u + (1e-10 - x)*v' };
    expect(types(run(model(equations, { x: 0.9, u: 0, v: 0 }, -0.8), [-1, 1], { follow: [] }))).toEqual(['HB', 'LP']);
  });
});

describe('a pole in the state', () => {
  // The equilibria are p = (1 + x)(1 + x²)/x: one branch for x < −1, and one with a fold for x > 0.
  const rate = { x: 'p*x/((1 + x)*(1 + x^2)) - 1' };

  test('is no equilibrium, even to a start that lies on it', () => {
    const { branches } = run(model(rate, { x: -1 + 1e-13 }, 1), [0.5, 3], { follow: [] });
    const points = branches.flatMap((branch) => branch.points);
    expect(points.length).toBeGreaterThan(10);
    for (const { parameters, state } of points)
      expect(((1 + state.x) * (1 + state.x ** 2)) / state.x).toBeCloseTo(parameters.p, 9);
  });

  test('makes an equilibrium beyond it the last choice', () => {
    const beyond = model({ x: 'p*(0.1 + x)/((1 + x)*(1 + x^2)) - 1' }, { x: 0.02 }, 1);
    expect(of(run(beyond, [0.5, 5], { follow: [] }), 'LP')).toHaveLength(1);
    expect(run(beyond, [0.5, 2], { follow: [] }).branches[0].points[0].state.x).toBeLessThan(-1);
  });
});

test('a start at an infinite slope gives way to another equilibrium', () => {
  const result = run(model({ x: 'p*sqrt(x) - x' }, { x: 0 }, 1), [0.5, 3], { at: [2], follow: [] });
  expect(result.warnings).toEqual([]);
  expect(of(result, 'UZ').map(({ state }) => state.x)).toEqual([expect.closeTo(4, 10)]);
});

test('rates that are tiny in the units of the model are not taken for 0', () => {
  const result = run(model({ x: '1e-6*(p - x)', y: '1e-6*(1e-12*x - y)' }, { x: 1, y: 1e-12 }, 1), [0.5, 2]);
  expect([reasons(result), result.warnings]).toEqual([['range range'], []]);
});

// On the uniform branch p = x³ − x, and mode k has the eigenvalue 1 − 3x² − 2d(1 − cos(2πk/n)).
test.each([3, 4, 5, 6, 8])('a ring of %d identical cells has its branch points, and no Hopf point', (n) => {
  const cells = Array.from({ length: n }, (_, i) => i);
  for (let d = 0.04; d < 0.55; d += 0.035) {
    const rate = (i) => `p + x${i} - x${i}^3 + ${d}*(x${(i + n - 1) % n} + x${(i + 1) % n} - 2*x${i})`;
    const [equations, variables] = [rate, () => -1].map((f) => Object.fromEntries(cells.map((i) => [`x${i}`, f(i)])));
    const expected = cells.slice(0, n / 2 + 1).flatMap((k) => {
      const x = Math.sqrt((1 - 2 * d * (1 - Math.cos((2 * Math.PI * k) / n))) / 3);
      return x > 0 ? [x, -x].map((each) => [k ? 'BP' : 'LP', each ** 3 - each]) : [];
    });
    expectPoints(run(model(equations, variables, -1), [-1, 1], { follow: [] }), expected);
  }
});
