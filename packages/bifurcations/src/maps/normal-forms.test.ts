import { buildSystem, iterateOf } from '@bautin/equations';
import { expect, test } from 'vitest';
import { Expansion } from '../expansion.ts';
import { lyapunovInModelUnits } from '../normal-forms/hopf.ts';
import { mapCoefficients, mapCriticality } from './normal-forms.ts';

function expand(equations, variables, period = 1) {
  const map = buildSystem({ name: 'test', discrete: true, parameters: { p: 0 }, variables, equations }, ['p']);
  const scales = map.start.map((_, i) => 0.3 + 2 * i);
  return new Expansion(iterateOf(map, period), map.start, scales);
}

const coefficient = (expansion, angle) => lyapunovInModelUnits(mapCoefficients(expansion, angle), expansion.scales);

test('a flip takes in the centre manifold y = 2x²', () => {
  // On it x ← −x + x²/2 + (2 − 3)·x³, and d = −(1/4 − 1).
  const flip = expand({ x: '-x + x^2/2 + x*y - 3*x^3', y: 'y/2 + x^2' }, { x: 0, y: 0 });
  expect(coefficient(flip, Math.PI)).toBeCloseTo(0.75, 10);
  expect(mapCriticality(flip, Math.PI)).toBe('subcritical');
});

test('the second doubling of the quadratic map has a sixth of the Schwarzian derivative', () => {
  const [x, image] = [(1 + Math.SQRT2) / 2, (1 - Math.SQRT2) / 2];
  const schwarzian = (at) => -1.5 / at ** 2;
  const expected = (schwarzian(image) * 4 * x * x + schwarzian(x)) / 6;
  expect(coefficient(expand({ x: '1.25 - x^2' }, { x }, 2), Math.PI)).toBeCloseTo(expected, 8);
});

test('an involution has no criticality', () => {
  expect(mapCriticality(expand({ x: '-x/(1 + 3*x)' }, { x: 0 }), Math.PI)).toBe('degenerate');
});

test('the delayed logistic map has d = −2 for q = (exp(iπ/3), 1)', () => {
  const torus = expand({ x: '2*x*(1 - y)', y: 'x' }, { x: 0.5, y: 0.5 });
  expect(coefficient(torus, Math.PI / 3)).toBeCloseTo(-1, 10);
});

test.each([
  [1, 'subcritical'],
  [2.5, 'subcritical'],
  [Math.PI / 2, undefined],
  [(2 * Math.PI) / 3, undefined],
])('a rotation by %f that grows with the radius is %s', (angle, expected) => {
  const [c, s, growth] = [Math.cos(angle), Math.sin(angle), '(1 + x^2 + y^2)'];
  const equations = { x: `${growth}*((${c})*x - ${s}*y)`, y: `${growth}*(${s}*x + (${c})*y)` };
  const torus = expand(equations, { x: 0, y: 0 });
  expect(mapCriticality(torus, angle)).toBe(expected);
  if (expected) expect(coefficient(torus, angle)).toBeCloseTo(2, 10);
});
