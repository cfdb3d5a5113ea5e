import { expect, test } from 'vitest';
import { trailingCoordinates } from '../curve.ts';
import { turningEvents } from '../events/turning.ts';
import { curveOf, fold, trace, within } from '../test-curves.ts';

const wedge = (slope) => (x, p) => [[p - slope * Math.abs(x), x < 0 ? slope : -slope, 1]];
const bounds = within(-2, 1, 0);

test.each([0.3, 1, 1.5, 10])('the curve p = %d·|x| is followed round its corner, which is a fold', (slope) => {
  const curve = curveOf(wedge(slope), { events: [fold] });
  const { special, last } = trace(curve, [-1, slope], [1, 0], { bounds });
  expect(last).toEqual([1, expect.closeTo(slope, 12)]);
  expect(special.map(({ type }) => type)).toEqual(['LP']);
  const [{ u, error }] = special;
  for (const i of [0, 1]) expect(Math.abs(u[i])).toBeLessThanOrEqual(error[i]);
  expect(Math.max(...error)).toBeLessThan(1e-6);
});

test('a turning point at a corner names its parameter', () => {
  const parameters = trailingCoordinates(['q', 'p']);
  const events = turningEvents(
    parameters,
    ({ tangent }, index) => tangent.at(index),
    () => 1e-12,
  );
  const { special } = trace(curveOf(wedge(0.5), { parameters, events }), [-1, 0.5], [1, 0], { bounds });
  expect(special).toMatchObject([{ type: 'TP', turning: 'p' }]);
});

test('an event that ends the curve does so at a corner too', () => {
  const curve = curveOf(wedge(0.5), { events: [{ ...fold, ending: 'tip' }] });
  const { ending, last } = trace(curve, [-1, 0.5], [1, 0], { bounds });
  expect([ending.reason, last[0]]).toEqual(['tip', expect.closeTo(0, 6)]);
});
