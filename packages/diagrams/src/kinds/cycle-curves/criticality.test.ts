import { readResult, stepCharacters } from '@bautin/results';
import { describe, expect, test } from 'vitest';
import { curves } from '../../curves.ts';
import { diagram } from '../../diagram.ts';
import { of } from '../../test-diagrams.ts';

// Normal forms in the plane (u, z), wrapped round the unit circle with u = r − 1, or round the time of a forcing.
// The square of the amplitude drives s, which acts back on it, and changes the pace. The variable is S = 1 + s + x·z.

/** The band has half a twist, and (P, Q) is the part of (u, z) along it. On it ξ′ = p·ξ + (cubic + s/ξ²)·ξ³. */
function flip({ u, cos, sin, pace, s, cubic }) {
  const [P, Q] = [`((${u} + ${u}*${cos} + z*${sin})/2)`, `((z + ${u}*${sin} - z*${cos})/2)`];
  const rate = `(1 + p + (${cubic})*(${P}^2 + ${Q}^2) + ${s})`;
  return {
    du: `${rate}*${P} - ${u} - ${pace}*z/2`,
    dz: `${rate}*${Q} - z + ${pace}*${u}/2`,
    square: `(${P}^2 + ${Q}^2)`,
  };
}

/** w′ = (p + iω + cubic·|w|² + s)·w + 0.3i·w² + 0.2·|w|², whose quadratic terms add −0.06/ω to the cubic one. */
function torus({ u, s, cubic, omega }) {
  const square = `(${u}^2 + z^2)`;
  const rate = `(p + (${cubic})*${square} + ${s})`;
  return {
    du: `${rate}*${u} - (${omega})*z - 0.6*${u}*z + 0.2*${square}`,
    dz: `${rate}*z + (${omega})*${u} + 0.3*(${u}^2 - z^2)`,
    square,
  };
}

function wrapped(
  form,
  { forced = false, cubic = 'q', omega = '0.4', drive = (s, square) => `${square} - 2*${s}`, q = 0 } = {},
) {
  const r = 'sqrt(x^2 + y^2)';
  const [u, cos, sin, x] = forced ? ['u', 'cos(t)', 'sin(t)', 'cos(t)'] : [`(${r} - 1)`, `(x/${r})`, `(y/${r})`, 'x'];
  const [s, pace] = [`(S - 1 - ${x}*z)`, forced ? '1' : `(1 + 0.7*${u}^2 + 0.4*z^2 + 0.3*${u})`];
  const { du, dz, square } = form({ u, cos, sin, pace, s, cubic, omega });
  const dx = forced ? '-sin(t)' : `(${du})*${cos} - ${pace}*y`;
  const rest = { z: dz, S: `${drive(s, square)} + (${dx})*z + ${x}*(${dz})` };
  const equations = forced ? { u: du, ...rest } : { x: dx, y: `(${du})*${sin} + ${pace}*x`, ...rest };
  const variables = { ...(forced ? { u: 0 } : { x: 1, y: 0 }), z: 0, S: 1 };
  return { name: 'test', equations, variables, parameters: { p: -0.05, q }, ...(forced && { forcing: '2*pi' }) };
}

// With little effort, integration does not linger on the torus beyond the point.
const start = (model) => ({ ...(!model.forcing && { fromCycle: true }), maxDoublings: 0, effort: 0.05 });
const inOne = (model) => diagram(model, { param: { p: [-0.06, 0.02] }, ...start(model) });
const inTwo = (model, type, q = [-1, 1]) =>
  curves(model, { param: { p: [-0.06, 0.02], q }, follow: [type], ...start(model) });
const stretches = ({ branches, special }) =>
  stepCharacters(branches[0], special).filter((each, k, all) => each !== all[k - 1]);
const signOf = (value) => (value < 0 ? 'supercritical' : 'subcritical');

// The divisors are the mean squares of the critical modes, with their parts in S and along the circle.
describe.each([
  ['PD', 'GPD', flip, (q, forced) => (q + 0.5) / (forced ? 1.25 : 1.43), -0.5],
  ['NS', 'CH', torus, (q, forced) => (q + 0.5 - 0.15) / (forced ? 0.625 : 0.765625), -0.35],
])('the coefficient of %s', (type, change, form, exact, zero) => {
  test.each([false, true])(`has its closed form along the curve, with one ${change} (forced: %s)`, (forced) => {
    const result = inTwo(wrapped(form, { forced }), type, [-0.7, 0.1]);
    expect(result.warnings.filter((warning) => !warning.includes('cut off'))).toEqual([]);
    expect(result.special.filter((point) => point.type !== 'TP')).toMatchObject([
      { type: change, criticality: 'degenerate', parameters: { p: expect.closeTo(0, 7), q: expect.closeTo(zero, 6) } },
    ]);
    for (const { parameters, lyapunov } of result.branches[0].points)
      expect(lyapunov).toBeCloseTo(exact(parameters.q, forced), 5);
    expect(stretches(result).sort()).toEqual(['subcritical', 'supercritical']);
    expect(readResult(JSON.stringify(result)).branches[0].points[0].criticality).toMatch(/critical/);
  });

  test.each([0, 0.01])('has a sign in a diagram only beside its zero: %f', (offset) => {
    const [point] = of(inOne(wrapped(form, { q: zero + offset, forced: !offset })), type);
    expect(point.lyapunov).toBeCloseTo(exact(zero + offset), 7);
    expect(point.criticality).toBe(offset ? signOf(offset) : 'degenerate');
  });

  test('is right beside a mode that is ten thousand times faster', () => {
    const drive = (s, square) => `1e4*(${square} - 2*${s})`;
    const [point] = of(inOne(wrapped(form, { q: -0.6, drive, forced: true })), type);
    expect(point.criticality).toBe('supercritical');
    expect(point.lyapunov).toBeCloseTo(exact(-0.6, true), 4);
  });

  test(`has a pole, and no ${change}, where a further multiplier is 1`, () => {
    // s = ξ²/q, so the coefficient goes as 1/q − 2, or as 1/q − 2.15.
    const drive = (s, square) => `${square} - q*${s}`;
    const result = inTwo(wrapped(form, { forced: true, cubic: '-2', drive, q: 0.8 }), type);
    const root = type === 'PD' ? 1 / 2 : 1 / 2.15;
    expect(of(result, change).map(({ parameters }) => parameters.q)).toEqual([expect.closeTo(root, 6)]);
    const { points } = result.branches[0];
    expect(Math.min(...points.map(({ parameters }) => parameters.q))).toBe(-1);
    for (const { parameters, criticality } of points)
      if (criticality?.endsWith('critical')) expect(criticality).toBe(signOf(1 / parameters.q - 1 / root));
  });

  test(`has no ${change} where that multiplier leaves it alone`, () => {
    const result = inTwo(wrapped(form, { forced: true, cubic: '-2', drive: (s) => `-q*${s}`, q: 0.8 }), type);
    expect(of(result, change)).toEqual([]);
    expect(result.warnings.filter((warning) => !warning.includes('cut off'))).toEqual([]);
    expect(stretches(result)).toEqual(['supercritical']);
  });

  test('is not given where the cycle crosses a corner of the equations', () => {
    const model = wrapped(form, { q: -0.6 });
    model.equations.z += ' + 0.2*z*(abs(x) - 2/pi)';
    expect(of(inOne(model), type).map(({ criticality }) => criticality)).toEqual([undefined]);
  });
});

test('strong resonances have no criticality, and change none', () => {
  const result = inTwo(wrapped(torus, { cubic: '-1', omega: 'q', q: 0.3, forced: true }), 'NS', [0.1, 0.6]);
  const resonances = result.special.filter(({ type }) => type !== 'TP');
  expect(resonances.map(({ type, criticality }) => [type, criticality]).sort()).toEqual(
    ['R2', 'R3', 'R4'].map((type) => [type, undefined]),
  );
  expect(stretches(result)).toEqual(['supercritical']);
  expect(of(inOne(wrapped(torus, { omega: '0.25', forced: true })), 'NS')[0]).not.toHaveProperty('criticality');
});

test('numerical derivatives give the same coefficient, and a linear mode has none but 0', () => {
  const rossler = { name: 'test', variables: { x: 1, y: 1, z: 0 }, parameters: { p: 2.5 } };
  const [exact, plain] = [
    { equations: { x: '-y - z', y: 'x + 0.2*y', z: '0.2 + z*(x - p)' } },
    { rhs: ({ x, y, z }, { p }) => ({ x: -y - z, y: x + 0.2 * y, z: 0.2 + z * (x - p) }) },
  ].map(
    (own) => of(diagram({ ...rossler, ...own }, { param: { p: [2.5, 3] }, fromCycle: true, maxDoublings: 0 }), 'PD')[0],
  );
  expect(plain).toMatchObject({ criticality: 'supercritical', lyapunov: expect.closeTo(exact.lyapunov, 5) });
  const equations = { x: 'v', v: '-(1 + p*cos(2*t))*x - 0.1*v' };
  const linear = { name: 'test', equations, variables: { x: 0, v: 0 }, parameters: { p: 0.1 }, forcing: 'pi' };
  expect(of(diagram(linear, { param: { p: [0.1, 0.3] }, maxDoublings: 0 }), 'PD')[0].criticality).toBe('degenerate');
});

test("a map's torus curve has its Chenciner point", () => {
  // w ← exp(i)·w·(1 + p + q·|w|² + s), with s = |w|²/2 on the centre manifold.
  const rate = '(1 + p + q*(x^2 + y^2) + s)';
  const equations = {
    x: `${rate}*(cos(1)*x - sin(1)*y)`,
    y: `${rate}*(sin(1)*x + cos(1)*y)`,
    s: 's/2 + (x^2 + y^2)/4',
  };
  const model = {
    name: 'test',
    discrete: true,
    equations,
    variables: { x: 0, y: 0, s: 0 },
    parameters: { p: -0.1, q: 0 },
  };
  const result = curves(model, { param: { p: [-0.2, 0.2], q: [-1, 1] } });
  expect(of(result, 'CH')).toMatchObject([{ criticality: 'degenerate', parameters: { q: expect.closeTo(-0.5, 9) } }]);
});

test.each([
  [
    'Rössler',
    { x: '-y - z', y: 'x + 0.2*y', z: '0.2 + z*(x - p)' },
    { x: 1, y: 1, z: 0 },
    [2.5, 4],
    { fromCycle: true },
  ],
  [
    'Lorenz',
    { x: '10*(y - x)', y: 'x*(p - z) - y', z: 'x*y - 8/3*z' },
    { x: 1, y: 1, z: 200 },
    [240, 216],
    { fromCycle: true },
  ],
  ['Duffing', { x: 'v', v: 'x - x^3 - 0.3*v + p*cos(1.2*t)' }, { x: 1, v: 0 }, [0.2, 0.29], { forcing: '2*pi/1.2' }],
  [
    'parametric Meissner',
    { x: 'v', v: '-(1 + p*(2*heav(cos(1.8*t)) - 1))*x + x^3 - 0.1*v' },
    { x: 0, v: 0 },
    [0.1, 0.6],
    { forcing: '2*pi/1.8' },
  ],
  [
    'parametric Duffing',
    { x: 'v', v: '-(1 + p*cos(1.8*t))*x + x^3 - 0.1*v' },
    { x: 0, v: 0 },
    [0.1, 0.6],
    { forcing: '2*pi/1.8' },
  ],
])(
  'the doubled cycles of the %s equations are born on the side that is said',
  (name, equations, variables, range, { forcing, ...options }) => {
    const model = { name, equations, variables, parameters: { p: range[0] }, forcing };
    const { branches, special } = diagram(model, {
      param: { p: range.toSorted((a, b) => a - b) },
      maxDoublings: 1,
      ...options,
    });
    const born = branches.flatMap(({ ends, points }) =>
      ends.flatMap((end, side) => {
        const doubling = special.find(({ id, type }) => id === end.special && type === 'PD');
        return doubling ? [[doubling.criticality, points.at(side ? -3 : 2).stable]] : [];
      }),
    );
    expect(born).not.toEqual([]);
    for (const pair of born)
      expect(pair).toEqual(name.startsWith('parametric') ? ['subcritical', false] : ['supercritical', true]);
  },
);
