import { describe, expect, test } from 'vitest';
import { kindsAndReasons, of, run } from '../test-diagrams.ts';
import { polar, small } from '../test-models.ts';

// Stable cycles with s = (1 + √(1 + 4p))/2 for p > −1/4. They meet the origin only at p = 0.
const bistable = (x) => small(polar('p + s - s^2'), { x }, { p: -0.1 });
const radius = (p) => Math.sqrt((1 + Math.sqrt(1 + 4 * p)) / 2);

describe('what the initial state settles on', () => {
  test('is followed, though another attractor is there', () => {
    const result = run(bistable(1), [-0.3, -0.05]);
    expect(kindsAndReasons(result)).toEqual(['equilibrium: range range', 'cycle: range range']);
    expect(of(result, 'LPC').map(({ parameters }) => parameters.p)).toEqual([expect.closeTo(-0.25, 9)]);
    expect(result.attractors).toEqual([]);
  });

  test('adds nothing if it is known, or if cycles are not asked for', () => {
    expect(run(bistable(0.01), [-0.3, -0.05]).branches).toHaveLength(1);
    expect(run(bistable(1), [-0.3, -0.05], { follow: ['BP'] }).branches).toHaveLength(1);
  });

  test.each(['p - 1 - x^2', '(p - 1)*x - x^3'])('adds nothing if it is the bifurcation of %s', (x) => {
    const { attractors } = run(small({ x }, { x: 0 }, { p: 1 }), [0, 2]);
    expect(attractors.filter(({ kind }) => kind !== 'unbounded')).toEqual([]);
  });

  test('starts no second branch where the first is upright', () => {
    const result = run(small({ x: 'p - x^3' }, { x: 0 }, { p: 0 }));
    expect(kindsAndReasons(result)).toEqual(['equilibrium: range range']);
  });

  test('is not called irregular at a Hopf point, where it settles only as a power of time', () => {
    const model = small({ x: '1 - (p + 1)*x + x^2*y', y: 'p*x - x^2*y' }, { x: 1, y: 1 }, { p: 2 });
    expect(run(model, [0.1, 3]).attractors).toEqual([]);
  });
});

describe('a stretch with nothing stable', () => {
  test('gets the cycles that are born outside the range, once', () => {
    const result = run(bistable(0), [0.5, 2], { at: [0.75, 2] });
    expect(kindsAndReasons(result)).toEqual(['equilibrium: range range', 'cycle: range range']);
    const cycles = of(result, 'UZ').filter(({ stable }) => stable);
    expect(cycles.map(({ max }) => max.x)).toEqual([0.75, 2].map((p) => expect.closeTo(radius(p), 7)));
  });

  test('gets a torus as irregular, with its envelope', () => {
    const model = small({ ...polar('p - s'), u: '(1 - u^2 - v^2)*u - sqrt(2)*v', v: '(1 - u^2 - v^2)*v + sqrt(2)*u' });
    const { attractors } = run(model, [1, 2]);
    expect(attractors.length).toBeGreaterThan(4);
    for (const { kind, parameters, max } of attractors) {
      expect(kind).toBe('irregular');
      expect([max.x, max.u]).toEqual([Math.sqrt(parameters.p), 1].map((top) => expect.closeTo(top, 1)));
    }
  });

  // Hastings and Powell's food chain. The cycle of period 264.6 has the multiplier −1.29, and its double lies beside it.
  test('gets no period from an unstable cycle that the motion stays close to', () => {
    const [grazing, hunting] = ['5*x*y/(1 + p*x)', '0.1*y*z/(1 + 2*y)'];
    const chain = { x: `x*(1 - x) - ${grazing}`, y: `${grazing} - ${hunting} - 0.4*y`, z: `${hunting} - 0.01*z` };
    const model = small(chain, { x: 0.93, y: 0.046, z: 10.35 }, { p: 2.5799 });
    const { attractors } = run(model, [2.57989, 2.57991], { effort: 0.1 });
    expect(attractors.filter(({ period }) => period < 500)).toEqual([]);
  });

  test('says that the state leaves for good', () => {
    const { attractors } = run(small({ x: 'p + x^2' }, { x: -1 }, { p: -1 }), [-1, 1]);
    expect(new Set(attractors.map(({ kind, parameters }) => `${kind} ${parameters.p > 0}`))).toEqual(
      new Set(['unbounded true']),
    );
  });
});

describe('cycles that are found by integration', () => {
  test('take few steps though a slow variable moves far along the branch', () => {
    const model = small({ ...polar('1 - s'), z: '1e-6*(exp(p) + x - z)' }, { x: 1, z: 1e-3 }, { p: -7 });
    const [, { points }] = run(model, [-7, 3]).branches;
    expect(points.length).toBeLessThan(120);
    for (const { parameters, max } of points) expect(max.z).toBeCloseTo(Math.exp(parameters.p), 5);
  });

  test('lead through a doubling to the shorter cycles on both sides of it', () => {
    const rossler = { x: '-y - z', y: 'x + p*y', z: '2 + z*(x - 4)' };
    const result = run(small(rossler, { x: 1, y: -0.5, z: 0.5 }, { p: 0.35 }), [0.3, 0.36]);
    expect(kindsAndReasons(result).sort()).toEqual([
      expect.stringMatching(/^cycle: (doubling range|range doubling)/),
      'cycle: range range',
      'equilibrium: range range',
    ]);
    expect(of(result, 'PD').map(({ parameters }) => parameters.p)).toEqual([expect.closeTo(0.33485662, 7)]);
  });

  test('are started though weak coupling leaves a multiplier beside 1', () => {
    const cell = (x, y, other) => ({
      [x]: `(1 - ${x}^2 - ${y}^2)*${x} - p*${y} + 1e-4*(${other} - ${x})`,
      [y]: `(1 - ${x}^2 - ${y}^2)*${y} + p*${x}`,
    });
    const model = small({ ...cell('x', 'y', 'u'), ...cell('u', 'v', 'x') }, { x: 1, v: 1 }, { p: 1 });
    const [locked] = of(run(model, [1, 2], { at: [2] }), 'UZ').filter(({ stable }) => stable);
    expect(locked.period).toBeCloseTo(Math.PI, 7);
  });
});
