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

test('a point that must be absent fails only where all its fields match', () => {
  const absent = [wanted('UZ', 1, { state: { x: -1 } })];
  const faultsAt = (x) =>
    judge({ expect: [], absent }, { branches, special: [point('UZ', 1, { state: { x } })] }).faults;
  expect(faultsAt(-1)).toEqual(['UZ at p = 1: must be absent']);
  expect(faultsAt(2)).toEqual([]);
});

test('angles agree modulo a turn, and windings exactly', () => {
  const expectations = { expect: [wanted('UZ', 1, { state: { a: 1 }, winding: { a: 1 } })], angles: { A: 6 } };
  const faultsAt = (a, turns) =>
    judge(expectations, { branches, special: [point('UZ', 1, { state: { a }, winding: { a: turns } })] }).faults;
  expect(faultsAt(-11.0005, 1)).toEqual([]);
  expect(faultsAt(7.001, 1)).toEqual([expect.stringContaining('state.a is 7.001')]);
  expect(faultsAt(1, -1)).toEqual([expect.stringContaining('winding.a is -1')]);
});

test.each([
  ['range', 'range', 10, []],
  ['range', 'range', 9.99, ['on no edge']],
  ['range', 'BT', 5.1, []],
  ['range', 'BT', 5.3, ['none is listed']],
  ['BT', 'range', 10, ['none is listed']],
  ['closed', 'closed', 0, []],
  ['range', 'closed', 3, ['other end is range']],
  ['closed', 'hopf', 3, ['other end is hopf']],
])('a branch from %s at 0 to %s at %d', (first, last, p, expected) => {
  const ends = [{ reason: first }, { reason: last }];
  const points = [0, 4, p].map((p) => ({ parameters: { p } }));
  const special = [point('BT', 5), point('CP', 5.3)];
  const answer = { param: { p: [0, 10] }, branches: [{ id: 1, kind: 'HB', ends, points }], special };
  expect(judge({ expect: [] }, answer).faults).toEqual(expected.map((text) => expect.stringContaining(text)));
});

test('a place must lie in one region with its counts, and a hole is outside', () => {
  const square = (r) => [
    [-r, -r],
    [r, -r],
    [r, r],
    [-r, r],
  ];
  const ring = { equilibria: 1, cycles: 0, outlines: [square(2), square(1)] };
  const core = { equilibria: 0, cycles: 1, outlines: [square(1)] };
  const faultsAt = (p, ...regions) =>
    judge({ expect: [], regions: [{ at: { p, q: 0 }, equilibria: 0, cycles: 1 }] }, { branches, special: [], regions })
      .faults;
  expect(faultsAt(0, ring, core)).toEqual([]);
  expect(faultsAt(-1.5, ring, core)).toEqual([expect.stringContaining('has 1 equilibria and 0 cycles')]);
  expect(faultsAt(0, ring)).toEqual([expect.stringContaining('in 0 regions')]);
  expect(faultsAt(0, core, core)).toEqual([expect.stringContaining('in 2 regions')]);
});
