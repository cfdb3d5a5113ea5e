import { InputError } from '@bautin/equations';
import { expect, test } from 'vitest';
import { phase } from './phase.ts';

const model = (equations, variables = { x: 0.5, y: 0.2 }) => ({ name: 'test', parameters: {}, variables, equations });
const square = (half) => ({ xlim: [-half, half], ylim: [-half, half] });
const worst = ({ x, y }, error) => Math.max(...x.map((value, k) => Math.abs(error(value, y[k]))));
const kinds = ({ equilibria }) => equilibria.map(({ type, stable }) => `${type} ${stable}`);

test('a pendulum has saddles at ±π, joined by separatrices of energy 1', () => {
  const plane = phase(model({ x: 'y', y: '-sin(x)' }), square(4));
  expect(kinds(plane)).toEqual(['saddle false', 'focus null', 'saddle false']);
  expect(plane.equilibria.map(({ x }) => x)).toEqual([-Math.PI, 0, Math.PI].map((x) => expect.closeTo(x, 12)));
  expect(plane.separatrices.map(({ stable }) => stable).sort()).toEqual([
    ...Array(4).fill(false),
    ...Array(4).fill(true),
  ]);
  for (const path of plane.separatrices)
    expect(worst(path, (x, y) => (y * y) / 2 - Math.cos(x) - 1)).toBeLessThan(1e-4);
  expect(worst(plane.trajectories[0], (x, y) => (y * y) / 2 - Math.cos(x) - 0.02 + Math.cos(0.5))).toBeLessThan(1e-6);
});

test('the default view of a pendulum is one well', () => {
  const { equilibria, ylim } = phase(model({ x: 'y', y: '-sin(x)' }));
  expect(equilibria).toHaveLength(3);
  expect(ylim[1]).toBeGreaterThan(2);
});

test('a circular nullcline is closed, exact at its points, and near the circle between them', () => {
  const [circle] = phase(model({ x: '1 - x^2 - y^2', y: 'x - y' }), square(10)).nullclines;
  expect([circle.x[0], circle.y[0]]).toEqual([circle.x.at(-1), circle.y.at(-1)]);
  expect(worst(circle, (x, y) => Math.hypot(x, y) - 1)).toBeLessThan(1e-10);
  const middles = (values) => values.slice(1).map((value, k) => (value + values[k]) / 2);
  expect(worst({ x: middles(circle.x), y: middles(circle.y) }, (x, y) => Math.hypot(x, y) - 1)).toBeLessThan(5e-4);
});

test.each(['1/x - y', 'sign(x)*3 - y'])('%s has no nullcline along x = 0', (rate) => {
  const curves = phase(model({ x: rate, y: '-y' }), { ...square(4), from: [] }).nullclines.filter(
    ({ of }) => of === 'x',
  );
  expect(curves).toHaveLength(2);
  for (const curve of curves)
    expect(worst(curve, (x, y) => (rate[0] === '1' ? 1 / x : 3 * Math.sign(x)) - y)).toBeLessThan(1e-8);
});

test('two equilibria within one cell are told apart, and a double one is degenerate', () => {
  const near = (gap) => phase(model({ x: `y - (x - 0.3)^2 + ${gap}`, y: '-y' }), { ...square(1), from: [] });
  expect(kinds(near(1e-8))).toEqual(['saddle false', 'node true']);
  expect(kinds(near(0))).toEqual(['degenerate null']);
  expect(kinds(near(-1e-8))).toEqual([]);
});

test('equilibria on the sides of the box are found', () => {
  const plane = phase(model({ x: 'x*(3 - x - 2*y)', y: 'y*(2 - x - y)' }), { xlim: [0, 3], ylim: [0, 2] });
  expect(kinds(plane).sort()).toEqual(['node false', 'node true', 'node true', 'saddle false']);
});

test('the default view holds the equilibria, in any units of state and time', () => {
  const scaled = (a, b, k) =>
    phase(
      model({ x: `${k * a}*y/${b}`, y: `${k * b}*(x/${a} - (x/${a})^3 - 0.3*y/${b})` }, { x: 0.5 * a, y: 0.2 * b }),
    );
  const [plain, odd] = [scaled(1, 1, 1), scaled(1e-7, 1e5, 1e4)];
  expect(kinds(plain)).toEqual(['focus true', 'saddle false', 'focus true']);
  expect(kinds(odd)).toEqual(kinds(plain));
  expect(odd.xlim.map((x) => x / 1e-7)).toEqual(plain.xlim.map((x) => expect.closeTo(x, 2)));
  expect(odd.ylim.map((y) => y / 1e5)).toEqual(plain.ylim.map((y) => expect.closeTo(y, 2)));
});

test('a trajectory lasts the time asked for, in a plain function too', () => {
  const decay = { name: 'decay', parameters: {}, variables: { x: 1, y: 1 }, rhs: ({ x, y }) => ({ x: -x, y: -2 * y }) };
  const { trajectories, equilibria } = phase(decay, { time: 2, from: [{ y: 3 }] });
  expect([trajectories[0].x.at(-1), trajectories[0].y.at(-1)]).toEqual(
    [Math.exp(-2), 3 * Math.exp(-4)].map((v) => expect.closeTo(v, 7)),
  );
  expect(equilibria).toMatchObject([{ type: 'node', stable: true }]);
});

test.each([
  ['s', 'i'],
  ['r', 's'],
  ['i', 'r'],
])('a conservation law gives an exact plane in %s and %s', (x, y) => {
  const sirs = model({ s: 'r - 4*s*i', i: '4*s*i - i', r: 'i - r' }, { s: 0.9, i: 0.1, r: 0 });
  const { equilibria, warnings } = phase(sirs, { x, y, ...square(1.1) });
  const endemic = { s: 0.25, i: 0.375, r: 0.375 };
  const stable = equilibria.filter(({ stable }) => stable);
  expect(stable).toMatchObject([{ x: expect.closeTo(endemic[x], 10), y: expect.closeTo(endemic[y], 10) }]);
  expect(stable[0].eigenvalues[0].re).toBeCloseTo(-1.25, 10);
  expect(warnings).toEqual([]);
});

test('other variables are frozen, and a line of equilibria is not listed point by point', () => {
  const three = phase(model({ x: 'z - x', y: 'x - 2*y', z: '-z' }, { x: 0, y: 0, z: 4 }));
  expect(three.equilibria).toMatchObject([{ x: expect.closeTo(4, 10), y: expect.closeTo(2, 10) }]);
  expect(three.warnings).toEqual([expect.stringContaining('frozen (z = 4)')]);
  const epidemic = phase(model({ x: '-3*x*y', y: '3*x*y - y' }, { x: 0.99, y: 0.01 }));
  expect([epidemic.equilibria, epidemic.warnings]).toEqual([[], [expect.stringContaining('fill a curve')]]);
});

const spiral = model({ x: 'y', y: '-x - y' });
test.each([
  [model({ x: '-x' }, { x: 1 }), {}, /two variables/],
  [model({ x: 'y - x', y: 'x - y' }), {}, /conservation law/],
  [spiral, { x: 'y', y: 'y' }, /both "y"/],
  [spiral, { x: 'constructor' }, /constructor/],
  [spiral, { xlim: [1, 1] }, /empty/],
  [spiral, { from: { x: 1 } }, /list of starts/],
  [spiral, { from: [{ q: 1 }] }, /"q"/],
  [spiral, { time: 0 }, /other than 0/],
  [spiral, { tim: 1 }, /time/],
])('bad input %# is refused', (definition, options, message) => {
  expect(() => phase(definition, options)).toThrow(InputError);
  expect(() => phase(definition, options)).toThrow(message);
});
