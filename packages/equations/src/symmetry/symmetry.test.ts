import { expect, test } from 'vitest';
import { buildSystem } from '../systems/build-system.ts';
import { findSymmetry } from './find-symmetry.ts';

const cells = (n, rate, parameters = {}, initial = (i) => 0.1 * (i + 1)) => {
  const names = Array.from({ length: n }, (_, i) => `x${i}`);
  const at = (i) => names[(i + n) % n];
  return {
    name: 'cells',
    variables: Object.fromEntries(names.map((name, i) => [name, initial(i)])),
    parameters: { p: 0, ...parameters },
    equations: Object.fromEntries(names.map((name, i) => [name, rate(name, at(i - 1), at(i + 1), i, names)])),
  };
};
const groupOf = (model, marks) => findSymmetry(buildSystem(model, ['p']), [[0, 1]], marks)?.group;
const allToAll = (n) => cells(n, (x, _l, _r, _i, all) => `p - ${x}^3 + (${all.join(' + ')})/${n}`);

test.each([
  ['a ring', cells(6, (x, l, r) => `p - ${x}^3 + ${l} + ${r}`), 12],
  ['a one-way ring', cells(5, (x, l) => `p/(1 + ${l}^2) - ${x}`), 5],
  ['a coupling with no linear part', cells(4, (x, l, r) => `p - ${x} + (${l} - ${x})^3 + (${r} - ${x})^3`), 8],
  ['a chain', cells(60, (x, l, r, i) => `p - ${x}^2 + ${i ? l : x} + ${i < 59 ? r : x}`), 2],
  ['one odd cell in a ring', cells(6, (x, l, r, i) => `p - ${i ? 1 : 2}*${x}^3 + ${l} + ${r}`), 2],
  ['a coupling that is switched off', cells(4, (x, l) => `p - ${x}^3 + d*${l}`, { d: 0 }), 24],
  ['a parameter that is in one cell only', cells(2, (x, l, _, i) => `${i ? 'p' : 0} - ${x}^3 + ${l}`), undefined],
  ['cells that differ in the ninth digit', cells(2, (x, l, _, i) => `p - ${1 + i * 1e-9}*${x}^3 + ${l}`), undefined],
  ['cells that differ only below 0', cells(2, (x, l, _, i) => `p - ${i ? x : `abs(${x})`} + ${l}^2`), undefined],
])('the order of the group of %s', (_, model, order) => {
  expect(groupOf(model)?.order).toBe(order);
});

test('twenty cells coupled all to all have 20! symmetries and 19 generators', () => {
  const group = groupOf(allToAll(20));
  expect(group.order).toBe(2432902008176640000);
  expect(group.generators).toHaveLength(19);
  expect(group.keeping((i, j) => i < 3 === j < 3).order).toBe(6 * 355687428096000);
  expect(group.find((i, j) => i < 10 === j < 11)).toBeUndefined();
  expect(
    group
      .find((i, j) => i < 10 === (j % 2 === 1))
      .slice(0, 10)
      .every((j) => j % 2),
  ).toBe(true);
});

test('variables with different marks are not exchanged', () => {
  expect(groupOf(allToAll(4), ['a', 'b', 'a', 'a']).order).toBe(6);
});

test('a plain function has its symmetry too, and one with none is called once', () => {
  let calls = 0;
  const model = (k) => ({
    name: 'switch',
    variables: { u: 1, v: 2 },
    parameters: { p: 1 },
    rhs: ({ u, v }, { p }) => {
      calls++;
      return { u: p / (1 + v ** 2) - u, v: p / (1 + u ** 2) - k * v };
    },
  });
  expect(groupOf(model(1)).generators).toEqual([[1, 0]]);
  const system = buildSystem(model(2), ['p']);
  calls = 0;
  expect(findSymmetry(system, [[0, 1]])).toBeUndefined();
  expect(calls).toBe(1);
});

test('cells with conserved totals are alike only if the totals are', () => {
  const model = (b2) => ({
    name: 'totals',
    variables: { a1: 1, b1: 2, a2: 2.5, b2 },
    parameters: { p: 1 },
    equations: { a1: 'p*b1 - a1*a2', b1: 'a1*a2 - p*b1', a2: 'p*b2 - a1*a2', b2: 'a1*a2 - p*b2' },
  });
  expect(groupOf(model(0.5)).generators).toEqual([[2, 3, 0, 1]]);
  expect(groupOf(model(0.6))).toBeUndefined();
});
