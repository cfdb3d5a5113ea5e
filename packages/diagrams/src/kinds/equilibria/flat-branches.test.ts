// Branches that move little beside the size of their variable, as those of a temperature in kelvin do.

import { describe, expect, test } from 'vitest';
import { diagram } from '../../diagram.ts';
import { overlapWarnings } from './overlaps.ts';

const [MIDDLE, WIDTH] = [0.43, 0.04];
const LOOP = `u*(${WIDTH}^2 - (p - ${MIDDLE})^2 - u^2)`;
const FORK = `u*(0.1*(p - ${MIDDLE - 0.1}) - u^2)`;
const FOLD = (2 / 3) * WIDTH ** 3;

// Each has three equilibria at p = MIDDLE: u = 0 and ±`outer`.
const SHAPES = [
  { name: 'a loop, from its axis', rate: LOOP, start: [0, 0], outer: WIDTH, BP: [-WIDTH, WIDTH] },
  { name: 'a loop, from its side', rate: LOOP, start: [MIDDLE, WIDTH], outer: WIDTH, BP: [-WIDTH, WIDTH] },
  { name: 'a pitchfork, from its axis', rate: FORK, start: [0, 0], outer: 0.1, BP: [-0.1] },
  { name: 'a pitchfork, from its side', rate: FORK, start: [1, 0.26], outer: 0.1, BP: [-0.1] },
  { name: 'a pitchfork on a sloping axis', rate: FORK, slope: 3, start: [1, 0.26], outer: 0.1, BP: [-0.1] },
  {
    name: 'an S-shaped branch',
    rate: `${10 * FOLD}*(p - ${MIDDLE}) + ${WIDTH}^2*u - u^3/3`,
    start: [0, -0.1],
    outer: Math.sqrt(3) * WIDTH,
    LP: [-0.1, 0.1],
  },
];

describe.each(SHAPES)('$name', ({ rate, slope = 0, start: [p, u], outer, BP = [], LP = [] }) => {
  test.each([0, 10, 300])('is whole round x = %d', (centre) => {
    const x = centre + slope * p + u;
    const model = {
      name: 'flat',
      parameters: { p },
      variables: { x, y: x },
      definitions: { u: `x - ${centre} - ${slope}*p` },
      equations: { x: rate, y: 'x - y' },
    };
    const { special, warnings } = diagram(model, { param: { p: [0, 1] }, at: [MIDDLE] });
    const found = (type, value) =>
      special
        .filter((point) => point.type === type)
        .map(value)
        .sort((a, b) => a - b);
    const near = (values) => values.map((value) => expect.closeTo(value, 8));
    expect(warnings).toEqual([]);
    expect(found('BP', ({ parameters }) => parameters.p - MIDDLE)).toEqual(near(BP));
    expect(found('LP', ({ parameters }) => parameters.p - MIDDLE)).toEqual(near(LP));
    expect(found('UZ', ({ state }) => state.x - centre - slope * MIDDLE)).toEqual(near([-outer, 0, outer]));
  });
});

test('two branches that end at one hyperbolic equilibrium give a warning', () => {
  const model = { name: 'fork', parameters: { p: -1 }, variables: { x: 0 }, equations: { x: 'p*x - x^3' } };
  const { branches } = diagram(model, { param: { p: [-1, 1] } });
  expect(overlapWarnings(branches)).toEqual([]);
  expect(overlapWarnings([...branches, { ...branches[0], id: 3 }])).toEqual(
    [-1, 1].map((p) => expect.stringContaining(`Branches 1 and 3 end at the same equilibrium at p = ${p}.`)),
  );
});
