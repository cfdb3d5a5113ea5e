import { diagram, parseOde } from 'bautin';
import { expect, test } from 'vitest';
import { FAMILIES } from './families.ts';
import { generate } from './generate.ts';
import { faultsOf, judge } from './judge.ts';

const slice = Array.from({ length: 4 * Object.keys(FAMILIES).length }, (_, index) => generate('1', index));

test.each(slice)('$name is exactly right', (problem) => {
  expect(judge(problem, 100)).toEqual({ outcome: 'right', faults: [] });
});

test.each([
  ['three modes that cross together', '1', 85],
  ['a start on a multiple branch point', '1', 115],
  ['a start whose variables are 0 but for rounding', '2', 460],
  ['a circle of equilibria that is large beside its first sizes', '1', 717],
  ['a circle whose slope is noise beside a branch point', '1', 87],
  ['a circle in a stiff model', '1', 477],
  ['conservative cycles beside their saddle', '1', 716],
  ['a first cycle whose multiplier has the wrong sign', '3', 907],
  ['variables that are driven only by a square', '3', 641],
  ['two folds after a fall that no secant foresaw', '4', 121],
  ['a branch point within the first step from another', '2', 13],
  ['two branch points within the first step from a start', '1', 163],
])('so is a model with %s', (_, seed, index) => {
  expect(judge(generate(seed, index), 100)).toEqual({ outcome: 'right', faults: [] });
});

test('a wrong diagram is silent, unless it has a warning that the right one has not', () => {
  const problem = slice.find(({ family }) => family === 'twin-modes');
  const wrong = { ...problem, solutions: [] };
  expect([wrong, { ...wrong, warning: undefined }].map((each) => judge(each, 100).outcome)).toEqual([
    'silent',
    'warned',
  ]);
});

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
