import { expect, test } from 'vitest';
import { fullState } from '../by-name.ts';
import { inspectModel } from '../inspect.ts';
import { buildSystem } from '../systems/build-system.ts';

const vector = (...entries) => Float64Array.from(entries);

function derivativesOf(system) {
  const [z, u, v, w] = [vector(0.9, 0.3, 1.4), vector(0.3, -0.5, 0.2), vector(-1, 0.4, 0.7), vector(0.6, 0.1, -0.8)];
  const [f, second, third, fourth, fifth] = [0, 1, 2, 3, 4].map(() => new Float64Array(2));
  const jacobian = new Float64Array(6);
  system.linearise(z, f, jacobian);
  system.second(z, u, v, second);
  system.third(z, u, v, w, third);
  system.along(z, u, 4, fourth);
  system.along(z, u, 5, fifth);
  return [f, jacobian, second, third, fourth, fifth].flatMap((part) => [...part]);
}

test.each([
  ['a', 'b'],
  ['b', 'a'],
])('five derivatives are those of the closed form, with the constraints given to %s and %s', (first, second) => {
  const common = { name: 'test', parameters: { p: 1 } };
  const rates = { x: 'a*b*sin(y) - x^2*exp(a*y)', y: 'p*b^3 + a/(1 + x*b)' };
  const constrained = {
    ...common,
    variables: { a: 0, x: 0.5, b: 0, y: 1 },
    equations: { ...rates, [first]: 'a^2 - p - x^2', [second]: 'exp(b) - a - y^2' },
    algebraic: ['a', 'b'],
  };
  const closed = {
    ...common,
    variables: { x: 0.5, y: 1 },
    equations: rates,
    definitions: { a: 'sqrt(p + x^2)', b: 'ln(a + y^2)' },
  };
  const [found, exact] = [constrained, closed].map((model) => derivativesOf(buildSystem(model, ['p'])));
  for (const [i, value] of exact.entries()) expect(found[i]).toBeCloseTo(value, 11);
});

const withConstraint = (constraint, guess, x = 0) => ({
  name: 'test',
  parameters: {},
  variables: { x, y: guess },
  equations: { x: '-y', y: constraint },
  algebraic: ['y'],
});

test('the root stays on its sheet, whatever was evaluated before', () => {
  // Sheets lie 2π apart, and move with x.
  const periodic = buildSystem(withConstraint('sin(y - x^2) - 0.5', 0.4), []);
  for (const x of [5, -3, 0.1, 7, 2.5]) expect(fullState(periodic, vector(x))[1]).toBeCloseTo(x ** 2 + Math.PI / 6, 12);
  const cubic = buildSystem(withConstraint('y^3 - 3*y - x', 2), []);
  const rates = [18, -2.001, -1.125, -18, 2].map((x) => {
    const f = vector(0);
    cubic.rhs(vector(x), f);
    return Number(f[0].toFixed(12));
  });
  expect(rates).toEqual([-3, Number.NaN, -1.5, Number.NaN, -2]);
  // A cycle may pass the fold by a little between its collocation points, and a result holds no NaN.
  expect(fullState(cubic, vector(-2.001))[1]).toBeCloseTo(1, 6);
});

test('a long way does not pass a pole that is narrow beside it', () => {
  const buffer = buildSystem(withConstraint('y + 5*y/(0.5 + y) - x', 1000, 1000), []);
  expect(fullState(buffer, vector(3))[1]).toBeCloseTo(0.5, 12);
});

test.each([
  ['y + 5*y/(0.5 + y) - 3', 1e6, 0.5],
  ['(exp(2*y) - 1)/(exp(y) - 1) - 1.5', 1, -Math.LN2],
  ['exp(y) - 1e6', 0, Math.log(1e6)],
  ['exp(y) - 2', 60, Math.LN2],
  ['atan(y - 3)', 50, 3],
  ['ln(y) + 20', 0, Math.exp(-20)],
  ['y^2 - 4e-18', 0, 2e-9],
  ['y^2 - 4', -30, -2],
  ['y^3 - 3*y - 18', -2, 3],
  ['max(y, 10*y) - 5', -1, 0.5],
])('0 = %s is solved from %d', (constraint, guess, root) => {
  expect(inspectModel(withConstraint(constraint, guess)).variables.y / root).toBeCloseTo(1, 12);
});

test('a higher index, and a constraint with no root, are told apart', () => {
  expect(() => inspectModel(withConstraint('x - 1', 0))).toThrow('index is above 1');
  expect(() => inspectModel(withConstraint('y^2 + 1', 1))).toThrow('from the guess y = 1');
  expect(() => buildSystem(withConstraint('y - x', 1), ['y'])).toThrow('cannot be frozen');
});

test('a law may hold only on the constraints, and never has an algebraic unknown', () => {
  const { conserved } = inspectModel({
    name: 'test',
    parameters: {},
    variables: { a: 1, b: 2, flux: 0 },
    equations: { a: '-flux', b: 'a^2', flux: 'flux - a^2' },
    algebraic: ['flux'],
  });
  expect(conserved.map(({ text }) => text)).toEqual(['a + b = 3']);
});
