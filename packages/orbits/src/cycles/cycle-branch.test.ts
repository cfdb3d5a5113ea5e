import { hopfAt, specialPointNear } from '@bautin/bifurcations';
import { expect, test } from 'vitest';
import { branchFrom, nearCircle, radial, settingsOf } from '../test-cycles.ts';
import { parameterValues, periodOf } from './coordinates.ts';
import { cyclesFromHopf } from './cycle-branch.ts';
import { profileOf } from './profile.ts';

/** The branch from the Hopf point of the origin at p = 0. */
function fromHopf(growth, range) {
  const settings = settingsOf(radial(growth), [range]);
  const { system, work } = settings;
  const realPart = ({ solution }) => solution.spectrum.modes[0].re;
  const found = specialPointNear(system, Float64Array.of(0, 0, 0.01), Float64Array.of(1, 1), range, work, realPart);
  return branchFrom(cyclesFromHopf(hopfAt(system, found.point, 1, found.uncertainty), settings));
}

test("the cycles of Bautin's normal form have p = ρ² − ρ, the multiplier exp(4πρ(1 − 2ρ)), and a fold at p = −1/4", () => {
  const { points, special, reason } = fromHopf('p + ρ - ρ^2', [-1, 1]);
  expect(reason).toBe('range');
  expect(special.map(({ type, point }) => [type, ...parameterValues(point)])).toEqual([
    ['LPC', expect.closeTo(-0.25, 9)],
  ]);
  for (const point of points) {
    const rho = profileOf(point).max[0] ** 2;
    expect(parameterValues(point)[0]).toBeCloseTo(rho ** 2 - rho, 5);
    expect(periodOf(point)).toBeCloseTo(2 * Math.PI, 8);
    expect(point.solution.spectrum.modes[0].re).toBeCloseTo(4 * Math.PI * rho * (1 - 2 * rho), 3);
  }
});

test('cycles with ρ = p(1 − p) end at the second Hopf point', () => {
  const { points, special, reason } = fromHopf('p*(1 - p) - ρ', [-1, 2]);
  expect([reason, special]).toEqual(['hopf', []]);
  expect(parameterValues(points.at(-1))[0]).toBeCloseTo(1, 9);
});

test("on a circle with θ' = 1 − p·sin θ the period is 2π / √(1 − p²), and ends in a saddle-node at p = 1", () => {
  const [grow, turn] = ['(1 - x^2 - y^2)', '(1 - p*y)'];
  const equations = { x: `${grow}*x - ${turn}*y`, y: `${grow}*y + ${turn}*x` };
  const { points, reason } = branchFrom(nearCircle(1, 0, settingsOf(equations, [[-0.5, 2]])));
  expect(reason).toBe('SNIC');
  for (const point of points)
    expect(parameterValues(point)[0]).toBeCloseTo(Math.sqrt(1 - (2 * Math.PI) ** 2 / periodOf(point) ** 2), 6);
});

test('an orbit that spirals into a focus gives no cycle, and the failure has a cause', () => {
  expect(nearCircle(0.1, -0.01, settingsOf(radial('p - ρ'), [[-1, 1]])).cause).toMatch(/Newton|equilibrium/);
});

test.each([2, 3, 6, 7])('an orbit of %d turns gives the cycle of least period', (turns) => {
  expect(periodOf(nearCircle(1, 1, settingsOf(radial('p - ρ'), [[0, 2]]), turns))).toBeCloseTo(2 * Math.PI, 8);
});
