import { readResult } from '@bautin/results';
import { describe, expect, test } from 'vitest';
import { curves } from '../../curves.ts';
import { solutionOf } from '../../saved/places.ts';
import { of, reasons } from '../../test-diagrams.ts';
import { polar, small } from '../../test-models.ts';

const periodAt = (omega) => (2 * Math.PI) / omega;
const isoPeriods = (model, omegas, options = {}) =>
  curves(model, { param: { p: [-1, 1], q: [-1, 1] }, follow: [], isoPeriod: omegas.map(periodAt), ...options });
const sortedEnds = (result) => reasons(result).map((ends) => ends.split(' ').sort().join(' '));
const worst = ({ points }, defect) => Math.max(...points.map(({ parameters }) => Math.abs(defect(parameters))));

describe('an oscillator with shear: r² = p, and ω = 2 + q + r²', () => {
  const model = small(polar('p - s', '2 + q + s'), {}, { p: -0.5 });

  test('each curve is the line q + p = ω − 2, from the Hopf curve to the edge', () => {
    const result = isoPeriods(model, [2.5, 2.25], { at: [-0.1] });
    expect(result.warnings).toEqual([]);
    expect(sortedEnds(result)).toEqual(['hopf range', 'hopf range']);
    for (const branch of result.branches) {
      const { period } = branch.points[0];
      const excess = periodAt(period) - 2;
      expect([2.5, 2.25].map(periodAt)).toContain(period);
      expect(branch.points.every((point) => point.period === period && point.stable)).toBe(true);
      expect(worst(branch, ({ p, q }) => p + q - excess)).toBeLessThan(1e-9);
      const [hopf, asked] = ['HB', 'UZ'].map((type) => of(result, type).find((point) => point.branch === branch.id));
      expect(hopf.parameters).toEqual({ p: expect.closeTo(0, 12), q: expect.closeTo(excess, 11) });
      expect(Math.abs(asked.parameters.p - excess - 0.1)).toBeLessThanOrEqual(asked.error.p);
      expect(asked).toMatchObject({ period, stable: true, max: { x: expect.closeTo(Math.sqrt(excess + 0.1), 7) } });
      expect(solutionOf(result, asked).orbit.t.at(-1)).toBe(period);
    }
    expect(readResult(JSON.stringify(result))).toEqual(result);
  });

  test('a period that the first diagram lacks is found, in either order of the parameters', () => {
    for (const param of [
      { p: [-1, 1], q: [-1, 1] },
      { q: [-1, 1], p: [-1, 1] },
    ]) {
      const result = isoPeriods(model, [1.5], { param, set: { p: 0.75 }, init: { x: 0.1 } });
      expect(sortedEnds(result)).toEqual(['hopf range']);
      expect(worst(result.branches[0], ({ p, q }) => p + q + 0.5)).toBeLessThan(1e-9);
    }
  });

  test('the curves are added to the others', () => {
    expect(isoPeriods(model, [2.5], { follow: undefined }).branches.map(({ kind }) => kind)).toEqual([
      'HB',
      'iso-period',
    ]);
  });

  test('a period that no cycle has is reported', () => {
    expect(isoPeriods(model, [10]).warnings).toEqual([expect.stringMatching(/No cycle of period 0.628/)]);
  });

  test.each([
    [{ isoPeriod: [0] }, /above 0/],
    [{ isoPeriod: [5], maxPeriod: 4 }, /limit on the period/],
    [{ isoPeriod: 5 }, /list/],
  ])('%o is refused', (options, message) => {
    expect(() => isoPeriods(model, [], options)).toThrow(message);
  });
});

test('a curve that meets neither the first diagram nor a Hopf curve is found along the second parameter', () => {
  const result = isoPeriods(small(polar('p - s', '2 + q*s'), {}, { p: -0.5, q: 0.1 }), [2.5, 1.5]);
  expect(sortedEnds(result)).toEqual(['range range', 'range range']);
  for (const branch of result.branches)
    expect(worst(branch, ({ p, q }) => 2 + p * q - periodAt(branch.points[0].period))).toBeLessThan(1e-9);
});

test('a closed curve is given once, however near its two crossings of the diagram are', () => {
  for (const q of [0, 0.2999]) {
    const model = small(polar('p + 1.5 - s', '2 + (s - 1.5)^2 + q^2'), { x: 1 }, { q });
    const result = isoPeriods(model, [2.09]);
    expect(reasons(result)).toEqual(['closed closed']);
    expect(worst(result.branches[0], ({ p, q }) => Math.hypot(p, q) - 0.3)).toBeLessThan(1e-8);
    expect(of(result, 'TP')).toHaveLength(4);
  }
});

test('through a fold of cycles the curve goes on, with the other stability', () => {
  // The cycles have p = s² − s, and fold at s = 1/2. The curve is q = 0.2 − s, and only unstable cycles have it at q = 0.
  const result = isoPeriods(small(polar('p + s - s^2', '2 + q + s'), {}, { p: -0.5 }), [2.2]);
  expect(sortedEnds(result)).toEqual(['hopf range']);
  const [branch] = result.branches;
  expect(worst(branch, ({ p, q }) => (0.2 - q) ** 2 - (0.2 - q) - p)).toBeLessThan(1e-9);
  expect(of(result, 'LPC').map(({ parameters }) => parameters)).toEqual([
    { p: expect.closeTo(-0.25, 8), q: expect.closeTo(-0.3, 7) },
  ]);
  for (const { parameters, stable } of branch.points)
    if (Math.abs(parameters.q + 0.3) > 1e-6) expect(stable).toBe(parameters.q < -0.3);
});

test('a curve of doubled cycles ends at the doubling', () => {
  // Round the unit circle, a band with half a twist. Its cycles exist for p > 0, and turn at ω = (1 + q/2 + p/4) / 2.
  const turn = '(1 + q/2 + p/4)';
  const radius = 'sqrt(x^2 + y^2 + 1e-30)';
  const band = {
    u: `(p - u^2 - v^2 - 3)/2*u + (p + 3)/2*(x*u + y*v)/${radius} - ${turn}/2*v`,
    v: `(p - u^2 - v^2 - 3)/2*v + (p + 3)/2*(y*u - x*v)/${radius} + ${turn}/2*u`,
  };
  const model = small({ ...polar('1 - s', turn), ...band }, { x: 1 }, { p: -0.5 });
  const result = isoPeriods(model, [0.55], { fromCycle: true });
  expect(sortedEnds(result)).toEqual(['doubling range']);
  expect(worst(result.branches[0], ({ p, q }) => q / 2 + p / 4 - 0.1)).toBeLessThan(1e-8);
  expect(Math.min(...result.branches[0].points.map(({ parameters }) => parameters.p))).toBeCloseTo(0, 5);
});
