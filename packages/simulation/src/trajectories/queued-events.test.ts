import { defineModel, type ModelEvent } from '@bautin/equations';
import { expect, test } from 'vitest';
import { simulate } from './simulate.ts';

const on = (when: string, set: ModelEvent['set'], rest: Partial<ModelEvent> = {}) => ({
  when,
  set,
  isCondition: true,
  ...rest,
});
/** x is the time, and only events change y. */
const clock = (events: ModelEvent[], rest: object = {}) =>
  defineModel({
    name: 'clock',
    parameters: {},
    variables: { x: 0, y: 0 },
    equations: { x: '1', y: '0' },
    events,
    ...rest,
  });
const run = (events: ModelEvent[], options: object = {}) => simulate(clock(events), { time: 4, dt: 1, ...options });
const count = { y: 'y + 1' };

test.each([
  ['t >= 1', [0, 1, 1]],
  ['t == 1', [0, 1, 1]],
  ['1 == t', [0, 1, 1]],
  ['t > 1', [0, 0, 1]],
  ['t >= 0', [0, 0, 0]],
  ['t > 0', [0, 1, 1]],
  ['t >= 2', [0, 0, 1]],
])('samples lie on the right side of %s', (when, y) => {
  expect(run([on(when, count)], { time: 2 }).values.y).toEqual(y);
});

test('a condition that holds at the start sets off only an event that asks for it', () => {
  expect(run([on('t >= 0', count, { atStart: true })]).values.y).toEqual([1, 1, 1, 1, 1]);
});

test.each(['x > 1.23 & x < 1.230001', 'x*x == 2', 't*t == 2', 'x*x - 2 == 0', 'x*(2.46 - x) > 1.23^2 - 1e-10'])(
  '%s is not stepped over',
  (when) => {
    expect(run([on(when, count)]).values.y).toEqual([0, 0, 1, 1, 1]);
  },
);

test('sides that jump past each other are never equal', () => {
  expect(run([on('x + 2*heav(x - 1) == 2', count)]).events).toEqual([]);
});

test.each([
  ['adaptive steps', {}, {}],
  ['fixed steps', { equations: { x: '1 + 0*w', y: '0' }, noise: { wiener: ['w'] } }, { step: 0.1 }],
])('a delay ends at its time in %s, though 0.1 + 0.2 > 0.3', (_, fields, options) => {
  const events = [on('t >= 0.1', count, { delay: '0.2' }), { when: 'x - 0.125', delay: '2*x', set: { y: 'x' } }];
  const result = simulate(clock(events, fields), { time: 0.4, dt: 0.1, ...options });
  expect(result.events.map(({ t }) => t)).toEqual([0.3, expect.closeTo(0.375, 12)]);
  expect(result.values.y).toEqual([0, 0, 0, 1, expect.closeTo(0.375, 12)]);
});

test('a map applies an event at the first iteration after its delay', () => {
  const map = clock([on('x == 1', count, { delay: '1.5' })], { discrete: true, equations: { x: 'x + 1', y: 'y' } });
  expect(simulate(map, { time: 4 }).values.y).toEqual([0, 0, 0, 1, 1]);
});

test('each pending instance remembers its own moment, and sees that of its application', () => {
  const event = on('mod(t, 1) >= 0.5', { y: '10*old + t' }, { delay: '2.25', remember: { old: 't' } });
  expect(run([event]).values.y).toEqual([0, 0, 0, 7.75, 18.75]);
});

test.each([
  [true, '0.4', 1],
  [true, '0.6', 0],
  [false, '0.6', 1],
])('cancellable %s, with a delay of %s after a condition that holds for 0.5', (cancellable, delay, applied) => {
  expect(run([on('x > 1 & x < 1.5', count, { cancellable, delay })]).events).toHaveLength(applied);
});

test('priorities and conditions are read again after each event', () => {
  const { events } = run([
    on('t >= 1', {}),
    on('t >= 1', {}, { priority: '2' }),
    on('t >= 1', {}, { priority: '1 + 5*y' }),
    on('t >= 1', count, { priority: '4' }),
    on('t >= 1 & y < 1', {}, { priority: '3', cancellable: true }),
    on('y > 0', {}, { priority: '5' }),
    { when: 'y - 0.5', set: {} },
  ]);
  expect(events.map(({ event }) => event)).toEqual([3, 6, 2, 5, 1, 0]);
});

test('equal priorities are drawn fairly, by the seed', () => {
  const rival = on('t - y >= 0.01', { y: 't' }, { priority: '1', cancellable: true });
  const winners = (seed: number) => run([rival, rival], { time: 4.005, seed }).events.map(({ event }) => event);
  const first = winners(1);
  expect(first).toHaveLength(400);
  // Four standard deviations.
  expect(Math.abs(first.filter(Boolean).length - 200)).toBeLessThan(40);
  expect(winners(1)).toEqual(first);
  expect(winners(2)).not.toEqual(first);
});

test.each([
  [[on('t >= 1 & y == 0', { y: '1' }), on('y == 1', { y: '0' })], /beyond t = 1\. Events set each other off/],
  [
    [
      { when: 'x - 1', set: { y: '1' } },
      { when: 'y - 0.5', set: { y: '0' } },
      { when: '0.25 - y', set: { y: '1' } },
    ],
    /beyond t = 1\. Events set each other off/,
  ],
  [[on('t >= 1', count, { delay: '-x' })], /delay of events\.0 is -/],
  [[on('t >= 1', { y: 'log(-x)' })], /At t = 1, events\.0 sets a value that is not finite/],
])('a run that cannot go on says why', (events, message) => {
  expect(run(events).end).toEqual({ reason: 'failed', message: expect.stringMatching(message) });
});

test('what cannot be done with a queued event is refused by name', () => {
  const events = [{ when: 'x - 1', set: count, delay: '1' }];
  expect(() => run(events, { lyapunov: true })).toThrow('events.0 has "delay"');
  expect(() => run(events, { time: -1 })).toThrow('as events.0 does');
  expect(() => clock([{ ...events[0], direction: 0 }])).toThrow('needs 1 or -1');
  expect(() => clock([{ ...events[0], delay: 'old', remember: { old: 'x' } }])).toThrow('Unknown name "old"');
});
