import { defineModel, diagram, plot } from 'bautin';
import { expect, test } from 'vitest';

// At rest c = s, and 2c + store s is the amount at the start.
const pools = defineModel({
  name: 'pools',
  parameters: { store: 0.5, c0: 3 },
  variables: { c: 3, s: 1 },
  equations: { c: '(s - c)/2', s: '(c - s)/store' },
  volumes: { c: '2', s: 'store' },
  initial: { c: 'c0' },
  labels: { store: 'size of the store' },
});

test('a diagram in the size of a compartment holds the amount that was set', () => {
  const result = diagram(pools, { param: { store: [0.1, 3] }, set: { c0: 5 } });
  const points = result.branches.flatMap((branch) => branch.points);
  expect(points.length).toBeGreaterThan(2);
  for (const { parameters, state } of points) expect(state.c).toBeCloseTo(10.5 / (2 + parameters.store), 9);
  expect(result.warnings).toEqual([expect.stringContaining('conserved amounts')]);
  expect(plot(result)).toContain('size of the store');
});

test('a total that does not follow the varied parameter is named', () => {
  expect(diagram(pools, { param: { c0: [1, 3] } }).warnings[0]).toContain('"total_c" follows from "c0"');
});
