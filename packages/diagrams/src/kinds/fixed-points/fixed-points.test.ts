import { readResult } from '@bautin/results';
import { describe, expect, test } from 'vitest';
import { diagram } from '../../diagram.ts';
import { sensitivity } from '../../sensitivity/sensitivity.ts';
import { solution } from '../../solutions/solution.ts';

const map = (equations, variables, parameters, more = {}) => ({
  name: 'map',
  discrete: true,
  equations,
  variables,
  parameters,
  ...more,
});
const logistic = map({ x: 'r*x*(1 - x)' }, { x: 0.3 }, { r: 2.8 });
const henon = map({ x: '1 - a*x^2 + y', y: 'b*x' }, { x: 0.5, y: 0.1 }, { a: 0.2, b: 0.3 });
const circle = map({ th: 'th + w - k*sin(th)' }, { th: 0.3 }, { w: 0.1, k: 0.5 }, { angles: { th: 2 * Math.PI } });

const placeOf = (point) => Object.values(point.parameters)[0];
const shapes = ({ branches }) =>
  branches.map(({ points, ends }) => `${points[0].period}: ${ends.map(({ reason }) => reason).sort()}`).sort();

/** All special points, each as [type, period, place], within its stated error and the rounding of the closed form. */
function expectPoints({ special }, expected) {
  const found = special.toSorted((a, b) => placeOf(a) - placeOf(b));
  expect(found.map(({ type, period }) => [type, period])).toEqual(expected.map(([type, period]) => [type, period]));
  found.forEach((point, k) => {
    const [error] = Object.values(point.error);
    expect(Math.abs(placeOf(point) - expected[k][2])).toBeLessThanOrEqual(error + 4e-16 * Math.abs(expected[k][2]));
    expect(error).toBeLessThan(1e-8);
  });
}

describe('closed forms', () => {
  test('an odd map: a symmetric orbit breaks into two mirror images', () => {
    const result = diagram(map({ x: 'x^3 - r*x' }, { x: 0.1 }, { r: 0.5 }), { param: { r: [0, 2.27] } });
    expectPoints(result, [
      ['PD', 1, 1],
      ['BP', 2, 2],
      ['PD', 2, Math.sqrt(5)],
      ['PD', 2, Math.sqrt(5)],
    ]);
    expect(result.warnings).toEqual([]);
  });

  test('coupled maps double in phase and out of phase, and the symmetric orbit is told from its like', () => {
    const [f, g] = ['r*x*(1 - x)', 'r*y*(1 - y)'];
    const model = map({ x: `0.94*${f} + 0.06*${g}`, y: `0.06*${f} + 0.94*${g}` }, { x: 0.3, y: 0.4 }, { r: 2.8 });
    expectPoints(diagram(model, { param: { r: [2.5, 3.2] } }), [
      ['PD', 1, 3],
      ['PD', 1, 2 + 1 / 0.88],
    ]);
  });

  test.each([
    [1, 'subcritical'],
    [-1, 'supercritical'],
  ])('a torus point of period 2, with the cubic coefficient %d', (c, criticality) => {
    const grow = `(1 + p + ${c}*(x^2 + y^2))`;
    const equations = { u: '3.2*u*(1 - u)', x: `${grow}*(0.8*x - 0.6*y)`, y: `${grow}*(0.6*x + 0.8*y)` };
    const result = diagram(map(equations, { u: 0.5, x: 0, y: 0 }, { p: -0.2 }), {
      param: { p: [-0.3, 0.2] },
      period: 2,
    });
    expect(result.special).toMatchObject([{ type: 'NS', period: 2, criticality }]);
    expect(Math.abs(result.special[0].parameters.p)).toBeLessThanOrEqual(result.special[0].error.p);
  });

  test('the extrema of an orbit are within their errors', () => {
    const [{ max, min, accuracy }] = diagram(logistic, { param: { r: [3.1, 3.4] }, at: [3.25], period: 2 }).special;
    const root = Math.sqrt(0.25 * 4.25);
    expect(Math.abs(max.x - (4.25 + root) / 6.5)).toBeLessThanOrEqual(accuracy.extrema.x);
    expect(Math.abs(min.x - (4.25 - root) / 6.5)).toBeLessThanOrEqual(accuracy.extrema.x);
  });

  test('the multipliers of a long orbit have the product b^K, far below rounding', () => {
    const { branches } = diagram(henon, { param: { a: [0.2, 1.06] }, maxDoublings: 5 });
    const longest = branches.find(({ points }) => points[0].period === 32);
    for (const { multipliers } of longest.points)
      expect(multipliers[0].logModulus + multipliers[1].logModulus).toBeCloseTo(32 * Math.log(0.3), 9);
  });

  test('a multiplier 0 survives JSON', () => {
    const result = diagram(logistic, { param: { r: [1.5, 2.5] }, at: [2] });
    expect(readResult(JSON.stringify(result))).toEqual(result);
    expect(result.special).toMatchObject([{ type: 'UZ', stable: true }]);
  });
});

describe('each orbit counts once', () => {
  const cascade = [
    ['PD', 1, 3],
    ['PD', 2, 1 + Math.sqrt(6)],
  ];

  test.each([
    [1, 2.8],
    [1, 3],
    [2, 3.2],
    [2, 1 + Math.sqrt(6)],
    [4, 3.5],
  ])('from period %d at r = %d', (period, r) => {
    const result = diagram(logistic, { param: { r: [2.5, 3.53] }, period, set: { r } });
    expectPoints(result, cascade);
    expect(shapes(result)).toEqual(['1: range,range', '2: doubling,range', '4: doubling,range']);
  });

  test.each([0.02, 0.3, 0.6])('doubled orbits end at a second doubling, with no fold (width %d)', (w) => {
    const result = diagram(map({ x: `x^3 - (1 + ${w}^2 - p^2)*x` }, { x: 0.1 }, { p: -0.9 }), {
      param: { p: [-1, 1] },
    });
    expect(result.special.map((point) => [point.type, placeOf(point)])).toEqual([
      ['PD', expect.closeTo(-w, 12)],
      ['PD', expect.closeTo(w, 12)],
    ]);
    expect(shapes(result)).toEqual(['1: range,range', '2: doubling,doubling']);
    expect(result.warnings).toEqual([]);
  });

  test('a loop closes a turn on, and at another point of its orbit', () => {
    const turned = diagram(circle, { param: { w: [5, 7] }, set: { w: 6.2 }, follow: [] });
    expectPoints(turned, [
      ['LP', 1, 2 * Math.PI - 0.5],
      ['LP', 1, 2 * Math.PI + 0.5],
    ]);
    expect(turned.special[0].winding).toEqual({ th: 1 });
    const third = diagram(circle, { param: { w: [1.8, 2.6] }, set: { w: 2.2, k: 0.9 }, period: 3, follow: [] });
    expect(shapes(third)).toEqual(['3: closed,closed']);
    expect(third.special).toMatchObject(Array(2).fill({ type: 'LP', period: 3, winding: { th: 1 } }));
  });
});

describe('what cannot be known is not stated', () => {
  test('very unstable orbits are given up, and have no false branch point', () => {
    const result = diagram(logistic, { param: { r: [2.5, 4] }, maxDoublings: 7, follow: ['PD', 'BP'] });
    expect(result.special.map(({ type, period }) => `${type} ${period}`)).toEqual(
      [1, 2, 4, 8, 16, 32, 64, 128].map((period) => `PD ${period}`),
    );
    const [a, b, c] = result.special.slice(-3).map(placeOf);
    expect((b - a) / (c - b)).toBeCloseTo(4.6692, 3);
    expect(result.branches.at(-1).ends[1].reason).toBe('unresolved');
  });

  test('a map that keeps area has no torus point, and its doubling no criticality', () => {
    const equations = { th: 'th + p + k*sin(th)', p: 'p + k*sin(th)' };
    const standard = map(equations, { th: 3, p: 0 }, { k: 1 }, { angles: { th: 2 * Math.PI } });
    const { special } = diagram(standard, { param: { k: [0.1, 6.4] }, follow: ['PD'] });
    expect(special.map((point) => [point.type, placeOf(point), point.criticality])).toEqual([
      ['PD', expect.closeTo(4, 8), undefined],
      ['BP', expect.closeTo(2 * Math.PI, 8), undefined],
    ]);
  });

  test('the limit on the period holds, and is told', () => {
    const result = diagram(logistic, { param: { r: [2.5, 3.5] }, maxPeriod: 3, follow: ['PD'] });
    expect(shapes(result)).toEqual(['1: range,range', '2: doubling,range']);
    expect(result.warnings).toEqual([expect.stringContaining('limit on the period')]);
  });

  test('a period that no orbit has, or that no model of this class has', () => {
    expect(() => diagram(logistic, { param: { r: [2.5, 3.5] }, period: 3 })).toThrow('No orbit of least period 3');
    expect(() => diagram(henon, { param: { a: [1.3, 1.4] }, period: 200 })).toThrow('No orbit of least period 200');
    expect(() => diagram({ ...logistic, discrete: false }, { param: { r: [1, 2] }, period: 2 })).toThrow('needs a map');
  });
});

describe('the model is read as a map', () => {
  const next = ({ s, i, q }, { b }) => ({ s: s - b * s * i + i / 2, i: i + b * s * i - i / 2, q: q + b * s * i, y: i });
  const equations = { s: 's - b*s*i + i/2', i: 'i + b*s*i - i/2', q: 'q + b*s*i', y: 'i' };
  const epidemic = map(equations, { s: 0.9, i: 0.1, q: 0, y: 0 }, { b: 1 });

  test('a total is conserved, a running total is set aside, and a delayed copy is kept', () => {
    const result = diagram(epidemic, { param: { b: [0.2, 2.7] } });
    expect(result.variables).toEqual(['s', 'i', 'y']);
    expect(result.special.map((point) => [point.type, placeOf(point)])).toEqual([
      ['BP', expect.closeTo(0.5, 12)],
      ['PD', expect.closeTo(2.5, 12)],
    ]);
  });

  test('likewise in a plain function', () => {
    const rhs = ({ i, q }, parameters) => {
      const { s: _, ...rest } = next({ s: 1 - i, i, q }, parameters);
      return rest;
    };
    const model = { name: 'f', discrete: true, variables: { i: 0.1, q: 0, y: 0 }, parameters: { b: 1 }, rhs };
    const result = diagram(model, { param: { b: [1, 2.7] } });
    expect(result.variables).toEqual(['i', 'y']);
    expect(result.special.map(placeOf)).toEqual([expect.closeTo(2.5, 8)]);
  });
});

describe('from a result', () => {
  const saved = readResult(JSON.stringify(diagram(henon, { param: { a: [0.1, 1] } })));
  const second = saved.special.find(({ period }) => period === 2);

  test('a wider range, and a start at a point, give the same doublings', () => {
    const expected = [
      ['PD', 1, 0.75 * 0.7 ** 2],
      ['PD', 2, 0.7 ** 2 + 1.3 ** 2 / 4],
    ];
    expectPoints(diagram(saved, { param: { a: [0.05, 1.01] } }), expected);
    expectPoints(diagram(saved, { point: second.id }), expected);
  });

  test('a solution has the iterates, and no phase response', () => {
    const { t, values, multipliers } = solution(saved, second.id);
    expect(t).toEqual([0, 1, 2]);
    expect(values.y[1]).toBeCloseTo(0.3 * values.x[0], 14);
    expect(multipliers.map(({ logModulus }) => Math.exp(logModulus))).toEqual(
      [1, 0.09].map((modulus) => expect.closeTo(modulus, 10)),
    );
    expect(() => solution(saved, second.id, { response: true })).toThrow('orbit of a map');
  });

  test('sensitivities of a doubling and a torus point', () => {
    expect(sensitivity(saved, second.id).sensitivity.b).toBeCloseTo(-2 * 0.7 + 1.3 / 2, 10);
    const delayed = map({ x: '(r + 3*c)*x*(1 - y)', y: 'x' }, { x: 0.3, y: 0.3 }, { r: 1.5, c: 0.1 });
    expect(sensitivity(diagram(delayed, { param: { r: [1.2, 2] } }), 1).sensitivity.c).toBeCloseTo(-3, 10);
  });
});

test('verification misses the window of period 3, which a search finds', () => {
  const options = { param: { r: [3.82, 3.84] }, follow: [], verify: true, bounds: { x: [0.01, 1] } };
  const faults = ({ verification }) => verification.disagreements.filter(({ kind }) => kind !== 'irregular');
  const model = { ...logistic, variables: { x: 0.7 } };
  expect(faults(diagram(model, options))[0].message).toContain('period 3 is not in the diagram');
  const searched = diagram(model, { ...options, search: true });
  expect(faults(searched)).toEqual([]);
  expect(searched.verification.checked).toBeGreaterThan(12);
  expectPoints(searched, [['LP', 3, 1 + Math.sqrt(8)]]);
});
