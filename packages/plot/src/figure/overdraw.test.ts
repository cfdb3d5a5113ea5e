import { distanceToSegment } from '@bautin/results';
import { expect, test } from 'vitest';
import { plot } from '../plot.ts';
import { withoutOverdraw } from './overdraw.ts';

const frame = { left: 10, top: 20, right: 110, bottom: 120 };
const WIDTH = 1.5;
const polar = (radius, angle) => [60 + radius * Math.cos(angle), 70 + radius * Math.sin(angle)];
const stepsOf = (pieces) => pieces.flatMap((piece) => piece.slice(1).map((end, k) => [piece[k], end]));
const away = (point, steps) => Math.min(...steps.map((step) => distanceToSegment(point, ...step)));
/** It fills the ring between the radii 20 and 40. */
const rosette = (count) =>
  Array.from({ length: count }, (_, k) => polar(30 + 10 * Math.sin(0.1 * Math.SQRT2 * k), 0.1 * k));

test('a line that never meets itself is kept whole', () => {
  const spiral = Array.from({ length: 500 }, (_, k) => polar(10 + k / 15, k / 10));
  expect(withoutOverdraw([spiral], frame, WIDTH)).toEqual([spiral]);
});

test('a solid area stays solid, and one excursion from it is kept', () => {
  const excursion = [polar(40, 1), polar(49, 1.02), polar(40, 1.04)];
  const steps = stepsOf(withoutOverdraw([rosette(200_000), excursion], frame, WIDTH));
  for (let k = 0; k < 2000; k++) expect(away(polar(20 + k / 100, k), steps)).toBeLessThan(WIDTH / 2);
  expect(away(excursion[1], steps)).toBe(0);
  // The area of the ring, over that of a step 4 pixels long, is 630.
  expect(steps.length).toBeLessThan(5 * 630);
});

test('where lines are sparse, every point of them is still under ink', () => {
  const line = rosette(3000);
  const steps = stepsOf(withoutOverdraw([line], frame, WIDTH));
  for (const point of line) expect(away(point, steps)).toBeLessThan(WIDTH / 2);
});

test('the size of a picture does not grow with the laps of a cycle', () => {
  const [few, many] = [50_000, 200_000].map((length) => {
    const angles = Array.from({ length }, (_, k) => 0.1 * k);
    return plot({ x: angles.map(Math.cos), y: angles.map(Math.sin) }).length;
  });
  expect(many).toBeLessThan(1.5 * few);
  // Written out, a point takes 14 characters.
  expect(many).toBeLessThan((14 * 200_000) / 50);
});
