import { cycleNear } from '@bautin/orbits';
import { describe, expect, test } from 'vitest';
import { problemOf } from '../../options/problem.ts';
import { expectPoints, of, reasons, run } from '../../test-diagrams.ts';
import { polar, small } from '../../test-models.ts';
import { cycleSettings, specialCycle } from './records.ts';

/** How far the logarithm of the nearest multiplier of each fold and doubling is from its critical value. */
function misses(result) {
  return [...of(result, 'LPC'), ...of(result, 'PD')].map(({ type, branch, index }) => {
    const critical = type === 'PD' ? Math.PI : 0;
    const { multipliers } = result.branches[branch - 1].points[index];
    return Math.min(...multipliers.map(({ logModulus, angle }) => Math.hypot(logModulus, Math.abs(angle) - critical)));
  });
}

describe('a fold of cycles', () => {
  // The cycles have p = s² − s, and u loses stability at s = 1/2 + δ, so at p = δ² − 1/4.
  test.each([3e-4, -1e-4, 2e-5])('is found at %d from a branch point, and not at the tip of the pitchfork', (δ) => {
    const model = small({ ...polar('p + s - s^2', 'exp(-2*s)'), u: `(x^2 + y^2 - ${0.5 + δ})*u - u^3` });
    const result = run(model, [-1, 1], { follow: ['HB', 'BPC'] });
    expectPoints(result, [
      ['HB', 0],
      ['LPC', -0.25],
      ['BPC', δ ** 2 - 0.25],
      // For δ < 0 the cycles with u = ±√(s − 1/2 − δ) pass s = 1/2 too.
      ...(δ < 0 ? Array(2).fill(['LPC', -0.25]) : []),
    ]);
    expect(of(result, 'LPC')[0].period).toBeCloseTo(2 * Math.PI * Math.E, 5);
  });
});

describe('a canard that adds a spike to a burst, and passes near a saddle', () => {
  const sigmoid = (half, width) => `1/(1 + exp((${half} - v)/${width}))`;
  const equations = {
    v: `-(3.6*${sigmoid(-20, 12)}*(v - 25) + (10*n + 4*s)*(v + 75))/20`,
    n: `0.9*(${sigmoid(-17, 5.6)} - n)/20`,
    s: `(${sigmoid('p', 10)} - s)/35000`,
  };
  const model = small(equations, { v: -60, n: 0.0003, s: 0.18 }, { p: -40.29 });

  // Against so wide a range, the parameter has converged long before the cycle is near the saddle.
  test('is no loop, keeps the folds that bound stable bursts, and leaves its steepest to a warning', () => {
    const result = run(model, [-60, -20], { fromCycle: true, follow: [], maxSteps: 60, effort: 3 });
    expect(reasons(result)).toEqual(['step-limit step-limit']);
    const onCanard = result.special.filter(({ parameters }) => Math.abs(parameters.p + 40.294293) < 1e-6);
    expect(onCanard.map(({ type }) => type).sort()).toEqual(['LPC', 'PD']);
    expect(Math.max(...misses(result))).toBeLessThan(0.05);
    expect(result.warnings.filter((text) => text.includes('suspected'))).toEqual([
      expect.stringMatching(/LPC.* on branch 1 near p = -40.2942/),
    ]);
  });
});

test('a value asked for that the finer mesh does not have states no small error', () => {
  const problem = problemOf(small(polar('p - s')), { param: { p: [0, 2] } }, 'diagram');
  const times = Array.from({ length: 65 }, (_, k) => (Math.PI * k) / 32);
  const states = times.map((time) => Float64Array.of(Math.cos(time), Math.sin(time)));
  const point = cycleNear({ times, states }, 1, cycleSettings(problem));
  const detection = { type: 'UZ', error: new Float64Array(point.u.length), unrefined: true };
  const { accuracy, period } = specialCycle(point, detection, problem);
  expect(Math.min(accuracy.period / period, accuracy.extrema.x)).toBeGreaterThan(0.01);
});

test('a loop of a saddle-focus is not declared at one of the folds on the way', () => {
  // An electronic oscillator. Its symmetric cycles wind toward a loop through two saddle-foci.
  const equations = {
    x: '(0.5*y - (0.5 + p)*x - 0.328578*x^3 + 0.933578*(y - x)^3)/0.6',
    y: '0.5*x + 0.1*y - z - 0.933578*(y - x)^3',
    z: 'y',
  };
  const result = run(small(equations, {}, { p: -0.9 }), [-0.9, -0.4], { follow: ['HB', 'BPC'] });
  const [symmetric] = of(result, 'HOM');
  expect(symmetric.branch).toBe(2);
  // The distances of successive folds from the limit have the ratio −exp(−πλ/ω) (Shilnikov).
  const { re, im } = symmetric.saddle.unstable;
  const ratio = Math.exp((-Math.PI * re) / im);
  const folds = of(result, 'LPC').filter(({ branch }) => branch === 2);
  const [before, last] = folds.slice(-2).map(({ parameters }) => parameters.p);
  const limit = (last + ratio * before) / (1 + ratio);
  expect(Math.abs(symmetric.parameters.p - limit)).toBeLessThan(symmetric.error.p);
  expect(symmetric.error.p).toBeLessThan(1e-5);
  expect(Math.max(...misses(result))).toBeLessThan(0.05);
});

describe('from a cycle', () => {
  // The circles r² = 1 + p and r² = 4 repel and attract.
  const model = (x) => small(polar('0.05*(s - 1 - p)*(4 - s)'), { x });

  test.each([
    [1, 1, false],
    [1.0001, 1, false],
    [1.1, 2, true],
  ])('the state x = %d gives the circle of radius %d', (x, radius, stable) => {
    const result = run(model(x), [-0.5, 0.5], { fromCycle: true, at: [0], follow: [] });
    expect(of(result, 'UZ')[0]).toMatchObject({ stable, max: { x: expect.closeTo(radius, 6) } });
  });
});
