import { distanceToSegment } from '@bautin/results';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { contains, grow } from './geometry.ts';
import { trace } from './trace.ts';

const frame = { left: 0, top: 0, right: 600, bottom: 400 };
const stroke = { colour: '#000', width: 1, pattern: 'dashed', meaning: '' };
const linesOf = (points) => trace({ points, strokes: points.slice(1).map(() => stroke) }, frame).map((l) => l.points);
const away = (point, line) => Math.min(...line.slice(1).map((end, k) => distanceToSegment(point, line[k], end)));

test('a circle through 24 points is round, where its chords would be 1.3 pixels off', () => {
  const onCircle = (turn) => [300 + 150 * Math.cos(2 * Math.PI * turn), 200 + 150 * Math.sin(2 * Math.PI * turn)];
  const [line] = linesOf(Array.from({ length: 25 }, (_, k) => onCircle(k / 24)));
  for (let k = 1.5; k < 23; k++) expect(away(onCircle(k / 24), line)).toBeLessThan(0.1);
});

test('a fold is drawn as its parabola from a few uneven points, however flat it is', () => {
  for (const height of [2, 20, 60]) {
    const onFold = (s) => [550 - 50 * s * s, 200 + height * s];
    const lines = linesOf([-3.2, -3, -2.5, -1, 0, 0.3, 1.7, 3, 3.2].map(onFold));
    for (let s = -2.5; s < 1.7; s += 0.05) {
      expect(Math.min(...lines.map((line) => away(onFold(s), line)))).toBeLessThan(0.1);
    }
  }
});

test('a curve passes through its points and never goes beyond them', () => {
  const place = fc.tuple(fc.integer({ min: 1, max: 599 }), fc.integer({ min: 1, max: 399 }));
  fc.assert(
    fc.property(fc.uniqueArray(place, { minLength: 2, maxLength: 8, selector: String }), (points) => {
      const lines = linesOf(points);
      const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
      const hull = { left: Math.min(...xs), right: Math.max(...xs), top: Math.min(...ys), bottom: Math.max(...ys) };
      expect(lines.flat().filter((point) => !contains(grow(hull, 1e-9), point))).toEqual([]);
      for (const point of points) expect(Math.min(...lines.map((line) => away(point, line)))).toBeLessThan(0.05);
    }),
    { seed: 1 },
  );
});

test('a step to a far point is cut at the frame', () => {
  const [line, ...others] = linesOf([
    [100, 300],
    [100 + 1e12, 300 - 1e12],
  ]);
  expect(others).toEqual([]);
  expect(line.at(-1)[0]).toBeCloseTo(400, 0);
  expect(line.at(-1)[1]).toBeCloseTo(0, 0);
});

test('mirror branches that coincide give the same line twice, so their dashes coincide', () => {
  const [one, other] = linesOf([-3, -2, -1, 0, 1, 2, 3].map((s) => [500 - 40 * s * s, 300 - 20 * s * s]));
  expect(one).toEqual(other);
});
