import { isStable, type Point } from '@bautin/continuation';
import { combine, genericVector, maxAbs, zeros } from '@bautin/linalg';
import { expect, test } from 'vitest';
import { parameterValues, periodOf } from '../cycles/coordinates.ts';
import { cycleNear } from '../cycles/cycle-branch.ts';
import type { Cycle } from '../cycles/cycle-curve.ts';
import { profileOf } from '../cycles/profile.ts';
import { branchFrom, nearCircle, radial, settingsOf, succeeded } from '../test-cycles.ts';

// z′ = (1 + i − |z|²)·z + k·z(t − τ) has the waves z = √ρ·exp(iωt), with ω = 1 − k·sin ωτ and ρ = 1 + k·cos ωτ.
const K = 0.2;
const plain = radial('1 - ρ');
const FEEDBACK = { x: `${plain.x} + ${K}*delay(x, p)`, y: `${plain.y} + ${K}*delay(y, p)` };

const waveAt = (tau: number, range: [number, number] = [0, 30]): Point<Cycle> =>
  succeeded(nearCircle(Math.sqrt(1 + K * Math.cos(tau)), tau, settingsOf(FEEDBACK, [range])));

/** The characteristic function of the wave at a real λ, in the frame that turns with it. */
function characteristic(lambda: number, tau: number, omega: number): number {
  const [c, s] = [K * Math.cos(omega * tau), K * Math.sin(omega * tau)];
  const lost = 1 - Math.exp(-lambda * tau);
  return (lambda + 2 * (1 + c) + c * lost) * (lambda + c * lost) + (s * lost) ** 2;
}

test.each([0, 0.05, 1, 2 * Math.PI, 19])('the wave at the delay %f has its period and radius', (tau) => {
  const point = waveAt(tau);
  const omega = (2 * Math.PI) / periodOf(point);
  expect(omega).toBeCloseTo(1 - K * Math.sin(omega * tau), 7);
  expect(profileOf(point).max[0] ** 2).toBeCloseTo(1 + K * Math.cos(omega * tau), 6);
  expect(isStable(point.solution.spectrum)).toBe(true);
});

test('a wave whose phase repels has the multiplier of its characteristic equation', () => {
  const point = waveAt(3 * Math.PI);
  const { modes, noise } = point.solution.spectrum ?? { modes: [], noise: [] };
  const [below, above] = [-1, 1].map((side) =>
    characteristic((modes[0].re + side * noise[0]) / (2 * Math.PI), 3 * Math.PI, 1),
  );
  expect(modes[0].re).toBeGreaterThan(0.1);
  expect(noise[0]).toBeLessThan(1e-5);
  expect(below * above).toBeLessThan(0);
});

test.each([0.05, 2, 13])('a solve inverts the derivative of the residual at the delay %f', (tau) => {
  const { u, solution } = waveAt(tau);
  const { curve } = solution;
  const [change, border] = [genericVector(u.length), genericVector(u.length, 7)];
  // A rough change would leave the reach of the difference quotient.
  change.set(u.subarray(0, curve.mesh.size).map((value) => value * value));
  const [ahead, behind] = [1e-7, -1e-7].map((step) => {
    const out = zeros(u.length);
    curve.residual(combine(u, step, change), out);
    return out;
  });
  const image = ahead.map((value, e) => (value - behind[e]) / 2e-7);
  image[u.length - 1] = change.reduce((sum, value, e) => sum + value * border[e], 0);
  curve.linearise(u, border, zeros(u.length));
  curve.solve(image);
  expect(maxAbs(combine(image, -1, change))).toBeLessThan(1e-4);
});

test('the waves fold where 1 + k·τ·cos ωτ = 0', () => {
  const { special, reason } = branchFrom(waveAt(2 * Math.PI, [6, 12]));
  expect([reason, ...special.map(({ type }) => type)]).toEqual(['range', 'LPC', 'LPC']);
  for (const { point } of special) {
    const [tau] = parameterValues(point);
    expect(1 + K * tau * Math.cos((2 * Math.PI * tau) / periodOf(point))).toBeCloseTo(0, 6);
  }
});

test('a rotation reads its angle whole turns back', () => {
  // θ′ = 2 − p·(θ − θ(t − 5)) turns at the rate 2 / (1 + 5p).
  const settings = settingsOf({ x: '2 - p*(x - delay(x, 5))' }, [[0, 1]]);
  const system = { ...settings.system, angles: [{ index: 0, period: 2 * Math.PI }] };
  const times = Array.from({ length: 33 }, (_, k) => (k * 4.5) / 32);
  const states = times.map((time) => Float64Array.of((2 * Math.PI * time) / 4.5));
  expect(periodOf(succeeded(cycleNear({ times, states }, 0.1, { ...settings, system })))).toBeCloseTo(1.5 * Math.PI, 8);
});
