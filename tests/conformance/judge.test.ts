import { expect, test } from 'vitest';
import { judge } from './judge.ts';

const branches = [
  { id: 1, kind: 'equilibrium' },
  { id: 2, kind: 'cycle' },
];
const point = (type, p, more = {}) => ({ type, branch: 1, parameters: { p }, ...more });
const wanted = (type, p, more = {}) => ({ type, parameters: { p }, tol: 1e-6, ...more });
const faults = (expected, special, complete = []) =>
  judge({ expect: expected, complete }, { branches, special }).faults;

test('the tolerance of a parameter is relative above 1, and names have no case', () => {
  const special = [{ type: 'LP', branch: 1, parameters: { P: 100.00005 } }];
  const verdict = judge({ expect: [wanted('LP', 100)] }, { branches, special });
  expect(verdict.faults).toEqual([]);
  expect(verdict.worstError).toBeCloseTo(5e-7, 12);
  expect(faults([wanted('LP', 0.5)], [point('LP', 0.500002)])).toEqual(['LP at p = 0.5: not found']);
});

test('each expected point needs its own, whatever the order', () => {
  const expected = [wanted('UZ', 1), wanted('UZ', 1, { stable: true })];
  expect(faults(expected, [point('UZ', 1, { stable: true }), point('UZ', 1, { stable: false })])).toEqual([]);
  expect(faults(expected, [point('UZ', 1, { stable: true })])).toHaveLength(1);
});

test.each([
  [{ on: 'cycle' }, {}, 'on is equilibrium'],
  [{ stable: false }, { stable: null }, 'stable is null'],
  [{ criticality: 'subcritical' }, { criticality: 'supercritical' }, 'criticality is supercritical'],
  [{ period: 2 }, { period: 2.001 }, 'period is 2.001'],
  [{ period: 2 }, {}, 'period is NaN'],
  [{ state: { x: 0 } }, { state: { x: 2e-7 } }, 'state.x is 2e-7'],
  [{ max: { x: 0 } }, { max: { x: null } }, 'max.x is NaN'],
])('%o is not met by %o', (expectation, found, fault) => {
  const all = faults([wanted('HB', 1, expectation)], [point('HB', 1, found)], ['HB']);
  expect(all).toEqual([expect.stringContaining(fault)]);
});

test('further points fail a complete type, but a branch point may stand on each branch', () => {
  const special = [point('LP', 1), point('LP', 1), point('LP', 2), point('BP', 3), point('BP', 3), point('HB', 4)];
  expect(faults([wanted('LP', 1), wanted('BP', 3)], special, ['LP', 'BP'])).toEqual([
    'LP at p = 1: repeated',
    'LP at p = 2: spurious',
  ]);
});

test('each expected parameter is listed beside the one that matches it', () => {
  const special = [point('HB', 4.000002, { error: { p: 3e-6 } }), point('LP', 9)];
  const { comparisons } = judge({ expect: [wanted('LP', 1), wanted('HB', 4)] }, { branches, special });
  expect(comparisons).toEqual([
    {
      type: 'LP',
      parameter: 'p',
      value: Number.NaN,
      reference: 1,
      error: Number.NaN,
      stated: Number.NaN,
      allowed: 1e-6,
    },
    {
      type: 'HB',
      parameter: 'p',
      value: 4.000002,
      reference: 4,
      error: expect.closeTo(5e-7, 12),
      stated: 3e-6,
      allowed: 4e-6,
    },
  ]);
});
