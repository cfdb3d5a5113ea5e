import { correct, noWork, unlessFailed } from '@bautin/continuation';
import { buildSystem, defineModel } from '@bautin/equations';
import { unitVector } from '@bautin/linalg';
import { expect, test } from 'vitest';
import { Mesh } from '../collocation/mesh.ts';
import { gauss } from '../collocation/scheme.ts';
import { CycleCurve } from './cycle-curve.ts';
import { profileOf } from './profile.ts';

// The unit circle, run through unevenly: θ' = 1 − a·sin θ, so the period is 2π / √(1 − a²). The radius decays at the
// rate 2·g, and z at the rate k.
const A = 0.5;
const PERIOD = (2 * Math.PI) / Math.sqrt(1 - A * A);

function circle({ degree = 4, intervals = 40, g = 1, k = 1, planar = false }) {
  const [grow, turn] = ['g*(1 - x^2 - y^2)', '(1 - a*y)'];
  const model = defineModel({
    name: 'circle',
    parameters: { a: A, g, k },
    variables: { x: 1, y: 0, ...(!planar && { z: 0 }) },
    equations: { x: `${grow}*x - ${turn}*y`, y: `${grow}*y + ${turn}*x`, ...(!planar && { z: 'k*(x - z)' }) },
  });
  const n = planar ? 2 : 3;
  const uniform = new Mesh(gauss(degree), n, new Float64Array(intervals).fill(1));
  const values = Float64Array.from({ length: uniform.size }, (_, e) => {
    const half = Math.PI * uniform.timeOf(Math.floor(e / n));
    const angle = 2 * Math.atan2(A * Math.cos(half) + Math.sqrt(1 - A * A) * Math.sin(half), Math.cos(half));
    return e % n === 1 ? Math.sin(angle) : Math.cos(angle);
  });
  const reference = uniform.unknowns(values, [Math.log(PERIOD), A]);
  const family = { system: buildSystem(model, ['a']), ranges: [[0, 1]], tolerance: 1e-6, work: noWork(), firstStep: 1 };
  const floors = new Float64Array(n).fill(1);
  const curve = new CycleCurve(family, { mesh: uniform, floors, reference, shape: reference, allowedError: Infinity });
  return unlessFailed(correct(curve, reference.slice(), unitVector(reference.length, reference.length - 1), 10));
}

function radialError(point) {
  const { states, times } = profileOf(point);
  return Math.max(...times.map((_, row) => Math.abs(Math.hypot(states[2 * row], states[2 * row + 1]) - 1)));
}

test.each([
  [2, 24],
  [3, 24],
  [4, 24],
  [6, 12],
])('collocation of degree %i has order 2m in the period and m + 1 in the orbit', (degree, count) => {
  const [coarse, fine] = [count, 2 * count].map((intervals) => circle({ degree, intervals, planar: true }));
  const order = (error) => Math.log2(error(coarse) / error(fine));
  expect(Math.abs(order((point) => Math.abs(profileOf(point).period - PERIOD)) - 2 * degree)).toBeLessThan(0.3);
  expect(Math.abs(order(radialError) - (degree + 1))).toBeLessThan(0.3);
});

test('the error estimate is of the size of the error', () => {
  const point = circle({ intervals: 20, planar: true });
  // The estimate is relative to the extent of the cycle, which is 2.
  const ratio = (2 * Math.max(...point.solution.errors)) / radialError(point);
  expect(ratio).toBeGreaterThan(0.5);
  expect(ratio).toBeLessThan(4);
});

test('extrema are those of the orbit, not of the nodes', () => {
  const { max, min } = profileOf(circle({ intervals: 31, planar: true }));
  expect([...max, ...min]).toEqual([1, 1, -1, -1].map((value) => expect.closeTo(value, 6)));
});

test.each([
  [1, 0.3],
  [-3, 20],
  [0.01, 1e6],
])('multipliers match their closed forms for g = %d and k = %d', (g, k) => {
  const { modes } = circle({ g, k }).solution.spectrum;
  const expected = [-2 * g * PERIOD, -k * PERIOD].sort((p, q) => q - p);
  expect(modes.map(({ re }, i) => re / expected[i])).toEqual([expect.closeTo(1, 4), expect.closeTo(1, 4)]);
  expect(modes.map(({ im }) => im)).toEqual([0, 0]);
});
