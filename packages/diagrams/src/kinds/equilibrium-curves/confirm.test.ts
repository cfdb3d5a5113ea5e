import { expect, test } from 'vitest';
import { curves } from '../../curves.ts';
import { small } from '../../test-models.ts';

const hopf = (cubic = '1') => ({ x: `(p - ${cubic}*(x^2 + y^2))*x - y`, y: `(p - ${cubic}*(x^2 + y^2))*y + x` });
const pair = (rate) => ({ u: `${rate}*u - 2*v`, v: `2*u + ${rate}*v` });

/** For each type, a model that has it where `g` is 0. */
const MODELS = [
  ['ZH', (g) => small({ ...hopf(), z: `${g}*z` }, {}, { p: -0.5, q: -0.5 })],
  ['ZH', (g) => small({ x: '-p - x^2', ...pair(g) }, { x: 1 }, { p: -0.5, q: -0.5 })],
  ['HH', (g) => small({ ...hopf(), ...pair(g) }, {}, { p: -0.5, q: -0.5 })],
  ['GH', (g) => small(hopf(g), {}, { p: -0.5, q: -0.5 })],
  ['CP', (g) => small({ x: `-p + ${g}*x^2 - x^3/100` }, { x: 1 }, { p: -0.5, q: -0.5 })],
];

const pointsOf = (model) =>
  curves(model, { param: { p: [-1, 1], q: [-0.6, 1] }, follow: ['LP', 'HB'] })
    .special.filter(({ type }) => type !== 'TP')
    .map(({ type, parameters }) => [type, parameters.q]);

test.each(MODELS)('%s is listed at a zero, and not at a jump or a pole', (type, model) => {
  expect(pointsOf(model('(q - 0.2)'))).toEqual([[type, expect.closeTo(0.2, 8)]]);
  expect(pointsOf(model('(heav(q - 0.2) - 0.5)'))).toEqual([]);
  expect(pointsOf(model('(0.2/(q - 0.2))'))).toEqual([]);
});
