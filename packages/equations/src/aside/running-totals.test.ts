import { expect, test } from 'vitest';
import { runningTotals } from './running-totals.ts';

function totalsOf(equations, free = ['p']) {
  const variables = Object.fromEntries(Object.keys(equations).map((name) => [name, 1]));
  return runningTotals({ name: 'test', parameters: { p: 1, off: 0 }, variables, equations }, free);
}

test.each([
  ['a total and a clock', { q: 'x', x: 'p - x', c: '1' }, ['q', 'c']],
  ['a total of a total, and a filter of one', { x: 'p - x', q: 'x', r: 'q', w: 'q - w' }, ['q', 'r', 'w']],
  ['no filter of the state', { x: 'p - x', w: 'x - w' }, []],
  ['no integrator in a loop', { x: 'q - x', q: 'p - x' }, []],
  ['no clock that drives the state', { x: 'p - x + y*sin(c)', y: 'x - 2*y', c: '1' }, []],
  ['no product of a closed reaction', { s: '-p*s', product: 'p*s' }, []],
  ['nothing if nothing would be left', { x: 'p' }, []],
  ['a total whose feedback is switched off', { x: 'p - x + off*q', q: 'x' }, ['q']],
])('%s', (_, equations, expected) => expect(totalsOf(equations)).toEqual(expected));

test('feedback through a free parameter counts, though that is 0', () => {
  expect(totalsOf({ x: 'p - x + off*q', q: 'x' }, ['off'])).toEqual([]);
});

test('a function is probed, past its thresholds', () => {
  const probed = (feedback) =>
    runningTotals(
      {
        name: 'test',
        parameters: { p: 1 },
        variables: { x: 1, q: 0 },
        rhs: ({ x, q }, { p }) => ({ x: p - x + feedback(q), q: x }),
      },
      ['p'],
    );
  expect(probed(() => 0)).toEqual(['q']);
  expect(probed((q) => (q > 5000 ? 1 : 0))).toEqual([]);
});
