import { curves, diagram, simulate } from '@bautin/diagrams';
import { expect, test } from 'vitest';
import { lostInCodes, toAllInfoDat, toAutoBranches, toDiagramDat, toOutputDat } from './index.ts';

const rowsOf = (text: string) =>
  text
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/ +/).map(Number));

// Eigenvalues mu - b ± i; stable circles of radius sqrt(mu - b) and period 2π.
const hopf = {
  name: 'hopf',
  parameters: { mu: -0.5, b: 0 },
  variables: { x: 0, y: 0 },
  equations: { x: '(mu - b)*x - y - x*(x^2 + y^2)', y: 'x + (mu - b)*y - y*(x^2 + y^2)' },
};
const result = diagram(hopf, { param: { mu: [-1, 1] } });

test('output.dat has time, the variables and the outputs', () => {
  const decay = { name: 'decay', parameters: {}, variables: { x: 1 }, equations: { x: '-x' }, aux: { 2: 'log(t)' } };
  const rows = rowsOf([...toOutputDat(simulate(decay, { time: 1, dt: 1 }))].join(''));
  expect(rows).toEqual([
    [0, 1, Number.NaN],
    [1, expect.closeTo(Math.exp(-1), 7), 0],
  ]);
});

test('diagram.dat has the extrema and the codes of stability', () => {
  const rows = rowsOf(toDiagramDat(result, 'y')).filter(([mu]) => Math.abs(mu) > 1e-6);
  expect(new Set(rows.map((row) => row[3]))).toEqual(new Set([1, 2, 3]));
  for (const [mu, max, min, type, branch, curve] of rows) {
    const radius = branch === 2 ? Math.sqrt(mu) : 0;
    expect([max, -min, curve]).toEqual([expect.closeTo(radius, 4), expect.closeTo(radius, 4), 0]);
    expect(type).toBe(branch === 2 ? 3 : mu < 0 ? 1 : 2);
  }
});

test('allinfo.dat has exp(λ) on equilibria, and every multiplier on cycles', () => {
  for (const [, branch, , mu, , period, ...rest] of rowsOf(toAllInfoDat(result))) {
    const [re, im] = [Math.exp(mu) * Math.cos(1), Math.exp(mu) * Math.sin(1)];
    const expected = branch < 0 ? [1, 0, Math.exp(-4 * Math.PI * mu), 0] : [re, im, re, im];
    expect(rest.slice(4).map(Math.abs)).toEqual(expected.map((each) => expect.closeTo(each, 4)));
    expect(period).toBeCloseTo(branch < 0 ? 2 * Math.PI : 0, 4);
  }
});

test("AUTO's file has signs for cycles and stability, types, labels and norms", () => {
  const rows = rowsOf(toAutoBranches(result)).filter(([branch]) => branch !== 0);
  expect(rows.filter((row) => row[2]).map((row) => row[2])).toEqual([9, 3, 9, 9, 9]);
  expect(rows.flatMap((row) => row[3] || []).sort()).toEqual([1, 2, 3, 4, 5]);
  for (const [branch, point, , , mu, norm] of rows.filter((row) => Math.abs(row[4]) > 1e-6)) {
    expect(point < 0).toBe(branch < 0 || mu < 0);
    expect(norm).toBeCloseTo(branch < 0 ? Math.sqrt(mu) : 0, 4);
  }
});

test('a Hopf curve has its code, and a kind with none is left out with a word', () => {
  const two = curves(hopf, { param: { mu: [-1, 1], b: [-0.5, 0.5] } });
  for (const [mu, b, , , , curve] of rowsOf(toDiagramDat(two))) expect([b, curve]).toEqual([expect.closeTo(mu, 9), 3]);
  expect(rowsOf(toAutoBranches(two)).at(-1)?.[2]).toBe(39);
  const other = { ...two, branches: [{ ...two.branches[0], kind: 'NF' as const }] };
  expect([toDiagramDat(other), lostInCodes(other)]).toEqual(['', [expect.stringContaining('node-focus')]]);
});
