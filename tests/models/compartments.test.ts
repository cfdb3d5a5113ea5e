import { defineModel, diagram, plot, sensitivity, simulate } from 'bautin';
import { expect, test } from 'vitest';
import { toOde, toSbml } from '../../packages/formats/src/export/index.ts';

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

test('an export says that it drops the compartments and the initial formulas, and keeps the labels', () => {
  const { text, warnings } = toOde(pools);
  expect(warnings).toEqual([
    expect.stringContaining('values of c'),
    expect.stringContaining('2, store as compartments'),
  ]);
  expect(toSbml(pools).warnings).toEqual([warnings[1]]);
  expect(text).toContain('size of the store');
});

test('a saved point is solved again with the constants that its diagram held', () => {
  // The fold is at a = b², and b follows a only at the start.
  const model = defineModel({
    name: 'fold',
    parameters: { a: 2, b: 1, half: 0.5 },
    variables: { x: 1 },
    equations: { x: 'a - b^2 - x^2' },
    initial: { b: 'half*a' },
  });
  const found = sensitivity(diagram(model, { param: { a: [0, 3] } }), 1);
  expect(found.sensitivity.b).toBeCloseTo(2, 6);
  expect(found.warnings).toContainEqual(expect.stringContaining('by "half" holds "b"'));
});

test('initial values that follow from a draw are computed for each run, unless they are given', () => {
  const model = defineModel({
    name: 'split',
    parameters: { whole: 1 },
    variables: { free: 1, bound: 0 },
    equations: { free: '0', bound: '0' },
    initial: { free: 'whole - bound', bound: 'ran(whole)' },
  });
  const startOf = (options) => {
    const { values } = simulate(model, { time: 1, set: { whole: 3 }, ...options });
    return [values.free[0], values.bound[0]];
  };
  const [first, second] = [1, 2].map((seed) => startOf({ seed }));
  expect(first).not.toEqual(second);
  expect(second[0] + second[1]).toBeCloseTo(3, 12);
  expect(startOf({ seed: 2, init: { bound: 1 } })).toEqual([2, 1]);
});
