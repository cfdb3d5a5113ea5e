import type { Place } from '@bautin/results';
import { expect, test } from 'vitest';
import { chordsOf, isBeside } from './chords.ts';

const wave = (x: number): Place => [x, 0.5 + 0.2 * Math.sin(5 * x)];
const uneven = (count: number) =>
  Array.from({ length: count + 1 }, (_, k) => wave((k + 0.3 * Math.sin(2 * k)) / count));
const chordsAlong = (places: Place[]) => places.slice(1).flatMap((_, k) => chordsOf(places, k));

test('the curve lies within the stated error of its chords', () => {
  const chords = chordsAlong(uneven(25));
  const missed = Array.from({ length: 900 }, (_, k) => wave(k / 1000)).filter(
    (place) => !chords.some((chord) => isBeside(chord, place)),
  );
  expect(missed).toEqual([]);
});

test('the ends of the chords approach the curve faster than the third power of the step', () => {
  const [coarse, fine] = [20, 40].map((count) =>
    Math.max(
      ...chordsAlong(uneven(count))
        .filter(({ to }) => Math.abs(to[0] - 0.5) < 0.4)
        .map(({ to }) => Math.abs(to[1] - wave(to[0])[1])),
    ),
  );
  expect(coarse / fine).toBeGreaterThan(8);
});
