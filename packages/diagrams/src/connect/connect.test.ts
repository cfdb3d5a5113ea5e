import { defineModel, InputError } from '@bautin/equations';
import { readResult } from '@bautin/results';
import { describe, expect, test } from 'vitest';
import { connect, curves } from '../index.ts';

const modelOf = (equations, parameters) =>
  defineModel({
    name: 'wave',
    equations,
    parameters,
    variables: Object.fromEntries(Object.keys(equations).map((name) => [name, 0])),
  });
const nagumo = modelOf({ u: 'v', v: '(c*v - u*(1 - u)*(u - a))/d' }, { a: 0.3, c: 0.1, d: 1 });
const front = { to: { u: 1 }, free: 'c', param: { a: [0.2, 0.4] }, at: [0.25] };
const speedOf = (a, d = 1) => (1 - 2 * a) * Math.sqrt(d / 2);
const asked = ({ special }) => special.filter(({ type }) => type === 'UZ');
const reasons = ({ branches }) => branches.flatMap(({ ends }) => ends.map(({ reason }) => reason));

/** One value was asked for. Its error is small, and within what is stated. */
function expectValue(result, name, exact, most = 1e-7) {
  const [point, ...others] = asked(result);
  expect(others).toEqual([]);
  expect(Math.abs(point.parameters[name] - exact)).toBeLessThanOrEqual(point.error[name]);
  expect(point.error[name]).toBeLessThan(most * Math.abs(exact));
}

describe('fronts', () => {
  test.each([0, -3, 0.01, 20])("Nagumo's speed is found from the rough value %f", (c) => {
    expectValue(connect(nagumo, { ...front, set: { c } }), 'c', speedOf(0.25));
  });

  test.each([0.2, 0.3, 0.4])('a value on the edge of the range or at the start, %f, is as accurate as any', (a) => {
    expectValue(connect(nagumo, { ...front, at: [a] }), 'c', speedOf(a));
  });

  test('the mirror image of the front, which ends at a third saddle, does not use up the search', () => {
    const model = modelOf({ u: 'v', v: 'c*v - u*(1 - u^2)*(u^2 - a)' }, { a: 0.2, c: 0.5 });
    const result = connect(model, front);
    expect(result.warnings).toEqual([]);
    expectValue(result, 'c', (1 - 3 * 0.25) / Math.sqrt(3));
  });

  test('the units do not matter', () => {
    const model = modelOf({ u: '1e9*v', v: 'c*v - 1e-3*u*(1 - 1e6*u)*(1e6*u - a)' }, { a: 0.3, c: 100 });
    expectValue(connect(model, { ...front, to: { u: 1e-6 } }), 'c', 1e3 * speedOf(0.25));
  });

  test('a plain function serves', () => {
    const rhs = ({ u, v }, { a, c }) => ({ u: v, v: c * v - u * (1 - u) * (u - a) });
    const model = defineModel({ name: 'plain', variables: { u: 0, v: 0 }, parameters: { a: 0.3, c: 0.1 }, rhs });
    // The stated error includes that of numerical derivatives.
    expectValue(connect(model, front), 'c', speedOf(0.25), 1e-5);
  });

  test('the equilibria move, and the branch ends where either folds', () => {
    // With the roots r1 < r2 < r3 of the cubic, whose sum is 0, the speed is (r1 + r3 − 2·r2)/√2.
    const model = modelOf({ u: 'v', v: 'c*v - (u - u^3 + k)' }, { k: 0, c: 0.1 });
    const result = connect(model, { from: { u: -1.2 }, to: { u: 0.8 }, free: 'c', param: { k: [-1, 1] } });
    const [{ kind, points }] = result.branches;
    expect([kind, reasons(result), result.special]).toEqual(['HET', ['saddle-node', 'saddle-node'], []]);
    for (const { parameters, state, target } of points)
      expect(parameters.c).toBeCloseTo((3 * (state.u + target.u)) / Math.SQRT2, 7);
    for (const { parameters } of [points[0], points.at(-1)])
      expect(Math.abs(parameters.k)).toBeCloseTo(2 / Math.sqrt(27), 8);
  });

  test('a stable manifold of dimension 1 is followed backward', () => {
    const model = modelOf({ ...nagumo.equations, w: '2*w + u' }, nagumo.parameters);
    expectValue(connect(model, { ...front, to: { u: 1, w: -0.5 } }), 'c', speedOf(0.25));
  });

  test('with two dimensions on either side, a step is deformed into the front', () => {
    // Two coupled fields, which have Nagumo's front where they are equal.
    const field = (u, p, other) => `c*${p} - ${u}*(1 - ${u})*(${u} - a) - (${other} - ${u})`;
    const model = modelOf({ u: 'p', p: field('u', 'p', 'w'), w: 'q', q: field('w', 'q', 'u') }, { a: 0.3, c: 1 });
    const result = connect(model, { ...front, to: { u: 1, w: 1 } });
    expectValue(result, 'c', speedOf(0.25));
    expect(result.warnings).toEqual([expect.stringMatching(/There may be others/)]);
  });

  test('the free parameter has no bounds', () => {
    const result = connect(nagumo, { ...front, param: { d: [0.5, 2e6] }, at: [1e6] });
    expectValue(result, 'c', speedOf(0.3, 1e6));
    expect(result.statistics.steps).toBeLessThan(400);
    expect(result.param.c[1]).toBeGreaterThan(speedOf(0.3, 1e6));
  });
});

describe('pulses', () => {
  const fitzhugh = modelOf({ u: 'v', v: 'c*v - u*(1 - u)*(u - 0.1) + w', w: 'eps*(u - w)/c' }, { c: 0.5, eps: 0.0015 });
  const pulse = { free: 'c', param: { eps: [0.0014, 0.0016] }, at: [0.0015] };

  // The speeds are those of the case connect-fitzhugh-nagumo. Orbits of several humps lie at 0.164 and below.
  test.each([
    [0.16, 0.182771034126],
    [0.3, 0.182771034126],
    [0.45, 0.553022841667],
  ])('from the rough speed %f the nearest single pulse is found', (c, speed) => {
    expect(asked(connect(fitzhugh, { ...pulse, set: { c } }))[0].parameters.c).toBeCloseTo(speed, 8);
  });

  test('a stiff pulse is completed in pieces, and its speed tends to that of the front', () => {
    const result = connect(fitzhugh, { free: 'c', set: { eps: 3e-4 }, param: { eps: [3e-4, 6e-4] }, at: [3e-4, 6e-4] });
    const [near, far] = asked(result)
      .map(({ parameters }) => parameters.c)
      .sort((a, b) => b - a);
    expect(result.warnings).toEqual([]);
    expect(2 * near - far).toBeCloseTo(speedOf(0.1), 4);
  });

  test('a value at which there is none is left for another in the range', () => {
    const result = connect(fitzhugh, { free: 'c', set: { eps: 0.012 }, param: { eps: [0.009, 0.012] } });
    expect(result.warnings).toEqual([expect.stringMatching(/^No orbit was found at eps = 0.012, so the start/)]);
    expect(result.special.map(({ type, parameters }) => [type, parameters.eps])).toEqual([
      ['TP', expect.closeTo(0.0103117704179, 9)],
    ]);
  });

  test('with two dimensions on either side, a hump is deformed into the pulse', () => {
    // The plane of x and y is conservative where c = a², and drives the other two.
    const equations = { x: 'y', y: 'x - x^2 + (c - a^2)*y', z: '2*z + x^2', w: '-3*w + x*y' };
    const result = connect(modelOf(equations, { c: 0.2, a: 0.3 }), { ...front, to: {} });
    expectValue(result, 'c', 0.0625);
    expect(asked(result)[0].max.x).toBeCloseTo(1.5, 6);
  });

  // The third variable is 0 on the loop, but for rounding or the error of integration.
  test.each(['-2*z', '-2*z + (x^2*(1 - x) - y^2)/2'])("Sandstede's loop lies in a plane, with z' = %s", (z) => {
    // x²(1 − x) = y² is invariant where mu = 0, whatever a is.
    const equations = { x: 'a*x + y - a*x^2 + mu*x*(2 - 3*x)', y: 'x + a*y - 1.5*x*(x + a*y) - 2*mu*y', z };
    const result = connect(modelOf(equations, { a: 0.2, mu: 0.1 }), { free: 'mu', param: { a: [-0.9, 0.9] } });
    expect([result.warnings, reasons(result)]).toEqual([[], ['range', 'range']]);
    expect(result.special).toMatchObject([{ type: 'NSS', parameters: { a: expect.closeTo(0, 8) } }]);
    for (const { parameters } of result.branches[0].points) expect(parameters.mu).toBeCloseTo(0, 8);
    const again = connect(result, { point: 1, param: { a: [-0.2, 0.6] }, at: [0.5] });
    expect([again.warnings, asked(again).map(({ max }) => max.x)]).toEqual([[], [expect.closeTo(1, 7)]]);
  });

  test('a pendulum goes once round, with the damping π·g/4 for a small torque', () => {
    const model = modelOf({ x: 'y', y: 'g - sin(x) - b*y' }, { g: 0.02, b: 0.02 });
    const result = connect(model, { from: { x: 3 }, angle: ['x'], free: 'b', param: { g: [0.01, 0.03] }, at: [0.01] });
    expect(asked(result)).toMatchObject([{ winding: { x: 1 }, parameters: { b: expect.closeTo(Math.PI / 400, 6) } }]);
  });
});

describe('results', () => {
  const saved = () => readResult(JSON.stringify(connect(nagumo, front)));

  test('a saved one keeps its options, and its point is a start in another parameter', () => {
    const result = saved();
    expect(result.options).toMatchObject({ to: { u: 1 }, free: 'c', param: { a: [0.2, 0.4] } });
    expectValue(connect(result, { param: { a: [0.1, 0.3] } }), 'c', speedOf(0.25));
    expectValue(connect(result, { point: 1, set: { a: 0.1 }, param: { d: [1, 5] }, at: [4] }), 'c', speedOf(0.1, 4));
  });

  test('curves take its model, and not its orbits', () => {
    const result = saved();
    expect(curves(result, { follow: ['LP'] }).branches).toEqual([]);
    expect(() => curves(result, { point: 1 })).toThrow(/Go on from it with "connect"/);
  });

  test('a run can be stopped during the search, and along the branch', () => {
    const early = connect(nagumo, { ...front, progress: () => false });
    expect([early.stopped, early.branches]).toEqual([true, []]);
    const late = connect(nagumo, { ...front, progress: ({ kind }) => kind !== 'HET' });
    expect([late.stopped, reasons(late)]).toEqual([true, ['stopped', 'stopped']]);
  });
});

test.each([
  [{ from: { u: 0.3 } }, /has dimension 2, .* has dimension 1.* persists as "c" varies/],
  [{ from: { u: 1 }, to: { u: 0.3 } }, /repels .* no orbit arrives/],
  [{ from: { u: 0.3 }, set: { c: -1 } }, /is stable .* no orbit leaves/],
  [{ from: { u: 0.3 }, set: { c: 0 } }, /on the imaginary axis/],
  [{ to: { q: 1 } }, /Unknown variable "q"/],
  [{ to: { u: Number.NaN } }, /"u" must be a finite number/],
  [{ free: undefined }, /Say which parameter adjusts/],
  [{ free: 'a' }, /cannot be both/],
  [{ follow: [] }, /Unknown option "follow"/],
  [{ free: 'd', set: { c: -1 } }, /No orbit between the two equilibria was found at a = 0.3, nor at 4 other/],
])('%j is refused', (options, message) => {
  const attempt = () => connect(nagumo, { ...front, ...options });
  expect(attempt).toThrow(
    expect.objectContaining({ constructor: InputError, message: expect.stringMatching(message) }),
  );
});
