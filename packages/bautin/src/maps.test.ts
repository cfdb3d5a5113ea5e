import { diagram } from '@bautin/diagrams';
import { parseOde, toAllInfoDat, toOde } from '@bautin/formats';
import { models } from '@bautin/models';
import { placesOfPoints } from '@bautin/plot';
import { expect, test } from 'vitest';

const model = { ...models.logistic, aux: { double: '2*x' } };
const result = diagram(model, { param: { r: [2.8, 3.5] }, at: [3.5], orbits: 'special' });

test.each([
  ['x', 1],
  ['double', 2],
])('a picture of %s has every point of an orbit', (y, factor) => {
  const places = placesOfPoints(result, { y });
  expect(places.map((branch) => branch[1].length)).toEqual([1, 2, 4]);
  const heights = places[2].at(-1).map(([, height]) => height / factor);
  heights.forEach((x, k) => {
    expect(heights[(k + 1) % 4]).toBeCloseTo(3.5 * x * (1 - x), 12);
  });
});

test("XPPAUT's file has a fixed point as a steady state, with no trivial multiplier", () => {
  const [type, , , r, , , , , multiplier] = toAllInfoDat(result).split('\n')[0].split(' ').map(Number);
  expect(type).toBe(1);
  expect(multiplier).toBeCloseTo(2 - r, 12);
});

test('an exported map is read back as a map', () => {
  expect(parseOde(toOde(models.henon).text).discrete).toBe(true);
});
