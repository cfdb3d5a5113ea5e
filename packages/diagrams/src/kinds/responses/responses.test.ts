import { describe, expect, test } from 'vitest';
import { curves } from '../../curves.ts';
import { diagram } from '../../diagram.ts';
import { solution } from '../../solutions/solution.ts';

const model = (equations, variables, parameters, more = {}) => ({
  name: 'test',
  equations,
  variables,
  parameters,
  ...more,
});
const ofType = ({ special }, type) => special.filter((point) => point.type === type);
const reasons = ({ branches }) => branches.flatMap(({ ends }) => ends.map(({ reason }) => reason));

describe('a leaky store under a train of pulses', () => {
  const pulse = 'heav(w - mod(t - d, P))';
  const store = model({ x: `${pulse} - x` }, { x: 0 }, { P: 2, w: 0.5, d: 0 }, { forcing: 'P', aux: { on: pulse } });
  const peak = (P, w) => Math.expm1(-Math.min(w, P)) / Math.expm1(-P);

  test.each([
    ['P', [0.2, 5], [0.3, 1, 3]],
    ['w', [0, 2.5], [0.01, 1, 2.2]],
    ['d', [-1, 3], [-0.7, 1, 2.5]],
  ])('has its closed form across %s, also where its jumps meet', (name, range, at) => {
    const result = diagram(store, { param: { [name]: range }, at });
    expect(reasons(result)).toEqual(['range', 'range']);
    expect(result.warnings).toEqual([]);
    expect(result.special).toHaveLength(3);
    for (const { parameters, max, mean, period, accuracy, auxMean } of result.special) {
      const { P, w } = { ...store.parameters, ...parameters };
      expect(Math.abs(max.x - peak(P, w))).toBeLessThan(Math.min(1e-8, accuracy.extrema.x));
      expect([period, mean.x, auxMean.on]).toEqual(
        [P, Math.min(1, w / P), Math.min(1, w / P)].map((x) => expect.closeTo(x, 6)),
      );
    }
    for (const { period, multipliers } of result.branches[0].points)
      expect(multipliers[0].logModulus).toBeCloseTo(-period, 8);
  });

  test('says that a value asked for lies where the jumps meet', () => {
    expect(diagram(store, { param: { w: [1, 2.5] }, at: [2] }).warnings).toEqual([expect.stringContaining('w = 2')]);
  });

  test('gives a saved orbit from t = 0, and no phase response', () => {
    const saved = JSON.parse(JSON.stringify(diagram(store, { param: { P: [1, 5] }, at: [3] })));
    const { values } = solution(saved, 1, { samples: 13 });
    expect(values.x[2]).toBeCloseTo(peak(3, 0.5), 7);
    expect([values.on[1], values.on[3]]).toEqual([1, 0]);
    expect(() => solution(saved, 1, { response: true })).toThrow('no phase response');
  });
});

test("the rest state of Meissner's equation doubles where the trace of its two pieces says", () => {
  const [damping, depth] = [0.05, 0.4];
  const equations = { x: 'v', v: `-${2 * damping}*v - (1 + ${depth}*sign(sin(2*pi*t/P)))*x - x^3` };
  const result = diagram(model(equations, { x: 0, v: 0 }, { P: 2 }, { forcing: 'P' }), {
    param: { P: [2, 4.5] },
    follow: [],
  });
  const [a, b] = [depth, -depth].map((change) => Math.sqrt(1 + change - damping ** 2));
  expect(result.special.map(({ type }) => type)).toEqual(['PD', 'PD']);
  for (const { parameters } of result.special) {
    const h = parameters.P / 2;
    const trace = 2 * Math.cos(a * h) * Math.cos(b * h) - (a / b + b / a) * Math.sin(a * h) * Math.sin(b * h);
    expect(trace).toBeCloseTo(-2 * Math.cosh(2 * damping * h), 8);
  }
});

test('a constant state has the multiplier of a narrow smooth pulse, and a branch point where that is 1', () => {
  // The mean of exp(k (cos t − 1)) is exp(−k) I₀(k), whose series in 1/k this is.
  const k = 2000;
  const mean = (1 + 1 / (8 * k) + 9 / (128 * k * k)) / Math.sqrt(2 * Math.PI * k);
  const growth = model({ x: `x*(r*exp(${k}*(cos(t - 1) - 1)) - 0.01 - x)` }, { x: 0 }, { r: 0.2 }, { forcing: '2*pi' });
  const result = diagram(growth, { param: { r: [0, 2] }, at: [1.8] });
  expect(ofType(result, 'BPC').map(({ parameters }) => parameters.r)).toEqual([expect.closeTo(0.01 / mean, 6)]);
  expect(ofType(result, 'UZ').find(({ stable }) => stable).mean.x).toBeCloseTo(1.8 * mean - 0.01, 8);
});

test('with quadratic terms, the generalised flip is where the folds of the doubled orbits begin', () => {
  const equations = { x: 'v', v: '-0.1*v - (1 + a*cos(omega*t))*x - x^2 - 0.3*x^3' };
  const swing = model(equations, { x: 0, v: 0 }, { omega: 2.4, a: 0.21 }, { forcing: '2*pi/omega' });
  const result = curves(swing, { param: { omega: [1.7, 2.4], a: [0.1, 0.3] } });
  const [flip, ...others] = ofType(result, 'GPD');
  const { ends, points } = result.branches.find(({ kind }) => kind === 'LPC');
  const last = points.at(ends[0].reason === 'repetition' ? 0 : -1);
  expect(others).toEqual([]);
  expect(last.parameters).toEqual({
    omega: expect.closeTo(flip.parameters.omega, 4),
    a: expect.closeTo(flip.parameters.a, 4),
  });
});

test('a curve of doublings has a double multiplier, and no generalised flip, where the damping passes 0', () => {
  const equations = { x: 'v', v: '-c*v - (1 + 0.3*cos(omega*t))*sin(x)' };
  const swing = model(equations, { x: 0, v: 0 }, { omega: 2.4, c: 0.03 }, { forcing: '2*pi/omega' });
  const { special } = curves(swing, { param: { omega: [1.7, 2.4], c: [-0.05, 0.05] }, follow: ['PD'] });
  const marks = special.filter(({ type }) => type !== 'TP').map(({ type, parameters }) => [type, parameters.c]);
  expect(marks).toEqual(Array(2).fill(['R2', expect.closeTo(0, 7)]));
});

test('a plain function is given the time', () => {
  const rhs = ({ x }, { omega }, t) => ({ x: Math.sin(omega * t) - x });
  const plain = { name: 'test', variables: { x: 0 }, parameters: { omega: 1 }, rhs };
  const { special, warnings } = diagram(plain, { param: { omega: [0.5, 4] }, forcing: '2*pi/omega', at: [3] });
  expect(warnings).toEqual([]);
  expect([special[0].max.x, special[0].state.x]).toEqual([expect.closeTo(Math.sqrt(0.1), 7), expect.closeTo(-0.3, 7)]);
});

describe('tongues', () => {
  const phase = (equation, i) =>
    model({ th: equation }, { th: 0 }, { i, a: 0.1 }, { forcing: '2*pi', angles: { th: 2 * Math.PI } });
  const param = { i: [0, 2], a: [0, 0.2] };

  test("that of Adler's equation has the edges 1 ± a, which meet at its tip", () => {
    const result = curves(phase('i + a*sin(th - t)', 1), { param });
    expect(reasons(result)).toEqual(Array(4).fill('range'));
    for (const { points } of result.branches) {
      for (const { parameters } of points) expect(Math.abs(parameters.i - 1)).toBeCloseTo(parameters.a, 8);
      expect(Math.min(...points.map(({ parameters }) => parameters.a))).toBeCloseTo(0, 9);
    }
  });

  test('one of third order is found from beside it, and followed to its tip', () => {
    const result = curves(phase('i + a*(sin(2*th) + sin(th - t))', 0.22), { param, period: 5 });
    const tips = result.branches.map(({ points }) => points.find(({ parameters }) => parameters.a < 1e-9));
    expect(tips.map((tip) => [tip?.parameters.i, tip?.winding.th])).toEqual(Array(2).fill([expect.closeTo(0.2, 8), 1]));
  });
});

test('a search finds the unstable response inside a locked oscillation, and integration agrees', () => {
  // In the rotating frame the squared amplitude R of a response solves R ((1 − R)² + d²) = f².
  const equations = {
    x: 'x - (1 + d)*y - x*(x^2 + y^2) + 0.1*cos(t)',
    y: 'y + (1 + d)*x - y*(x^2 + y^2) + 0.1*sin(t)',
  };
  const landau = model(equations, { x: 1, y: 0 }, { d: 0 }, { forcing: '2*pi' });
  const result = diagram(landau, { param: { d: [-0.08, 0.08] }, at: [0.05], search: true, verify: true });
  const squares = ofType(result, 'UZ').map(({ max }) => max.x ** 2);
  expect(squares.map((R) => R * ((1 - R) ** 2 + 0.05 ** 2))).toEqual(Array(3).fill(expect.closeTo(0.01, 7)));
  expect(result.verification.disagreements).toEqual([]);
  expect(result.verification.checked).toBeGreaterThan(8);
});

describe('the period of the forcing', () => {
  const driven = (force) => model({ x: `${force} - x` }, { x: 0 }, { omega: 1, P: 3, f: 0.5 });
  const run = (force, options) => diagram(driven(force), { param: { omega: [0.5, 2] }, ...options });

  test.each([
    ['sin(omega*t)', '2*pi', /not a period of the equations at omega = 0.5. They have the period 2\*pi\/omega/],
    ['x*sin(omega*t)', 'pi/omega', /not a period/],
    ['heav(t - 50)*sin(omega*t)', '2*pi/omega', /not a period/],
    ['omega*heav(0.001 - mod(t, P))', '2', /They have the period P\./],
    ['sin(omega*t)', '2*pi/(omega - 1)', /must be positive/],
    ['sin(omega*t)', 'x', /only on parameters/],
    ['sin(omega*t)', '2*pi/om', /Unknown name "om"/],
  ])('of %s is not %s', (force, forcing, message) => {
    expect(() => run(force, { forcing })).toThrow(message);
  });

  test('may be a multiple, with a warning', () => {
    expect(run('sin(omega*t)', { forcing: '6*pi/omega' }).warnings).toEqual([expect.stringContaining('3 times')]);
  });

  test('may have no subharmonic', () => {
    expect(() => run('sin(omega*t)', { forcing: '2*pi/omega', period: 2 })).toThrow('settles on one of period 1');
  });

  test.each([
    ['sin(omega*t) + cos(1.5*omega*t)', '4*pi/omega'],
    ['omega*cos(2*pi*f*t)', '1/f'],
    ['omega*sin(t)', '2*pi'],
    ['sin(omega*t) + sin(sqrt(2)*t)', undefined],
    ['t*sin(omega*t)', undefined],
  ])('of %s is named as %s where none is given', (force, period) => {
    expect(/--forcing "(.*?)"/.exec(run(force).warnings.join())?.[1]).toBe(period);
  });
});
