import { expect, test } from 'vitest';
import { defineModel } from '../define-model.ts';
import { batchedOf } from './batched.ts';
import { buildSystem } from './build-system.ts';

const model = defineModel({
  name: 'two',
  variables: { x: 1, y: 2 },
  parameters: { a: 3, b: 5 },
  equations: { x: 'a^2*x*y + b', y: 'b*x' },
});

test.each([
  ['generated', (system) => system],
  ['looped', (system) => ({ ...system, batched: undefined })],
])('a %s batch writes the rates and the scaled rows of each state, and nothing else', (_, choose) => {
  const system = buildSystem(model, ['a']);
  expect(system.batched()).toBeDefined();
  const batched = batchedOf(choose(system));
  const states = Float64Array.of(99, 1, 2, 3, 4);
  const z = Float64Array.of(99, 99, 2);
  const [f, g, rows] = [5, 5, 18].map((length) => new Float64Array(length).fill(-1));
  batched.rhs(2, states, 1, z, f);
  batched.linearise(2, states, 1, z, g, Float64Array.of(1, 10, 100, 1000, 2, 3, 4, 5), rows, 1);
  expect([...f]).toEqual([13, 5, 53, 15, -1]);
  expect(g).toEqual(f);
  expect([...rows]).toEqual([-1, 8, 40, 1300, 8000, 10, -1, 20, -1, 16, 120, 5300, 48000, 10, -1, 60, -1, -1]);
});
