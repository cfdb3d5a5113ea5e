import { noWork } from '@bautin/continuation';
import { expect, test } from 'vitest';
import { lyapunovInModelUnits } from '../normal-forms/hopf.ts';
import { specialPoints, systemOf } from '../test-curves.ts';
import { parameterSlope } from './equilibrium-branch.ts';
import { criticalPair, hopfAt } from './hopf-point.ts';
import { specialPointNear } from './special-point-near.ts';

function onlyHopf(system, range) {
  const special = specialPoints(system, range);
  expect(special.map(({ type }) => type)).toEqual(['HB']);
  const [{ point }] = special;
  return hopfAt(system, point, criticalPair(point.solution.spectrum.modes).im, 1e-13);
}

test('the folds of p + x − x³ lie at p = ±2/√27', () => {
  const special = specialPoints(systemOf({ x: 'p + x - x^3' }, { p: -1 }, { x: -1 }), [-1, 1]);
  expect(special.map(({ type, point }) => [type, ...point.u])).toEqual(
    [1, -1].map((sign) => [
      'LP',
      expect.closeTo(-sign / Math.sqrt(3), 11),
      expect.closeTo((2 * sign) / Math.sqrt(27), 13),
    ]),
  );
});

test('a fold is solved for from a point beside it', () => {
  const system = systemOf({ x: 'p*exp(x) - x' }, { p: 0 });
  const found = specialPointNear(
    system,
    Float64Array.of(0.99, 0.367),
    Float64Array.of(1),
    [0, 1],
    noWork(),
    parameterSlope,
  );
  expect([...found.point.u]).toEqual([expect.closeTo(1, 9), expect.closeTo(1 / Math.E, 13)]);
});

test.each([0.5, 1, 3])('the Brusselator with a = %d has its Hopf point at 1 + a², with ω = a', (a) => {
  const system = systemOf({ x: `${a} - (p + 1)*x + x^2*y`, y: 'p*x - x^2*y' }, { p: 0.5 }, { x: a, y: 1 });
  const { z, omega, criticality } = onlyHopf(system, [0.5, 12]);
  expect([z[2], omega, criticality]).toEqual([expect.closeTo(1 + a * a, 11), expect.closeTo(a, 11), 'supercritical']);
});

test.each([
  [-1, 0, 'supercritical'],
  [0.5, 0, 'subcritical'],
  [-1, 20, 'subcritical'],
  [-1, 16, 'degenerate'],
])('the Lyapunov coefficient with a cubic term %d and a quadratic one %d is %s', (cubic, quadratic, criticality) => {
  const growth = `(p + (${cubic})*(x^2 + y^2))`;
  const system = systemOf({ x: `${growth}*x - 2*y + x^2 + ${quadratic}*x*y`, y: `${growth}*y + 2*x` }, { p: -1 });
  const hopf = onlyHopf(system, [-1, 0.7]);
  // Averaging gives r' = p·r + a·r³ with a = cubic + f_xy·f_xx / 16ω, and r² = 2|w|² for an eigenvector of length 1.
  const a = cubic + (2 * quadratic) / (16 * 2);
  expect(lyapunovInModelUnits(hopf, hopf.scales)).toBeCloseTo((2 * a) / 2, 10);
  expect(hopf.criticality).toBe(criticality);
});

test('a neutral saddle is no Hopf point', () => {
  expect(specialPoints(systemOf({ x: 'y', y: 'x + p*y' }, { p: -1 }), [-1, 1])).toEqual([]);
});
