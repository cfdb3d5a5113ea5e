import { expect, test } from 'vitest';
import { bifurcationAt, stepCharacters, stepStability } from './stability.ts';

const MEANINGS = { s: true, u: false, '?': null, B: null, '=': null };

// s stable, u unstable, ? undecided, B a located bifurcation, = undecided and at the place of the point before.
test.each([
  ['ssBuu', 'ssuu'],
  ['ss?uu', 'ssuu'],
  ['?ss', 'ss'],
  ['ssuu', 's?u'],
  ['s??s', '???'],
  ['sB??u', 's???'],
  ['sBBu', 's?u'],
  ['uB=s', 'uss'],
  ['uB?s', 'u??'],
  ['?=ss', 'sss'],
])('points %s have steps %s', (points, steps) => {
  const placeOf = (index: number): number => (points[index] === '=' ? index - 1 + 1e-6 : index);
  const branch = {
    id: 1,
    points: [...points].map((letter, index) => ({ stable: MEANINGS[letter], parameters: { p: placeOf(index) } })),
  };
  const special = [...points].flatMap((letter, index) => (letter === 'B' ? { type: 'HB', branch: 1, index } : []));
  expect(stepStability(branch, special)).toEqual([...steps].map((letter) => MEANINGS[letter]));
});

const CRITICALITIES = { '+': 'subcritical', '-': 'supercritical', 0: 'degenerate', G: 'subcritical', '?': 'unknown' };

// G is a Bautin point, at which rounding has left the coefficient positive.
test.each([
  ['--G++', '--++'],
  ['+0-', '+-'],
  ['000', '00'],
  ['++--', '+?-'],
])('points %s of a Hopf curve have steps %s', (points, steps) => {
  const branch = { id: 1, kind: 'HB', points: [...points].map((letter) => ({ criticality: CRITICALITIES[letter] })) };
  const special = [...points].flatMap((letter, index) => (letter === 'G' ? { type: 'GH', branch: 1, index } : []));
  expect(stepCharacters(branch, special)).toEqual([...steps].map((letter) => CRITICALITIES[letter]));
});

test.each([
  [{ parameters: { p: 0.5 + 2e-9 }, max: {} }, 7],
  [{ parameters: { p: 0.501 }, max: {} }, undefined],
  [{ parameters: { p: 0.5 }, state: {} }, undefined],
])('the point %j has the BPC %s of another branch', (point, id) => {
  const special = [{ id: 7, type: 'BPC', branch: 1, parameters: { p: 0.5 }, error: { p: 1e-11 }, max: {} }];
  expect(bifurcationAt({ special, param: { p: [0, 1] } }, { id: 2, points: [point] }, 0)?.id).toBe(id);
});
