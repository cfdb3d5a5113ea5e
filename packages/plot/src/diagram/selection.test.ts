import { InputError } from '@bautin/equations';
import { expect, test } from 'vitest';
import { figureOf } from '../figure-of.ts';
import { plot } from '../plot.ts';
import { saved, textsOf } from '../test-models.ts';

// Branch 1: equilibria, with UZ 1, then stable from HB 2 to LP 3, then UZ 4. Branch 2: stable cycles from HB 2, by UZ 5, to HOM 6.
const diagram = saved();
const curves = saved('-curves');
const labelsOf = (subject, options) =>
  textsOf(plot(subject, options))
    .filter((text) => /^[A-Z]{2,}( \d+)?$/.test(text))
    .sort();
const markedOf = (options) =>
  figureOf(diagram, options)
    .markers.map(({ glyph }) => glyph.meaning.split(/[: ]/)[0])
    .sort();
const linesOf = (subject, options) => [
  ...new Set(figureOf(subject, options).curves.flatMap(({ strokes }) => strokes.flatMap((s) => s?.meaning ?? []))),
];

test('labels are chosen by type and by number, and can carry that number', () => {
  expect(labelsOf(diagram, {})).toEqual(['HB', 'HOM', 'LP']);
  expect(labelsOf(diagram, { numbered: true })).toEqual(['HB 2', 'HOM 6', 'LP 3']);
  expect(labelsOf(diagram, { labels: ['hb', 5], numbered: true })).toEqual(['HB 2', 'UZ 5']);
  expect(labelsOf(diagram, { labels: [] })).toEqual([]);
  expect(markedOf({ labels: [] })).toHaveLength(6);
});

test('markers are chosen likewise, and a labelled point is marked', () => {
  expect(markedOf({ markers: [] })).toEqual([]);
  expect(markedOf({ markers: ['LP', 6] })).toEqual(['HOM', 'LP']);
  expect(markedOf({ markers: [], labels: ['HB'] })).toEqual(['HB']);
});

test('a branch brings its own points and those at its ends', () => {
  for (const branches of [[2], ['cycle']]) {
    expect(linesOf(diagram, { branches })).toEqual(['stable cycles']);
    expect(markedOf({ branches })).toEqual(['HB', 'HOM', 'value']);
  }
  expect(linesOf(curves, { branches: ['LP'] })).toEqual(['fold']);
});

test('what is stable keeps its bounds, and the y axis fits it', () => {
  expect(linesOf(diagram, { stableOnly: true })).toEqual(['stable equilibria', 'stable cycles']);
  expect(markedOf({ stableOnly: true })).toEqual(['HB', 'HOM', 'LP', 'value']);
  const [low, high] = figureOf(diagram, { stableOnly: true, branches: [1] }).y.limits;
  const [hopf, fold] = [1, 2].map((k) => diagram.special[k].state.x);
  expect((low + high) / 2).toBeCloseTo((hopf + fold) / 2, 9);
  expect(high - low).toBeLessThan(1.2 * Math.abs(fold - hopf));
});

test('a turning point is marked, and labelled only when asked for', () => {
  const turning = { ...curves, special: [{ ...curves.special[0], type: 'TP', of: 'p' }] };
  expect(textsOf(plot(turning))).toContain('TP: turning point');
  expect(labelsOf(turning, {})).toEqual([]);
  expect(labelsOf(turning, { labels: ['TP'] })).toEqual(['TP']);
  expect(labelsOf(turning, { allPoints: true })).toEqual(['TP']);
});

test('points that coincide share a plain label, and keep their numbers', () => {
  const mirrored = { ...diagram, special: [diagram.special[2], { ...diagram.special[2], id: 7 }] };
  expect(labelsOf(mirrored, {})).toEqual(['LP']);
  expect(labelsOf(mirrored, { numbered: true })).toEqual(['LP 3', 'LP 7']);
});

test('an overlay has the labels that are asked for', () => {
  const items = ['a', 'b'].map((label) => ({ result: diagram, label }));
  expect(labelsOf(items, { labels: ['LP'] })).toEqual(['LP']);
});

test.each([
  [diagram, { labels: [7] }, /no special point 7. The last is number 6/],
  [diagram, { branches: [3] }, /no branch 3/],
  [diagram, { markers: ['HP'] }, /Unknown type of special point "HP"/],
  [diagram, { markers: 'HB' }, /"markers" must be a list/],
  [diagram, { branches: ['cycles'] }, /Did you mean "cycle"/],
  [diagram, { branches: ['HB'] }, /kinds here are equilibrium, cycle/],
  [curves, { stableOnly: true }, /one parameter/],
  [saved('-simulation'), { labels: [] }, /Only a diagram or curves/],
])('bad choice %# is refused', (subject, options, message) => {
  expect(() => plot(subject, options)).toThrow(InputError);
  expect(() => plot(subject, options)).toThrow(message);
});
