import { describe, expect, test } from 'vitest';
import { curveOf, line, pointOn } from '../test-curves.ts';
import { hidesDetail } from './interior.ts';

const hides = (curve, from, to, surprised = false) =>
  hidesDetail(curve, pointOn(curve, from, [0, 1]), pointOn(curve, to, [0, 1]), () => surprised);

describe('the position within a step', () => {
  const graph = (g, slope) => curveOf((x, p) => [[x - g(p), 1, -slope(p)]]);

  test('shows a jump between two parallel sheets, however close', () => {
    const sheets = curveOf((x) => [[x * (x - 1e-6), 2 * x - 1e-6, 0]]);
    expect(hides(sheets, [0, 1], [1e-6, 1.1])).toBe(true);
    expect(hides(sheets, [1e-6, 1], [1e-6, 1.1])).toBe(false);
  });

  test.each([2, 3, 4])('shows nothing where a variable leaves 0 with the power %d', (k) => {
    const curve = graph(
      (p) => (p - 1) ** k,
      (p) => k * (p - 1) ** (k - 1),
    );
    expect(hides(curve, [0, 1], [0.1 ** k, 1.1])).toBe(false);
  });
});

describe("the tests on the way to a parameter's 0", () => {
  const watching = (g) => curveOf(line, { margins: ({ u }) => [g(u[1])] });

  test.each([1e-3, 1e-5, 1e-7])('show a response of the size %d', (size) => {
    const bump = (p) => (p * size) / (size + p) ** 2 - 0.2;
    expect(hides(watching(bump), [0, 0.03], [0, 0])).toBe(true);
  });

  test.each([
    ['a line', (p) => p - 0.01],
    ['a square', (p) => p * p],
    ['a root', (p) => Math.sqrt(Math.abs(p))],
    ['a pole', (p) => 1 / p],
  ])('show nothing in %s, which has no size', (_, g) => {
    for (const surprised of [false, true]) expect(hides(watching(g), [0, 0.03], [0, -0.02], surprised)).toBe(false);
  });

  test('cost four points where they are smooth, and none away from 0', () => {
    const curve = watching(Math.exp);
    const cost = (from, to) => {
      const ends = [from, to].map((p) => pointOn(curve, [0, p], [0, 1]));
      curve.work.factorisations = 0;
      hidesDetail(curve, ...ends, () => false);
      return curve.work.factorisations;
    };
    expect([cost(-0.01, 0.02), cost(0.02, 0.05)]).toEqual([4, 0]);
  });
});
