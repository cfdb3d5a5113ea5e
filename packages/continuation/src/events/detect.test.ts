import { describe, expect, test } from 'vitest';
import { trailingCoordinates } from '../curve.ts';
import { circle, curveOf, fold, line, pointOn, trace, within } from '../test-curves.ts';
import { zeroNear } from './root.ts';
import { turningEvents } from './turning.ts';

const bounds = within(-1, 1);
const along = (more) => trace(curveOf(line, more), [0, -0.9], [0, 1], { bounds });
const event = (type, g, more = {}) => ({ type, test: ({ u }) => g(u[1]), ...more });
const places = ({ special }) => special.map(({ type, u }) => [type, u[1]]);
const at = (p, digits = 11) => expect.closeTo(p, digits);

describe('roots of tests', () => {
  test('two in one step come in order, with a point between them', () => {
    const result = along({ events: [event('B', (p) => Math.exp(p) - Math.exp(0.3001)), event('A', (p) => p - 0.3)] });
    expect(places(result)).toEqual([
      ['A', at(0.3)],
      ['B', at(0.3001)],
    ]);
    const first = result.steps.findIndex(({ detections }) => detections.length > 0);
    expect(result.steps[first + 1]).toMatchObject({ detections: [], point: { solution: [0, at(0.30005)] } });
  });

  test('a pole is passed over, and so is a root that is not confirmed', () => {
    const pole = event('Z', (p) => (p - 0.7) / (p - Math.PI / 10));
    const unconfirmed = event('N', (p) => p - 0.1, { confirm: () => false });
    expect(places(along({ events: [pole, unconfirmed] }))).toEqual([['Z', at(0.7)]]);
  });

  test('signs within the noise are no roots, and the error of a root is its noise over its slope', () => {
    const rounding = event('N', (p) => 1e-9 * Math.sin(50 * p), { noise: () => 1e-8 });
    const noisy = event('Z', (p) => 4 * (p - 0.3), { noise: () => 1e-6 });
    const { special } = along({ events: [rounding, noisy] });
    expect(special.map(({ type, error }) => [type, error[1]])).toEqual([['Z', at(2.5e-7)]]);
  });

  test('an event can end the curve', () => {
    const { ending, last } = along({ events: [event('Z', (p) => p - 0.3, { ending: 'done' })] });
    expect([ending.reason, last[1]]).toEqual(['done', at(0.3)]);
  });

  test('a root is solved for again on a finer discretisation', () => {
    const finer = curveOf((x, p) => [[x - p - 1e-3, 1, -1]]);
    const curve = curveOf((x, p) => [[x - p, 1, -1]], {
      events: [{ type: 'Z', test: ({ u }) => u[0] - 0.3 }],
      refine: ({ u }) => ({ curve: finer, u: u.slice(), direction: (v) => v, redefined: true }),
    });
    const { special } = trace(curve, [0, 0], [0, 1], { bounds, levels: [{ index: 0, value: 0.6, slack: 0 }] });
    expect(special.map(({ u, coarse }) => [u[1], coarse.u[1]])).toEqual([
      [at(0.299), at(0.3)],
      [at(0.599), at(0.6)],
    ]);
  });

  test('a root near a point is found with no bracket, and one far from it is not', () => {
    const curve = curveOf(circle);
    const point = pointOn(curve, [0.8, 0.6], [0, 1]);
    expect(zeroNear(curve, point, ({ u }) => u[1] - 0.61, 1e-13).point.u[0]).toEqual(at(Math.sqrt(1 - 0.61 ** 2)));
    expect(zeroNear(curve, point, ({ u }) => u[1] + 0.5, 1e-13)).toBeUndefined();
  });
});

describe('singular events', () => {
  // The parabola p = x² meets the axis x = 0 at its tip. The test is the determinant bordered by the tangent.
  const gradient = (x, p) => [p - 3 * x * x, x];
  const pitchfork = (x, p) => [[x * (p - x * x), ...gradient(x, p)]];
  const branchPoint = {
    type: 'BP',
    singular: true,
    watch: true,
    test: ({ u, tangent }) => gradient(...u)[0] * tangent[1] - gradient(...u)[1] * tangent[0],
  };

  test.each([
    ['axis', [0, -0.9], [0, 1], [0, 1]],
    ['parabola', [-0.9, 0.81], [1, 0], [1, 1]],
  ])('along the %s, a pitchfork is one branch point and no fold', (_, start, direction, end) => {
    const curve = curveOf(pitchfork, { events: [fold, branchPoint] });
    const { special, last } = trace(curve, start, direction, { bounds });
    expect(special).toMatchObject([{ type: 'BP', u: [at(0, 9), at(0, 9)] }]);
    expect(last).toEqual(end.map((value) => at(value)));
  });

  test('a point from regular equations replaces the interpolated one', () => {
    const sharpen = () => ({ u: Float64Array.of(0, 0), correction: 0 });
    const curve = curveOf(pitchfork, { events: [{ ...branchPoint, sharpen }] });
    expect(trace(curve, [-0.9, 0.81], [1, 0], { bounds }).special.map(({ u }) => u)).toEqual([[0, 0]]);
  });
});

describe('changes of stability', () => {
  const pair = (re, im) => [im, -im].map((each) => ({ re, im: each }));
  const withModes = (modesAt) => ({
    stability: {
      spectrum: ([, p]) => {
        const modes = modesAt(p).sort((a, b) => b.re - a.re);
        return { modes, noise: modes.map(() => 1e-14) };
      },
      crossing: ({ im }) => (im === 0 ? 'BP' : 'HB'),
      isPair: ({ im }) => im !== 0,
    },
  });

  test('pairs that cross in opposite directions, close together, are both found', () => {
    expect(places(along(withModes((p) => [...pair(p - 0.3, 1), ...pair(0.3002 - p, 2)])))).toEqual([
      ['HB', at(0.3)],
      ['HB', at(0.3002)],
    ]);
  });

  test('two pairs that cross together are one point of multiplicity 2', () => {
    const { special } = along(withModes((p) => [...pair(p - 0.3, 1), ...pair(p - 0.3, 1)]));
    expect(special).toMatchObject([{ type: 'HB', multiplicity: 2, u: [0, at(0.3)] }]);
  });

  test('a neutral saddle is not seen', () => {
    expect(along(withModes((p) => [2 + p, -2].map((re) => ({ re, im: 0 })))).special).toEqual([]);
  });

  test.each([
    ['a growth rate jumps across 0', (p) => pair(p < 0.3 ? -1 : 1, 1)],
    ['a real mode crosses where no test function has a zero', (p) => [{ re: p - 0.3, im: 0 }]],
  ])('a change is unexplained if %s', (cause, modesAt) => {
    const { special, steps } = along(withModes(modesAt));
    expect(special).toEqual([]);
    expect(steps.filter(({ unexplained }) => unexplained)).toMatchObject([
      { failure: { cause }, point: { solution: [0, at(0.3, 5)] } },
    ]);
  });
});

describe('turning points', () => {
  const slope = ({ tangent }, index) => tangent.at(index);

  test('each names its parameter, wherever that is among the unknowns', () => {
    const parameters = [
      { name: 'a', index: 0 },
      { name: 'b', index: 1 },
    ];
    const tilted = (a, b, x) => [
      [a * a + b * b - 1, 2 * a, 2 * b, 0],
      [x - a - b, -1, -1, 1],
    ];
    const curve = curveOf(tilted, { parameters, events: turningEvents(parameters, slope, () => 1e-12) }, 3);
    const { special } = trace(curve, [0.8, 0.6, 1.4], [0, 1, 0]);
    expect(special.map(({ turning, u }) => [turning, u[2]])).toEqual([
      ['b', at(1)],
      ['a', at(-1)],
      ['b', at(-1)],
      ['a', at(1)],
    ]);
  });

  test('a cusp, where both parameters turn, is none', () => {
    const parameters = trailingCoordinates(['a', 'b']);
    const cusp = (x, a, b) => [
      [a - x * x, -2 * x, 1, 0],
      [b - x * x - x ** 3, -2 * x - 3 * x * x, 0, 1],
    ];
    const curve = curveOf(cusp, { parameters, events: turningEvents(parameters, slope, () => 1e-12) }, 3);
    const { special } = trace(curve, [-1, 1, 0], [1, 0, 0], { bounds: within(-2, 1, 0) });
    expect(special.map(({ turning, u }) => [turning, u[0]])).toEqual([['b', at(-2 / 3)]]);
  });
});
