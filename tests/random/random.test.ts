import { diagram, parseOde } from 'bautin';
import { expect, test } from 'vitest';
import { FAMILIES } from './families.ts';
import { generate } from './generate.ts';
import { faultsOf, judge } from './judge.ts';

const slice = Array.from({ length: 5 * Object.keys(FAMILIES).length }, (_, index) => generate('1', index));

// Faults of the engine. One that is mended fails its test until it is taken off this list.
const KNOWN_FAULTS = ['pitchfork-12'];

for (const problem of slice) {
  const run = KNOWN_FAULTS.includes(problem.name) ? test.fails : test;
  run(`${problem.name} is exactly right`, () => {
    expect(judge(problem, 100)).toEqual({ outcome: 'right', faults: [] });
  });
}

test('the seed decides the model', () => {
  expect(generate('1', 3).lines).toEqual(slice[3].lines);
  expect(generate('2', 3).lines).not.toEqual(slice[3].lines);
});

test('a moved point, a wrong criticality, an extra point and a wrong stability are faults', () => {
  const problem = slice.find(({ family }) => family === 'hopf');
  const result = diagram(parseOde(problem.lines.join('\n')), { param: { p: problem.axis.range }, at: [problem.at] });
  const [hopf] = problem.special;
  const against = (change) => faultsOf({ ...problem, ...change }, result).join();
  expect(against({})).toBe('');
  expect(against({ special: [{ ...hopf, q: hopf.q + 2e-6 }] })).toMatch(/missing.*extra/);
  expect(against({ special: [{ ...hopf, criticality: 'degenerate' }] })).toMatch(/missing.*extra/);
  expect(against({ special: [] })).toMatch(/^extra/);
  expect(against({ solutions: problem.solutions.map((text) => `un${text}`) })).toMatch(/^solutions/);
});

test('a diagram that outlasts its time is a hang', () => {
  expect(judge(slice[0], 0).outcome).toBe('hang');
});
