import { expect, test } from 'vitest';
import { branchFrom, moebius, nearCircle, radial, settingsOf, succeeded } from '../test-cycles.ts';
import { parameterValues, periodOf } from './coordinates.ts';
import { durationOf } from './from-orbit.ts';
import { profileOf } from './profile.ts';
import { oneTurnOf } from './repetition.ts';
import { cyclesFromBranchPoint, cyclesFromDoubling } from './switching.ts';

/** The one special point of the unit circle, which is at p = 0. */
function specialCircle(equations, type) {
  const { special } = branchFrom(nearCircle(1, -0.2, settingsOf(equations, [[-0.3, 0.3]])));
  expect(special.map(({ type, point }) => [type, ...parameterValues(point)])).toEqual([[type, expect.closeTo(0, 6)]]);
  return special[0].point;
}

test('the cycles from a doubling have the period 4π, the height √p, and the multipliers of V = √p', () => {
  const start = succeeded(cyclesFromDoubling(specialCircle(moebius('p'), 'PD')));
  expect(durationOf(oneTurnOf(start, 2))).toBeCloseTo(2 * Math.PI, 7);
  const { points, special, reason } = branchFrom(start);
  expect([reason, special]).toEqual(['range', []]);
  for (const point of points) {
    const [p] = parameterValues(point);
    expect(periodOf(point)).toBeCloseTo(4 * Math.PI, 7);
    expect(profileOf(point).max[2] ** 2).toBeCloseTo(p, 6);
    expect(point.solution.spectrum.modes).toEqual([
      { re: expect.closeTo(-8 * Math.PI * p, 4), im: 0 },
      { re: expect.closeTo(-4 * Math.PI * (1 + p), 2), im: 0 },
    ]);
  }
  expect(oneTurnOf(points.at(-1), 2)).toBeUndefined();
});

test.each([
  ['pitchfork', 'z*(p - z^2)', (z) => z ** 2],
  ['transcritical point', 'z*(p - z)', (z) => z],
  ['crossing at a narrow angle', 'z*(p - 5*z)', (z) => 5 * z],
])('the branch from a %s is the other one', (_, z, parameterAt) => {
  const { points, special, reason } = branchFrom(
    cyclesFromBranchPoint(specialCircle({ ...radial('1 - ρ'), z }, 'BPC')),
  );
  expect([reason, special]).toEqual(['range', []]);
  for (const point of points) expect(parameterValues(point)[0]).toBeCloseTo(parameterAt(profileOf(point).max[2]), 7);
  expect(Math.abs(parameterValues(points.at(-1))[0])).toBeCloseTo(0.3, 9);
});
