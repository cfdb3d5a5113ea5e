import { defineModel } from '@bautin/equations';
import { describe, expect, test } from 'vitest';
import { simulate } from './simulate.ts';

const model = (variables, equations, more = {}) =>
  defineModel({ name: 'm', parameters: {}, variables, equations, ...more });
const TURN = 2 * Math.PI;
const near = (values, digits = 6) => values.map((value) => expect.closeTo(value, digits));

describe('maps', () => {
  const fibonacci = model({ a: 0, b: 1 }, { a: 'b', b: 'a + b' }, { discrete: true, aux: { sum: 'a + b + t' } });

  test('all variables are updated from the old state, and outputs are of the new', () => {
    const run = simulate(fibonacci, { time: 5 });
    expect(run).toMatchObject({ sampling: 'iterates', t: [0, 1, 2, 3, 4, 5], end: { reason: 'time' } });
    expect(run.values).toMatchObject({ a: [0, 1, 1, 2, 3, 5], sum: [1, 3, 5, 8, 12, 18] });
  });

  test('the equations see the old time; the transient and dt count iterations', () => {
    const run = simulate(model({ x: 0 }, { x: 't' }, { discrete: true }), { start: 0.5, time: 8, transient: 2, dt: 3 });
    expect([run.t, run.values.x]).toEqual([
      [2.5, 5.5, 8.5],
      [1.5, 4.5, 7.5],
    ]);
  });

  test('an event follows the iteration that sets it off', () => {
    const events = [{ when: 'x - 2.5', set: { x: '0' } }];
    const run = simulate(model({ x: 0 }, { x: 'x + 1' }, { discrete: true, events }), { time: 6 });
    expect([run.values.x, run.events.map(({ t }) => t)]).toEqual([
      [0, 1, 2, 0, 1, 2, 0],
      [3, 6],
    ]);
  });

  test('an escape ends the run', () => {
    expect(simulate(model({ x: 2 }, { x: 'x^2' }, { discrete: true })).end.reason).toBe('unbounded');
  });

  test.each([
    [{ time: -5 }, /at least 1/],
    [{ dt: 0.5 }, /must be whole/],
    [{ section: 'a=1' }, /no sections/],
  ])('%o is refused', (options, message) => expect(() => simulate(fibonacci, options)).toThrow(message));
});

describe('angles', () => {
  test.each([1, -1])('a rotation at the rate %i stays within one turn, and meets its event in each', (rate) => {
    const events = [{ when: 'x - 0.01', direction: rate, set: { n: 'n + 1' } }];
    const run = simulate(model({ x: 0, n: 0 }, { x: `${rate}`, n: '0' }, { events }), {
      angle: ['x'],
      time: 1000,
      dt: 50,
    });
    expect(run.values.x).toEqual(near(run.t.map((t) => rate * t - TURN * Math.floor((rate * t) / TURN))));
    expect(run.values.n.at(-1)).toBe(160 - Number(rate < 0));
  });

  test('so does that of a map', () => {
    const run = simulate(model({ x: 0 }, { x: 'x - 0.75' }, { discrete: true, angles: { x: 1 } }), { time: 3 });
    expect(run.values.x).toEqual([0, 0.25, 0.5, 0.75]);
  });
});

describe('sections', () => {
  const circle = model({ x: 1, y: 0 }, { x: '-y', y: 'x' }, { aux: { twice: '2*y' } });

  test.each([
    ['rising', [1, 13]],
    ['falling', [5, 17]],
    ['both', [1, 5, 13, 17]],
  ])('sin t is %s through 1/2 at the known times', (direction, sixths) => {
    const run = simulate(circle, { time: 10, section: 'twice = 1', direction });
    expect(run.t).toEqual(near(sixths.map((k) => (k * Math.PI) / 6)));
    expect(run.values.y).toEqual(
      near(
        sixths.map(() => 0.5),
        13,
      ),
    );
  });

  test('the direction is that of rising time, also in a plain function', () => {
    const plain = defineModel({
      name: 'm',
      parameters: {},
      variables: { x: 1, y: 0 },
      rhs: ({ x, y }) => ({ x: -y, y: x }),
    });
    expect(simulate(plain, { time: -13, transient: 7, section: 'y' }).t).toEqual(near([-2 * TURN]));
  });

  test('an angle crosses once in a turn, even at its end; a jump does not cross', () => {
    const turning = model({ x: 1 }, { x: '1' });
    const run = simulate(turning, { angle: ['x'], time: 1000, section: 'x=0', direction: 'both' });
    expect(run.t).toEqual(near(Array.from({ length: 159 }, (_, k) => (k + 1) * TURN - 1)));
    expect(simulate(turning, { section: 'heav(x - 5) = 0.5' }).warnings[0]).toMatch(/does not cross/);
  });

  test('the strobe of a forced decay is at the multiples of the period, on the response', () => {
    const forced = model({ x: 3 }, { x: 'cos(w*t) - x' }, { parameters: { w: 2 }, forcing: '2*pi/w' });
    const run = simulate(forced, { start: 1, time: 30, transient: 20, strobe: true });
    expect([run.t, run.values.x]).toEqual([
      near(
        [7, 8, 9].map((k) => k * Math.PI),
        12,
      ),
      near([0.2, 0.2, 0.2]),
    ]);
  });

  test.each([
    [{ section: 'q=1' }, /^The section: .*"q"/],
    [{ section: 'x=' }, /formula and its value/],
    [{ section: 'x', dt: 1 }, /only one/],
    [{ direction: 'both' }, /that of a section/],
    [{ strobe: true }, /--forcing/],
    [{ strobe: true, forcing: -1 }, /must be positive/],
    [{ strobe: true, forcing: 500, transient: 1 }, /No multiple/],
  ])('%o is refused', (options, message) => expect(() => simulate(circle, options)).toThrow(message));
});
