import { expect, test } from 'vitest';
import { parameterValues } from '../cycles/coordinates.ts';
import { branchFrom, moebius, nearCircle, radial, settingsOf, succeeded } from '../test-cycles.ts';

const T = 2 * Math.PI;
const modesAt = (equations, p) => succeeded(nearCircle(1, p, settingsOf(equations, [[-1, 1]]))).solution.spectrum.modes;
const focus = { ...radial('1 - ρ'), v: 'p*v - 0.2*w', w: '0.2*v + p*w' };

test.each([-0.4, 0.3])('on a Möbius band the multipliers are −exp(%d·T) and −exp(−T)', (p) => {
  expect(modesAt(moebius('p'), p)).toEqual([
    { re: expect.closeTo(p * T, 5), im: Math.PI },
    { re: expect.closeTo(-T, 4), im: Math.PI },
  ]);
});

test('a focus across the cycle gives a pair, with the angle that it turns through', () => {
  const modes = modesAt(focus, 0.1);
  expect(modes.map(({ re, im }) => [re, Math.abs(im)])).toEqual([
    [expect.closeTo(0.1 * T, 6), expect.closeTo(0.2 * T, 6)],
    [expect.closeTo(0.1 * T, 6), expect.closeTo(0.2 * T, 6)],
    [expect.closeTo(-2 * T, 2), 0],
  ]);
  expect(modes[0].im).toBe(-modes[1].im);
});

test('a multiplier near 1 keeps its digits beside one of 1e54', () => {
  const [huge, slow] = modesAt({ ...radial('1 - ρ'), v: '20*v + w', w: 'p*w' }, 1e-3);
  expect(huge.re / (20 * T)).toBeCloseTo(1, 3);
  expect(slow.re).toBeCloseTo(1e-3 * T, 8);
});

test('a pair that leaves the unit circle is a torus point', () => {
  const { special } = branchFrom(nearCircle(1, -0.2, settingsOf(focus, [[-0.3, 0.3]])));
  expect(special.map(({ type, point }) => [type, ...parameterValues(point)])).toEqual([['NS', expect.closeTo(0, 8)]]);
});

test('real multipliers whose product passes 1 are no torus point', () => {
  const saddle = { ...radial('1 - ρ'), v: '(p + 0.5)*v', w: '-0.5*w' };
  const { special, reason } = branchFrom(nearCircle(1, -0.2, settingsOf(saddle, [[-0.3, 0.3]])));
  expect([reason, special]).toEqual(['range', []]);
});

test('a rotation too fast to resolve leaves the cycle without multipliers, and says why', () => {
  const spinning = { ...radial('1 - ρ'), v: '-v - 1e8*w', w: '1e8*v - w' };
  const { solution } = succeeded(nearCircle(1, 0, settingsOf(spinning, [[-1, 1]])));
  expect(solution.spectrum).toBeUndefined();
  expect(solution.spectrumFailure.cause).toContain('too fast');
});
