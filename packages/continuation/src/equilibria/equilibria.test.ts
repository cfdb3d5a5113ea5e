import { buildSystem, defineModel } from '@bautin/equations';
import { expect, test } from 'vitest';
import { noWork } from '../curve.ts';
import { Failure } from '../failure.ts';
import { firstStart } from './first-equilibrium.ts';
import { byHomotopy } from './homotopy.ts';
import { dampedNewton, deflatedNewton } from './newton.ts';
import { byPseudoTransient } from './pseudo-transient.ts';

const scalar = (rate, x, p = 0) =>
  buildSystem(defineModel({ name: 'scalar', parameters: { p }, variables: { x }, equations: { x: rate } }), ['p']);
const ONE = Float64Array.of(1);

test("damping brings Newton's method to the root of atan from where it would diverge", () => {
  const system = scalar('atan(x - 1)', 10);
  expect(dampedNewton(system, system.start, ONE)[0]).toBeCloseTo(1, 14);
});

test('deflation finds each root of a cubic from one start', () => {
  const system = scalar('(x - 1)*(x - 2)*(x + 1)', 1.3);
  const roots = [];
  for (let k = 0; k < 3; k++) roots.push(deflatedNewton(system, system.start, ONE, roots));
  expect(roots.map(([x]) => x).sort((a, b) => a - b)).toEqual([-1, 1, 2].map((x) => expect.closeTo(x, 13)));
});

test("the flow leads to the stable root, and Newton's method to the near one", () => {
  const system = scalar('x*(1 - x)', 0.01);
  expect(dampedNewton(system, system.start, ONE)[0]).toBeCloseTo(0, 14);
  expect(byPseudoTransient(system, system.start, ONE, 1)[0]).toBeCloseTo(1, 14);
});

test("the homotopy passes the minimum of |f| at which Newton's method stalls", () => {
  const system = scalar('x^3 - 3*x + 3', 2);
  // Cardano's formula.
  const root = -Math.cbrt(1.5 + Math.sqrt(1.25)) - Math.cbrt(1.5 - Math.sqrt(1.25));
  expect(byHomotopy(system, system.start, ONE, 1, noWork())[0]).toBeCloseTo(root, 13);
});

test('a start on a fold is moved a little along its branch', () => {
  const [x, p] = firstStart(scalar('p - x^2', 0), [-1, 1], noWork()).u;
  expect(p).toBeCloseTo(x * x, 14);
  expect(p).toBeGreaterThan(0);
  expect(p).toBeLessThan(0.01);
});

test('a start outside the range is followed to its edge, on its own branch', () => {
  const { u } = firstStart(scalar('sin(x - p)', 0), [20, 21], noWork());
  expect([...u]).toEqual([expect.closeTo(20, 12), 20]);
});

test('a model with no equilibrium gives the cause', () => {
  const outcome = firstStart(scalar('1 + p^2 + x^2', 1), [0, 1], noWork());
  expect(outcome).toBeInstanceOf(Failure);
  expect(outcome.cause).toMatch(/leads to an equilibrium/);
});
