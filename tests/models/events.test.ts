// The fine points of `global` lines. The values are those that xppaut 6.11 gives at t = 1.
import { expect, test } from 'vitest';
import { parseOde } from '../../packages/formats/src/index.ts';
import { simulate } from '../../packages/simulation/src/index.ts';

const AT = 'global 1 x-0.505';

function atEnd(lines, options = {}) {
  const { values } = simulate(parseOde(`x'=1\n${lines.replaceAll(' | ', '\n')}`), { time: 1, ...options });
  return Object.fromEntries(Object.entries(values).map(([name, column]) => [name, column.at(-1)]));
}

test.each([
  ['parameters are set last', `par a=1 | ${AT} {a=a+1;y=a}`, 1, 0],
  ['fixed variables are held', `q=2*y | ${AT} {y=5;z=q}`, 5, 0],
  ['the same formula written out is not', `q=2*y | ${AT} {y=5;z=2*y}`, 5, 10],
  ['a function sees the new variables', `f(u)=y*u | ${AT} {y=5;z=f(1)}`, 5, 5],
  ['events of one moment share the old parameters', `par a=1 | ${AT} {a=3} | ${AT} {y=a}`, 1, 0],
  ['and the old fixed variables', `q=2*y | ${AT} {y=5} | ${AT} {z=q}`, 5, 0],
  ['a jump upward sets off direction 0', `${AT} {y=1} | global 0 y-0.5 {z=z+1}`, 1, 1],
  ['so does a jump downward', `${AT} {y=-1} | global 0 y+0.5 {z=z+1}`, -1, 1],
  ['the flow does not', 'global 0 x-0.505 {z=z+1}', 0, 0],
  ['an event of the start sets off others', 'global 0 t {y=1} | global 1 y-0.5 {z=z+1}', 1, 1],
])('%s', (_, lines, y, z) => {
  expect(atEnd(`y'=0 | z'=0 | ${lines}`)).toMatchObject({ y, z });
});

test('a derived parameter follows an event, and a table does not', () => {
  const { y, z } = atEnd(`par a=1 | !b=2*a | table f % 3 0 2 a*t^2 | y'=f(1.5) | z'=b | ${AT} {a=3}`);
  expect(y).toBeCloseTo(2.5, 9);
  expect(z).toBeCloseTo(2 * 0.505 + 6 * 0.495, 9);
});

test('such a table follows `set`, and its argument follows the event', () => {
  const { y } = atEnd(`par a=1 | g(u)=a*u | table f % 5 0 4 g(t) | y'=f(a) | ${AT} {a=3}`, { set: { a: 2 } });
  expect(y).toBeCloseTo(2 * (2 * 0.505 + 3 * 0.495), 9);
});

test('an event reads a delayed value', () => {
  expect(atEnd(`y'=0 | @ delay=1 | ${AT} {x=2;y=delay(x,0.2)}`).y).toBeCloseTo(0.305, 9);
});
