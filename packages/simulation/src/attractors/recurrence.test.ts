import { buildSystem, defineModel } from '@bautin/equations';
import { expect, test } from 'vitest';
import { settle } from './settle.ts';

function settled(equation: string, x: number, p: number, history?: (time: number, x: Float64Array) => void) {
  const model = defineModel({ name: 'test', variables: { x }, parameters: { p }, equations: { x: equation } });
  const system = buildSystem(model, ['p']);
  return settle(system, system.start, [[0, 20]], { maxWork: 1e8, history });
}

const BLOOD = '0.2*delay(x, p)/(1 + delay(x, p)^10) - 0.1*x';

// The periods are from Fourier collocation. At 14.5 the cycle has doubled.
test.each([
  [10, 31.165444],
  [14.5, 86.628252],
])('the Mackey-Glass equation at the delay %f settles on its cycle', (tau, period) => {
  expect(settled(BLOOD, 0.9, tau)).toMatchObject({ kind: 'cycle', period: expect.closeTo(period, 1) });
});

test('a cycle is not taken for twice itself before it doubles', () => {
  expect(settled(BLOOD, 0.9, 13)).toMatchObject({ kind: 'cycle', period: expect.closeTo(38.6, 0) });
});

test('its chaos is irregular, though the variable returns to each value', () => {
  expect(settled(BLOOD, 0.9, 17).kind).toBe('irregular');
});

test('the history decides between two equilibria, even from a start on one of them', () => {
  const bistable = '-x + tanh(20*delay(x, p))';
  expect(settled(bistable, 1, 5).z[0]).toBeCloseTo(1, 9);
  expect(settled(bistable, 1, 5, (_, x) => void x.fill(-1)).z[0]).toBeCloseTo(-1, 9);
});
