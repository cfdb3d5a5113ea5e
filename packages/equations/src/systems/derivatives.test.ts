import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { expressionsOf } from '../define-model.ts';
import { buildSystem, defineModel, withValues } from '../index.ts';

/** f and its first three derivatives along `direction`, for the first equation. */
function jet(system, z = system.start, direction = z.map((_, j) => (j === 0 ? 1 : 0))) {
  const n = system.dimension;
  const [f, second, third] = [0, 0, 0].map(() => new Float64Array(n));
  const jacobian = new Float64Array(n * z.length).fill(Number.NaN);
  system.linearise(z, f, jacobian);
  system.second(z, direction, direction, second);
  system.third(z, direction, direction, direction, third);
  return [f[0], direction.reduce((sum, d, j) => (d ? sum + d * jacobian[j] : sum), 0), second[0], third[0]];
}

function scalar(formula, v, parameters = {}, free = [], more = {}) {
  return buildSystem({ name: 'test', parameters, variables: { v }, equations: { v: formula }, ...more }, free);
}

function expectClose(got, want, tolerance, floor = 0) {
  want.forEach((value, k) => {
    expect(Math.abs(got[k] - value), `entry ${k}: ${got[k]} for ${value}`).toBeLessThanOrEqual(
      tolerance * (Math.abs(value) + floor),
    );
  });
}

describe('exact derivatives', () => {
  test('match the closed forms of the Brusselator, in state and parameter', () => {
    const equations = { x: 'a - (b + 1)*x + x^2*y', y: 'b*x - x^2*y' };
    const system = buildSystem({ name: 'b', parameters: { a: 1, b: 5 }, variables: { x: 2, y: 3 }, equations }, ['b']);
    const [f, jacobian] = [new Float64Array(2), new Float64Array(6)];
    system.linearise(system.start, f, jacobian);
    expect([...f, ...jacobian]).toEqual([1, -2, 6, 4, -2, -7, -4, 2]);
    const [x, y, b] = [0, 1, 2].map((j) => new Float64Array(3).fill(1, j, j + 1));
    system.second(system.start, x, b, f);
    expect([...f]).toEqual([-1, 1]);
    system.third(system.start, x, y, x, f);
    expect([...f]).toEqual([2, -2]);
  });

  const unary = 'sqrt exp log log10 abs sin cos tan asin acos atan sinh cosh tanh asinh atanh'.split(' ');
  test.each([
    ...unary.map((name) => `${name}(v*p)`),
    ...['acosh(1 + v*p)', 'atan2(v, p^2)', 'v^p', 'v^2.5/p^-3', 'max(v^3, p^3)*min(v^3, p)', 'mod(7*v, p^2)^3'],
    ...['if(v < p, v^4, sqrt(-v))', 'v*p/(1 - exp(-v*p*9))', 'log(1 + exp(99*v))/(1 + cosh(p))^1.5'],
  ])('each order of %s is the slope of the order below', (formula) => {
    const system = scalar(formula, 0.6, { p: 0.9 }, ['p']);
    const direction = Float64Array.of(0.7, -0.4);
    const at = (h) =>
      jet(
        system,
        system.start.map((value, j) => value + h * direction[j]),
        direction,
      );
    const slopes = [0, 1, 2].map((k) => (at(1e-5)[k] - at(-1e-5)[k]) / 2e-5);
    expectClose(at(0).slice(1), slopes, 1e-7, 1);
  });

  test.each([
    [1, [0, 1, 0, 0]],
    [2, [0, 0, 2, 0]],
    [3, [0, 0, 0, 6]],
    [3.5, [0, 0, 0, 0]],
  ])('of v^%d are right at 0, whether the power is a number, a parameter or free', (n, want) => {
    for (const system of [scalar(`v^${n}`, 0), scalar('v^n', 0, { n }), scalar('v^n', 0, { n }, ['n'])]) {
      expectClose(jet(system), want, 0);
    }
    expect(jet(scalar('v^n', 0, { n }, ['n']), undefined, Float64Array.of(0, 1))).toEqual([0, 0, 0, 0]);
  });

  test.each(['1/(1 + (k/v)^2)', '1/((k/v)^n + 1)'])('of the Hill function %s are right at 0', (formula) => {
    expectClose(jet(scalar(formula, 0, { k: 0.5, n: 2 })), [0, 0, 8, 0], 1e-15);
  });

  test.each([
    ['1/(1 + exp(10*v))', 0],
    ['exp(10*v)/(a + exp(10*v))', 1],
    ['a/(1 + exp(10*v))^3', 0],
    ['1/(exp(10*v) + exp(-v))', 0],
    ['1/cosh(10*v)^2', 0],
    ['log(1 + exp(10*v))/v', 10],
  ])('of %s stay finite where exp overflows', (formula, limit) => {
    for (const v of [35.4, 70.9, 70.97, 71, 100, 1e4])
      expectClose(jet(scalar(formula, v, { a: 2 })), [limit, 0, 0, 0], 1e-14, 1);
  });

  test('of a sigmoid keep their relative accuracy in its tail', () => {
    const tail = Math.exp(-300);
    expectClose(jet(scalar('1/(1 + exp(v))', 300)), [tail, -tail, tail, -tail], 1e-13);
  });
});

describe('removable points', () => {
  /** x/(1 - exp(-x)) and its derivatives. Its reciprocal is the entire series Σ (-x)^n/(n + 1)!, inverted here as a jet. */
  function rate(x) {
    const [g, g1, g2, g3] = [0, 1, 2, 3].map((k) => {
      let sum = 0;
      for (let n = 0, term = 1; n < 60; n++, term *= -x / n) sum += ((-1) ** k * term) / (n + k + 1);
      return sum;
    });
    return [
      1 / g,
      -g1 / g ** 2,
      (2 * g1 ** 2 - g * g2) / g ** 3,
      (6 * g * g1 * g2 - 6 * g1 ** 3 - g * g * g3) / g ** 4,
    ];
  }
  const parameters = { a: 0.1, b: 4, k: 10, half: -40, c: -1 };
  const more = {
    definitions: { x: '(v - half)/k', gate: '1/(1 - exp(-x))' },
    functions: { 'trap(x, y)': 'x/(exp(x/y) - 1)' },
  };

  test.each([
    '0.1*(v + 40)/(1 - exp(-(v + 40)/10))',
    'a*(v + 40)/(1 - exp(-(v + 40)/10))',
    '(v + 40)/(1 - exp(-0.1*(v + 40)))*a',
    '(0.1*v + 4)/(1 - exp(-v/10 - 4))',
    '(-4 - 0.1*v)/(exp(-4 - 0.1*v) - 1)',
    '-(v + 40)/(10*(exp((-40 - v)/10) - 1))',
    '(v + 40)/(k - k*exp((half - v)/k))',
    'a/(1 - exp(-(v - half)/k))*(v - half)',
    '(a*v - a*half)/(1 - exp(half/k - v/k))',
    '(v - half)*(1 - exp(-x))^-1/k',
    '-(a*v + b)/(c + exp(-(v + 40)/k))',
    '(v + 40)*exp(x)/(exp(x) - 1)/10',
    '(v + 40)/10/(1 - 1/exp(x))',
    'x*gate',
    'a*trap(half - v, k)',
  ])('%s is accurate to third order at and near v = -40', (formula) => {
    for (const offset of [0, 1e-13, -1e-9, 1e-5, -0.01, 3, -19.9, 20.1, -35]) {
      const got = jet(scalar(formula, -40 + offset, parameters, [], more)).map((value, k) => value * 10 ** k);
      expectClose(got, rate(offset / 10), 1e-13, 0.1);
    }
  });

  test.each([
    'p*z^2*F^2*v/(R*T)*(ci - co*exp(-z*F*v/(R*T)))/(1 - exp(-z*F*v/(R*T)))',
    'p*z*F*(z*F/(R*T))*(v*ci - v*co*exp(-z*v*F/R/T))/(1 - exp(-z*v*F/R/T))',
  ])('the GHK flux %s has its limit and slope at 0', (formula) => {
    const q = { p: 0.01, z: 2, F: 96.485, R: 8.314, T: 300, ci: 1e-4, co: 2 };
    const slope = (q.p * q.z ** 2 * q.F ** 2 * (q.ci + q.co)) / (2 * q.R * q.T);
    expectClose(jet(scalar(formula, 0, q, ['T'])), [q.p * q.z * q.F * (q.ci - q.co), slope], 1e-14);
  });

  test('are found with the half-point free, and with the voltage a parameter', () => {
    const free = scalar('(v - half)/k/(1 - exp((half - v)/k))', -40, parameters, ['half']);
    expectClose(jet(free, undefined, Float64Array.of(0, 10)), [1, -1 / 2, 1 / 6, 0], 1e-14, 0.1);
    expectClose(jet(scalar('(0.1*half + 4)/(1 - exp(-(half + 40)/10)) - v', 0, parameters)), [1, -1], 1e-14);
  });

  test.each([
    ['(v + 40.000001)/(1 - exp(-(v + 40)/10))', []],
    ['(v - half)/(1 - exp(-(v + 40)/10))', ['half']],
    ['(v + 40 + heav(-39 - v))/(1 - exp(-(v + 40)/10))', []],
  ])('the true pole of %s stays', (formula, free) => {
    const z = Float64Array.of(-40, ...free.map(() => -41));
    expect(jet(scalar(formula, -30, parameters, free), z)[0]).toBe(Infinity);
  });

  test('rewriting never changes a value away from the point', () => {
    const affine = fc.constantFrom(
      'v',
      '(v + 1)',
      '(2*v + 2)',
      '(a*v + a)',
      '(v - a)',
      '(v*v)',
      'a',
      '(3/v)',
      '(a/(v + 1))',
    );
    const divisor = fc.tuple(
      fc.constantFrom('(1 - exp(U))', '(a*exp(-U) - a)', '(1 + exp(U*9))', '(2 - a/exp(U))', '(1 + (U)^2)'),
      affine,
    );
    const factor = fc.oneof(
      affine,
      divisor.map(([form, u]) => form.replace('U', u)),
    );
    const product = fc.array(fc.tuple(fc.constantFrom('*', '/', '/', '+'), factor), { minLength: 2, maxLength: 5 });
    fc.assert(
      fc.property(product, fc.constantFrom(-2.7, 0.43, 1.3, 3.1), (parts, v) => {
        const formula = `1${parts.flat().join('')}`;
        const direct = new Function('v', 'a', 'exp', `return ${formula.replaceAll('^', '**')}`)(v, 2, Math.exp);
        expectClose(jet(scalar(formula, v, { a: 2 })), [direct], 1e-11, 1e-3);
      }),
      { seed: 1, numRuns: 400 },
    );
  });
});

describe('plain functions', () => {
  test.each([1e-8, 1, 1e8])('have derivatives within their stated error, at scale %d', (s) => {
    const base = { name: 'gate', parameters: { k: 10 }, variables: { v: -52 * s } };
    const rhs = ({ v }, { k }) => ({ v: 1 / (1 + Math.exp(-(v / s + 35) / k)) });
    const numerical = buildSystem({ ...base, rhs }, ['k']);
    const exact = buildSystem({ ...base, equations: { v: `1/(1 + exp(-(v/${s} + 35)/k))` } }, ['k']);
    numerical.setScales(Float64Array.of(100 * s, 20));
    const direction = Float64Array.of(3 * s, 1);
    const [got, want] = [numerical, exact].map((system) => jet(system, undefined, direction));
    for (const k of [1, 2, 3]) expectClose([got[k]], [want[k]], numerical.derivativeError[k - 1]);
  });
});

describe('compiled code', () => {
  test('serves other values with the same graph, and leaves earlier systems alone', () => {
    const model = defineModel({
      name: 'm',
      parameters: { a: 2 },
      variables: { v: 1 },
      equations: { v: 'sqrt(a)*v^2' },
    });
    const changed = withValues(model, { set: { a: 9 }, init: { v: 2 } });
    const [before, after] = [model, changed].map((each) => buildSystem(each, []));
    expect(expressionsOf(changed)).toBe(expressionsOf(model));
    expect(jet(after)).toEqual([12, 12, 6, 0]);
    expect(jet(before)[0]).toBe(Math.SQRT2);
  });

  test('handles a long sum, deep brackets and a long chain of definitions', () => {
    const n = 12000;
    const terms = Array.from({ length: n }, (_, i) => `${i + 1}*v^2`).join(' + ');
    expect(jet(scalar(terms, 1))).toEqual([0.5, 1, 1, 0].map((c) => c * n * (n + 1)));
    expect(jet(scalar(`${'(1 + '.repeat(n)}v${')'.repeat(n)}`, 0))).toEqual([n, 1, 0, 0]);
    const definitions = Object.fromEntries(
      Array.from({ length: n }, (_, i) => [`d${i}`, i + 1 < n ? `d${i + 1} + v` : 'v']),
    );
    expect(jet(scalar('d0', 2, {}, [], { definitions }))).toEqual([2 * n, n, 0, 0]);
  }, 60_000);
});

/** A ring of like cells. That of three is compiled as statements, and a long one as loops until it has run for long. */
function ring(n, calls = 1) {
  const byCell = (value) => Object.fromEntries(Array.from({ length: n }, (_, k) => [`u${k}`, value(k)]));
  const model = defineModel({
    name: 'ring',
    parameters: { p: 0.7, q: 1.3 },
    variables: byCell((k) => 0.2 + 0.3 * (k % 3)),
    tables: { up: { from: 0, to: 1, values: [0, 1, 4] }, down: { from: 0, to: 1, values: [3, 1, 0] } },
    equations: byCell((k) => {
      const [u, next] = [`u${k}`, `u${(k + 1) % n}`];
      return `up(${u}) - 2*down(${next}) + exp(-p*${u})*max(${u}, ${next})/(q^2 + ${next}^2.5) - ${u} + p`;
    }),
  });
  const system = buildSystem(model, ['p']);
  const along = (shift) => system.start.map((_, i) => (i < n ? Math.sin((i % 3) + shift) : shift));
  const [f, second, jacobian] = [n, n, n * (n + 1)].map((length) => new Float64Array(length));
  system.linearise(system.start, f, jacobian);
  for (let call = 0; call < calls; call++) system.rhs(system.start, f.fill(0));
  system.second(system.start, along(1), along(2), second);
  return [...f.keys()].map((k) => [f[k], second[k], ...[k, (k + 1) % n, n].map((j) => jacobian[k * (n + 1) + j])]);
}

test('a large model has the rates and derivatives of a small one with the same cells', () => {
  const small = ring(3).map((row) => row.map((value) => expect.closeTo(value, 12)));
  for (const calls of [1, 50_010])
    expect(ring(150, calls)).toEqual(Array.from({ length: 150 }, (_, k) => small[k % 3]));
});
