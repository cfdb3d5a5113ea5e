import { describe, expect, test } from 'vitest';
import { curveOf, line, trace, within } from '../test-curves.ts';

const along = (more) => trace(curveOf(line, more), [0, -0.9], [0, 1], { bounds: within(-1, 1) });
const noisy = (g, noise) =>
  along({ events: [{ type: 'Z', watch: true, test: ({ u }) => g(u[1]), noise: () => noise }] });
const places = ({ special }) => special.map(({ type, u }) => [type, u[1]]);
const doubts = ({ steps }) => steps.filter(({ unexplained }) => unexplained).length;

describe('a test that is within its noise for some steps', () => {
  test.each([1e-3, 1e-2, 0.04])('keeps its zero, with the noise %d', (noise) => {
    for (let zero = -0.5; zero < 0.5; zero += 0.0731) {
      const result = noisy((p) => p - zero, noise);
      expect(places(result)).toEqual([['Z', expect.closeTo(zero, 11)]]);
      expect(doubts(result)).toBe(0);
    }
  });

  test('has no zero if it comes back with the same sign, whatever its values did', () => {
    const result = noisy((p) => p * p - 1e-4, 1e-2);
    expect([places(result), doubts(result)]).toEqual([[], 0]);
  });

  test('is in doubt, once, if it changes its sign somewhere on a long way', () => {
    const result = noisy((p) => p, 0.4);
    expect([places(result), doubts(result)]).toEqual([[], 1]);
  });

  test('keeps its Hopf point, if it is the real part of a pair', () => {
    const stability = {
      spectrum: ([, p]) => ({ modes: [1, -1].map((im) => ({ re: p - 0.2, im })), noise: [0.04, 0.04] }),
      crossing: () => 'HB',
      isPair: ({ im }) => im !== 0,
    };
    expect(places(along({ stability }))).toEqual([['HB', expect.closeTo(0.2, 11)]]);
  });
});
