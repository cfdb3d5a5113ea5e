import { buildSystem, defineModel } from '@bautin/equations';
import { expect, test } from 'vitest';
import { settle } from '../attractors/settle.ts';
import { settleIterates } from '../iterates/settle-iterates.ts';
import { Growth } from './growth.ts';
import { characterOf } from './verdict.ts';

function ofFlow(variables, equations) {
  const system = buildSystem(defineModel({ name: 'm', parameters: {}, variables, equations }), []);
  return settle(system, system.start, [], { maxWork: 1e8, findsCharacter: true }).character;
}

const ofMap = (f, start, angles) =>
  settleIterates({ step: (x) => x.set(f(...x)), noise: 0, cost: 50, angles }, Float64Array.from(start), {
    maxWork: 1e8,
    findsCharacter: true,
  }).character;

const circle = (a, b, w) => ({
  [a]: `${a}*(1 - ${a}^2 - ${b}^2) - ${w}*${b}`,
  [b]: `${b}*(1 - ${a}^2 - ${b}^2) + ${w}*${a}`,
});

test.each([
  ['Lorenz', 0.9056, () => ofFlow({ x: 1, y: 1, z: 20 }, { x: '10*(y - x)', y: 'x*(28 - z) - y', z: 'x*y - 8*z/3' })],
  ['Rössler', 0.0714, () => ofFlow({ x: 1, y: 1, z: 0 }, { x: '-y - z', y: 'x + 0.2*y', z: '0.2 + z*(x - 5.7)' })],
  ['the tent map', Math.log(1.5), () => ofMap((x) => [1.5 * Math.min(x, 1 - x)], [0.3])],
  ['a weak tent map', Math.log(1.05), () => ofMap((x) => [1.05 * Math.min(x, 1 - x)], [0.3])],
  ['Hénon', 0.4192, () => ofMap((x, y) => [1 - 1.4 * x * x + y, 0.3 * x], [0, 0])],
])('%s is chaotic, with the exponent %f', (_, exact, find) => {
  const { verdict, exponent } = find();
  expect(verdict).toBe('chaotic');
  expect(Math.abs(exponent.value - exact)).toBeLessThan(exponent.error);
});

test.each([
  [0, 'quasiperiodic'],
  [-0.002, undefined],
  [0.005, undefined],
])('a slope of %f, hidden by the swings of the logarithm, is %s', (slope, verdict) => {
  const growth = new Growth();
  let k = 0;
  const turn = () => {
    growth.add(++k, slope * k + 3 * Math.sin(k), 0);
    return k <= 512;
  };
  expect(characterOf(growth, turn, 512).verdict).toBe(verdict);
});

test.each([
  ['two cycles', () => ofFlow({ x: 1, y: 0, u: 1, v: 0 }, { ...circle('x', 'y', 1), ...circle('u', 'v', 1.618034) })],
  ['the delayed logistic map', () => ofMap((x, y) => [2.1 * x * (1 - y), x], [0.3, 0.3])],
  ['a circle map', () => ofMap((x) => [x + 0.61 + 0.08 * Math.sin(2 * Math.PI * x)], [0], [{ index: 0, period: 1 }])],
])('%s: a torus', (_, find) => {
  const { verdict, exponent } = find();
  expect(verdict).toBe('quasiperiodic');
  expect(exponent.error).toBeLessThan(0.02);
});
