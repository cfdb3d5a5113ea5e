import { unfollowedCurves } from '@bautin/results';
import { describe, expect, test } from 'vitest';
import { curves } from '../curves.ts';
import { problemOf } from '../options/problem.ts';
import { assemble, resultOf } from '../planner/assemble.ts';
import { runToEnd } from '../planner/computation.ts';
import { Planner } from '../planner/planner.ts';
import { polar, small } from '../test-models.ts';
import { equilibriumCurveThrough } from './equilibrium-curves/kind.ts';
import { CURVE_KINDS } from './index.ts';

const BOX = { p: [-1, 1], q: [-1, 1] };
const run = (model, options = {}) => curves(model, { param: BOX, ...options });

/** The curve of a kind through z, and all that it leads to. No slice is taken that could find those instead. */
function from(model, kind, z, options = {}) {
  const problem = problemOf(model, { param: BOX, ...options }, 'curves');
  const rank = (start) => (start.kind === 'neutral-saddle' ? undefined : 0);
  const planner = new Planner(problem, { kinds: CURVE_KINDS, rank });
  const origin = { type: kind, z: Float64Array.from(z), sizes: new Float64Array(z.length - 2).fill(1) };
  planner.offer(equilibriumCurveThrough(kind, origin, problem));
  runToEnd(planner.run());
  return resultOf('curves', problem, assemble(planner.branches));
}

const ofKind = ({ branches }, kind) => branches.filter((branch) => branch.kind === kind);
const typeAt = ({ special }, end) => special.find(({ id }) => id === end.special)?.type ?? end.reason;
const endsOf = (result, kind) => ofKind(result, kind).map(({ ends }) => ends.map((end) => typeAt(result, end)).sort());
const valuesOn = (result, kind) =>
  result.special.filter(({ type, branch }) => type === 'UZ' && result.branches[branch - 1].kind === kind);
const missing = (result) => unfollowedCurves(result).map(({ point, kinds }) => `${point.type}: ${kinds}`);
const failures = ({ warnings }) => warnings.filter((warning) => warning.includes('could not be started'));

describe('from a Bogdanov-Takens point', () => {
  // The diagram at q = 0.3 has only the fold. A third variable is driven by the others.
  const takens = small({ x: 'y', y: 'p + q*x + x^2 - x*y', z: 'x*y + x^2 - z' }, { x: -1.16 }, { p: -1, q: 0.3 });

  /** Where the unstable separatrix next crosses y = 0 on the left, less where the stable one does, by Runge-Kutta. */
  function splitting(p, q) {
    const saddle = (-q + Math.sqrt(q * q - 4 * p)) / 2;
    const [leaving, arriving] = [1, -1].map((side) => {
      const rate = (-saddle + side * Math.sqrt(saddle ** 2 + 4 * (q + 2 * saddle))) / 2;
      const step = ([x, y], h) => {
        const f = (u, v) => [v, p + q * u + u * u - u * v];
        const a = f(x, y);
        const b = f(x + (h / 2) * a[0], y + (h / 2) * a[1]);
        const c = f(x + (h / 2) * b[0], y + (h / 2) * b[1]);
        const d = f(x + h * c[0], y + h * c[1]);
        return [x, y].map((value, i) => value + (h / 6) * (a[i] + 2 * b[i] + 2 * c[i] + d[i]));
      };
      let state = [saddle - 1e-6, -1e-6 * rate];
      while (side * state[1] < 0 && state[0] > -10) state = step(state, side * 0.005);
      for (let k = 0; k < 3; k++) state = step(state, -state[1] / (p + q * state[0] + state[0] ** 2));
      return state[0];
    });
    return leaving - arriving;
  }

  test('the Hopf curve and the loop, which has p = -6q²/25 at first, and whose separatrices meet', () => {
    const result = from(takens, 'LP', [-0.15, 0, 0.0225, 0.0225, 0.3], { at: [-0.001, -0.8] });
    expect(['LP', 'HB', 'HOM'].map((kind) => endsOf(result, kind))).toEqual([
      [['range', 'range']],
      [['BT', 'range']],
      [['BT', 'range']],
    ]);
    const [far, near] = valuesOn(result, 'HOM')
      .map(({ parameters }) => parameters)
      .sort((a, b) => a.q - b.q);
    expect(near.p / near.q ** 2).toBeCloseTo(-6 / 25, 3);
    expect(splitting(far.p - 1e-6, far.q) * splitting(far.p + 1e-6, far.q)).toBeLessThan(0);
    expect(missing(result)).toEqual([]);
  });

  test('without a search, the result tells which are missing', () => {
    expect(missing(run(takens, { follow: ['LP', 'HB'] }))).toEqual(['BT: HB,HOM']);
    expect(missing(run(takens, { follow: ['LP'], switchCurves: true }))).toEqual(['BT: HOM']);
  });

  test('a loop that joins two of them is listed once', () => {
    const model = small({ x: 'y', y: 'p + (q^2 - 0.25)*x + x^2 - x*y' }, { x: -1.2 }, { p: -1, q: 0.8 });
    const result = run(model, { search: true, effort: 0.25 });
    expect([endsOf(result, 'HB'), endsOf(result, 'HOM')]).toEqual([[['BT', 'BT']], [['BT', 'BT']]]);
    expect(result.special.filter(({ type }) => type === 'BT')).toHaveLength(2);
  });
});

describe('from a Bautin point', () => {
  test('the fold of cycles p = -q²/4, also where the Hopf curve is oblique', () => {
    const result = from(small(polar('p - q/2 + q*s - s^2', '1 + s')), 'HB', [0, 0, -0.25, -0.5], { at: [0.8] });
    expect(endsOf(result, 'LPC')).toEqual([['GH', 'range']]);
    expect(valuesOn(result, 'LPC')).toMatchObject([{ parameters: { p: expect.closeTo(0.4 - 0.16, 7) } }]);
  });

  test('a curve that leaves the box at once is no failure', () => {
    const model = small(polar('p + q*s - s^2', '1'), {}, { p: -0.5, q: -0.5 });
    const result = from(model, 'HB', [0, 0, 0, -0.5], { param: { p: [-1, 1], q: [-1, 1e-9] } });
    expect([result.special.map(({ type }) => type), ofKind(result, 'LPC'), failures(result)]).toEqual([['GH'], [], []]);
  });

  test('where there is no such curve, a warning says so', () => {
    // At p = q = 0 every circle is a cycle.
    const result = from(small(polar('p + q*s', '1')), 'HB', [0, 0, 0, -0.5]);
    expect(failures(result)).toEqual([expect.stringMatching(/LPC curve that leaves the GH/)]);
  });
});

describe('from a zero-Hopf point', () => {
  const zeroHopf = (theta) =>
    small({ ...polar(`q + ${theta}*z + z^2`, '5'), z: 'p + z^2 + x^2 + y^2' }, { z: -0.7 }, { p: -0.5, q: -0.2 });
  const param = { p: [-0.6, 0.2], q: [-0.2, 0.2] };

  test('the torus curve q = 0, if s·θ < 0', () => {
    // On the cycle, the trace of the amplitude equations is 2z.
    const result = from(zeroHopf(-1), 'LP', [0, 0, 0, 0, 0.1], { param });
    expect(result.special.filter(({ type }) => type === 'ZH')).toMatchObject([
      { normalForm: { s: 1, theta: expect.closeTo(-1, 8) } },
    ]);
    expect(endsOf(result, 'NS')).toEqual([['ZH', 'range']]);
    for (const { parameters } of ofKind(result, 'NS')[0].points) expect(parameters.q).toBeCloseTo(0, 6);
    expect(missing(result)).toEqual([]);
  });

  test('and none otherwise', () => {
    const result = from(zeroHopf(1), 'LP', [0, 0, 0, 0, 0.1], { param });
    expect(result.branches.map(({ kind }) => kind)).toEqual(['LP', 'HB']);
    expect([missing(result), failures(result)]).toEqual([[], []]);
  });
});

test('from a double Hopf point, the other Hopf curve and both torus curves', () => {
  const [r, s] = ['(x^2 + y^2)', '(u^2 + v^2)'];
  const [first, second] = [`(p - ${r} - 2*${s})`, `(q - 0.5*${r} - ${s}/2)`];
  const equations = { x: `${first}*x - y`, y: `x + ${first}*y`, u: `${second}*u - 1.37*v`, v: `1.37*u + ${second}*v` };
  const model = small(equations, {}, { p: -0.2, q: -0.2 });
  const options = { param: { p: [-0.3, 0.5], q: [-0.3, 0.3] }, at: [0.1] };
  expect(missing(run(model, { ...options, follow: ['HB'] }))).toEqual(['HH: HB,NS']);
  const result = from(model, 'HB', [0, 0, 0, 0, 0, -0.2], options);
  expect(ofKind(result, 'HB')).toHaveLength(2);
  expect(endsOf(result, 'NS')).toEqual([
    ['HH', 'range'],
    ['HH', 'range'],
  ]);
  // The first mode's cycles have r = p and lose stability at q = p/2. The second's have s = 2q, and do at p = 4q.
  const places = valuesOn(result, 'NS').map(({ parameters }) => parameters.p);
  expect(places.sort()).toEqual([expect.closeTo(0.2, 7), expect.closeTo(0.4, 7)]);
  expect(missing(result)).toEqual([]);
});
