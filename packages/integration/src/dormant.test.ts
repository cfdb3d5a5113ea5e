import { buildSystem, defineModel, dynamicsOf } from '@bautin/equations';
import { expect, test } from 'vitest';
import { integrate } from './trajectory.ts';

function run(variables, equations, duration) {
  const system = buildSystem(defineModel({ name: 'm', parameters: { p: 1 }, variables, equations }), ['p']);
  const settings = { start: 0, duration, tolerance: 1e-8, maxSteps: 1e5 };
  const { counts, stretches } = integrate(dynamicsOf(system, system.start), settings);
  let last = [];
  for (const { after } of stretches) last = [...after];
  return { last, steps: counts.steps };
}

// In each, log x falls to -100 and comes back to 0.
test.each([
  ['alone', { x: 1, s: -20 }, { x: 's*x', s: '2' }],
  ['in a pair that feed each other', { x: 1, y: 1, s: -20 }, { x: 's*y', y: 's*x + 30*(x - y)', s: '2' }],
])('a variable comes back from next to nothing, %s', (_, variables, equations) => {
  expect(run(variables, equations, 20).last[0]).toBeCloseTo(1, 4);
});

test('one that decays for good is not followed through all its decades', () => {
  expect(run({ x: 1, s: 0 }, { x: '-100*x', s: '1' }, 10).steps).toBeLessThan(400);
});
