import { stepsFromStart } from '@bautin/diagrams';
import { expect, test } from 'vitest';
import { toAuto as toAutoFrom } from './auto-model.ts';

const toAuto = (model, name, range) =>
  toAutoFrom(model, name, range, stepsFromStart(model, { param: { [name]: range } }).next().value.point);

const assigned = (fortran: string, target: string) =>
  fortran
    .split('\n')
    .find((line) => line.startsWith(`  ${target} = `))
    ?.split(' = ')[1];
const numberOf = (fortran: string, target: string) => Number(assigned(fortran, target)?.replace('d', 'e'));

const fold = { name: 'fold', parameters: { b: 3, a: 4 }, variables: { x: 1 }, equations: { x: 'a - b*x^2' } };

test('the start is an equilibrium, and the varied parameter is the first', () => {
  const { fortran, constants } = toAuto(fold, 'a', [-1, 5]);
  expect(numberOf(fortran, 'par(1)')).toBe(4);
  expect(numberOf(fortran, 'u(1)')).toBeCloseTo(Math.sqrt(4 / 3), 12);
  expect(assigned(fortran, 'dfdu(1,1)')).toBe('-(par(2)*(u(1) + u(1)))');
  expect(assigned(fortran, 'dfdp(1,1)')).toBe('1d0');
  expect(constants).toMatch(/^RL0 = -1\nRL1 = 5\nDS = -/m);
});

test("parameters keep clear of AUTO's own, and names stay in comments", () => {
  const parameters = Object.fromEntries(Array.from({ length: 12 }, (_, k) => [`k${k}`, k + 1]));
  const model = { name: 'a\nstop', parameters, variables: { end: 1 }, equations: { end: 'k0 - k10*end' } };
  const { fortran, constants } = toAuto(model, 'k0', [0, 2]);
  expect(numberOf(fortran, 'par(15)')).toBe(11);
  expect(fortran).not.toMatch(/par\(1[1-4]\)|^[^!\n]*(stop|k10)/m);
  expect(constants).toContain('NPAR = 16\n');
});

test('a conservation law is removed, and values that it rests on are fixed', () => {
  const pools = (loss: string) => ({
    name: 'pools',
    parameters: { k: 1, r: 1 },
    variables: { x: 3, y: 1 },
    equations: { x: 'y - k*x', y: `${loss}*(k*x - y)` },
  });
  const free = toAuto(pools('1'), 'k', [0.5, 2]);
  expect(free.constants).toContain('NDIM = 1\n');
  expect([numberOf(free.fortran, 'par(3)'), numberOf(free.fortran, 'u(1)')]).toEqual([4, expect.closeTo(2, 12)]);
  expect(toAuto(pools('r'), 'k', [0.5, 2]).constants).toContain("parnames = {1:'k', 2:'total1', 11:'PERIOD'}");
});

test('a function that Fortran lacks is refused by name', () => {
  expect(() => toAuto({ ...fold, equations: { x: 'a - besseli(0, x)' } }, 'a', [2, 5])).toThrow(/"besseli"/);
});
