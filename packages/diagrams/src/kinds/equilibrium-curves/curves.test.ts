import { defineModel } from '@bautin/equations';
import { stepCharacters } from '@bautin/results';
import { describe, expect, test } from 'vitest';
import { curves } from '../../curves.ts';
import { diagram } from '../../diagram.ts';
import { sortedKindsAndReasons as kinds } from '../../test-diagrams.ts';
import { polar, small } from '../../test-models.ts';

const run = (model, options = {}) =>
  curves(model, { param: { p: [-1, 1], q: [-1, 1] }, follow: ['LP', 'HB'], ...options });
const types = ({ special }) =>
  special
    .map(({ type }) => type)
    .filter((type) => type !== 'TP')
    .sort();
const only = ({ special }, type) => special.find((point) => point.type === type);
const at = (p, q) => ({ p: expect.closeTo(p, 10), q: expect.closeTo(q, 10) });

describe('normal forms', () => {
  test('a cusp, with a centre manifold that bends', () => {
    // On y = 2x²/4 the cubic term is -3 + 1/2.
    const result = run(small({ x: 'p + q*x - 3*x^3 + x*y', y: '2*x^2 - 4*y' }, { x: 0.5 }, { q: 0.5 }));
    expect(kinds(result)).toEqual(['LP: range range']);
    expect(result.special).toMatchObject([
      { type: 'CP', parameters: at(0, 0), normalForm: { c: expect.closeTo(-2.5, 9) } },
    ]);
  });

  // For x' = y + a₂₀x²/2, y' = b₂₀x²/2 + b₁₁xy: a = b₂₀/2 and b = a₂₀ + b₁₁.
  const takens = small(
    { x: 'y + 0.25*x^2', y: 'p + q*y + 2*x^2 - 3*x*y', z: 'x*y - z' },
    { x: -0.4 },
    { p: -0.5, q: -0.3 },
  );

  test('a Bogdanov-Takens point, at which the Hopf curve ends', () => {
    const result = run(takens);
    expect(kinds(result)).toEqual(['HB: BT range', 'LP: range range']);
    expect(types(result)).toEqual(['BT']);
    const point = only(result, 'BT');
    expect(point).toMatchObject({
      parameters: at(0, 0),
      normalForm: { a: expect.closeTo(2, 7), b: expect.closeTo(-2.5, 7) },
    });
    expect(result.branches.flatMap(({ ends }) => ends).find(({ reason }) => reason === 'BT').special).toBe(point.id);
  });

  test('neutral saddles come only on request', () => {
    const { branches } = run(takens, { neutralSaddles: true });
    const { points } = branches.find(({ kind }) => kind === 'neutral-saddle');
    expect(points.flatMap(({ eigenvalues }) => eigenvalues).every(({ im }) => Math.abs(im) < 1e-6)).toBe(true);
    expect(points.every((point) => !('criticality' in point))).toBe(true);
  });

  test('a Hopf curve that the diagram does not cross is found from the BT', () => {
    const other = { set: { q: 0.3 } };
    expect(kinds(run(takens, other))).toEqual(['LP: range range']);
    expect(kinds(run(takens, { ...other, switchCurves: true }))).toEqual(['HB: BT range', 'LP: range range']);
  });

  test.each([
    [0, 1],
    [1, 1],
    [1, 1e-4],
    [0, 1e4],
  ])('curves leave a BT whose Jacobian has one entry, at x = %d with rates of %d', (centre, rate) => {
    // Hopf points lie on p = 0 for q < 0, and neutral saddles for q > 0.
    const x = `(x - ${centre})`;
    const equations = { x: `${rate}*y`, y: `${rate}*(p + q*${x} + ${x}^2 - ${x}*y)` };
    const model = small(equations, { x: centre - 0.78 }, { p: -1, q: -0.5 });
    const param = { p: [-1.5, 1], q: [-1, 1] };
    const result = run(model, { param, follow: ['LP'], switchCurves: true, neutralSaddles: true });
    expect(kinds(result)).toEqual(['HB: BT range', 'LP: range range', 'neutral-saddle: BT range']);
    expect(result.branches[1].points[0].parameters).toEqual(at(0, -1));
    expect(result.branches[2].points.at(-1).parameters).toEqual(at(0, 1));
  });

  test('a Bautin point, in coordinates that hide its symmetry', () => {
    // (x, y) = (u + v², v + sin(u + v²)²) is tangent to the identity and keeps c₂ = -0.7·4, for r² = 2|w|².
    const [v, u] = ['(y - sin(x)^2)', '(x - (y - sin(x)^2)^2)'];
    const plain = polar('p + q*s - 0.7*s^2', '2');
    const [du, dv] = [plain.x, plain.y].map(
      (formula) => `(${formula.replace(/\b[xy]\b/g, (name) => (name === 'x' ? u : v))})`,
    );
    const dx = `(${du} + 2*${v}*${dv})`;
    const result = run(small({ x: dx, y: `${dv} + sin(2*x)*${dx}` }, {}, { p: -0.5, q: 0.5 }), { follow: ['HB'] });
    expect(result.special).toMatchObject([
      { type: 'GH', parameters: at(0, 0), normalForm: { l2: expect.closeTo(-1.4, 9) } },
    ]);
    for (const { parameters, criticality } of result.branches[0].points) {
      expect(criticality).toBe(
        Math.abs(parameters.q) < 1e-9 ? 'degenerate' : parameters.q > 0 ? 'subcritical' : 'supercritical',
      );
    }
  });
});

describe('curves', () => {
  test('the pole of the Lyapunov coefficient at a zero-Hopf point is no Bautin point', () => {
    const result = run(small({ ...polar('q + z'), z: 'p + z^2 + x^2 + y^2' }, { z: -0.7 }, { p: -0.5, q: 0.3 }));
    expect(types(result)).toEqual(['ZH']);
    expect(only(result, 'ZH').parameters).toEqual(at(0, 0));
  });

  test('two Hopf curves cross at a double Hopf point', () => {
    const second = { u: '(p + q - u^2 - v^2)*u - 2.3*v', v: '(p + q - u^2 - v^2)*v + 2.3*u' };
    const result = run(small({ ...polar('p - q - s'), ...second }, {}, { p: -0.9, q: 0.4 }));
    expect(kinds(result)).toEqual(['HB: range range', 'HB: range range']);
    expect(result.special).toMatchObject([{ type: 'HH', parameters: at(0, 0) }]);
  });

  test('a closed curve is followed once, with its four turning points', () => {
    const result = run(small(polar('0.25 - p^2 - q^2 - s'), {}, { p: -0.9 }), { at: [0, 0.3] });
    expect(kinds(result)).toEqual(['HB: closed closed']);
    const turns = result.special
      .filter(({ type }) => type === 'TP')
      .map(({ of, parameters }) => `${of} ${parameters[of].toFixed(12)}`);
    expect(turns.sort()).toEqual(['p -0.500000000000', 'p 0.500000000000', 'q -0.500000000000', 'q 0.500000000000']);
    const crossings = result.special.filter(({ type }) => type === 'UZ').map(({ parameters }) => parameters.p);
    expect(crossings.sort((a, b) => a - b)).toEqual([-0.5, -0.4, 0.4, 0.5].map((p) => expect.closeTo(p, 12)));
  });

  test('a turning point at a corner names its parameter', () => {
    const { special } = run(small({ x: 'p - abs(q) - x^2' }, { x: 0.5 }, { p: 0.75, q: 0.5 }));
    const corner = { p: expect.closeTo(0, 6), q: expect.closeTo(0, 6) };
    expect(special).toMatchObject([{ type: 'TP', of: 'p', parameters: corner }]);
  });

  test('a null vector that swings round within a step gives no false BT', () => {
    const rate = (input) => `1/(1 + exp(-(${input})))`;
    const equations = {
      x: `1.01*(${rate('15.99*x - 8.52*y + 10.63*z - 1.82 + 6*p')} - x)`,
      y: `0.54*(${rate('11.09*y - 7.42*x + 12.22*z + 3.29 + 6*q')} - y)`,
      z: `1.04*(${rate('0.21 - 8.11*x - 10.62*y - 10.41*z')} - z)`,
    };
    expect(types(run(small(equations, { x: 0.3, y: 0.3, z: 0.3 }, { p: 0.1 })))).toEqual(['CP']);
  });

  test('node-focus points and their curve', () => {
    // The discriminant is p² − 4·(q + 1.1)/8.
    const model = small({ x: 'y', y: 'p*y - (q + 1.1)/8*x' }, {}, { p: -1, q: -0.6 });
    const points = diagram(model, { param: { p: [-1, -0.1] }, nodeFocus: true }).special;
    expect(points).toMatchObject([{ type: 'NF', parameters: { p: expect.closeTo(-0.5, 12) } }]);
    const { branches } = curves(model, { param: { p: [-1, -0.1], q: [-1, 1] }, follow: ['NF'] });
    for (const { parameters } of branches[0].points)
      expect(parameters.p ** 2).toBeCloseTo((parameters.q + 1.1) / 2, 11);
  });

  test('frozen variables are parameters', () => {
    const model = small({ x: 'y + z*x - x^3', y: '-0.01*x', z: '0.01' }, { x: 1, z: 0.5 });
    const result = curves(model, { param: { y: [-1, 1], z: [-1, 1] } });
    expect(result.variables).toEqual(['x']);
    for (const { parameters } of result.branches[0].points)
      expect(27 * parameters.y ** 2).toBeCloseTo(4 * parameters.z ** 3, 11);
  });

  test('a plain function has the same points', () => {
    const rhs = ({ x, y }, { p, q }) => ({ x: y, y: p + q * y + x * x + x * y + 0.5 * x ** 3 });
    const result = run(defineModel({ name: 'f', parameters: { p: -0.1, q: 0.2 }, variables: { x: -0.3, y: 0 }, rhs }));
    const { parameters, error } = only(result, 'BT');
    expect(Math.abs(parameters.q)).toBeLessThan(error.q);
    expect(error.q).toBeLessThan(1e-5);
  });

  test('a curve that fails says where, and the others are kept', () => {
    const model = small({ x: 'p - x^2 + 0.1*sqrt(q + 0.5)' }, { x: 1 }, { p: 0.5 });
    const { branches, warnings } = run(model);
    expect(branches[0].ends.map(({ reason }) => reason)).toEqual(['failed', 'range']);
    expect(warnings).toEqual([expect.stringMatching(/could not be followed beyond .* q = -0\.(5|49999)/)]);
  });

  test.each([
    [{ p: [0, 1] }, 'one was given'],
    [{ p: [0, 1], q: [0, 1], x: [0, 1] }, '3 were given'],
    [{ p: [0, 1], P: [0, 1] }, 'given twice'],
  ])('%j is refused', (param, message) => expect(() => curves(small({ x: 'p - x' }), { param })).toThrow(message));
});

test('a Hopf curve that ends along an axis has no turn there, and keeps its criticality', () => {
  // Gray and Scott's reactor has its Bogdanov-Takens point at p = q = 1/16, where p is greatest.
  const reactor = small({ u: 'q*(1 - u) - u*v^2', v: 'u*v^2 - (q + p)*v' }, { u: 0.3, v: 0.3 }, { p: 0.05, q: 0.04 });
  const { branches, special } = run(reactor, { param: { p: [0.01, 0.07], q: [0.02, 0.26] }, follow: ['HB'] });
  expect(special).toMatchObject([{ type: 'BT', parameters: at(1 / 16, 1 / 16) }]);
  expect(new Set(stepCharacters(branches[0], special))).toEqual(new Set(['subcritical']));
});

test('a turn of a Hopf curve that lies on a zero-Hopf point has no criticality', () => {
  const model = small({ ...polar('q - z + z^2', '5'), z: 'p + z^2 + x^2 + y^2' }, { z: -0.7 }, { p: -0.5, q: -0.1 });
  const { branches } = run(model, { param: { p: [-0.6, 0.2], q: [-0.2, 0.2] }, follow: ['HB'] });
  const beside = branches[0].points.filter(({ parameters }) => Math.abs(parameters.q) < 1e-9);
  expect(new Set(beside.map(({ criticality }) => criticality))).toEqual(new Set([undefined]));
});
