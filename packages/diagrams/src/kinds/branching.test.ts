import { describe, expect, test } from 'vitest';
import { curves } from '../curves.ts';
import { kindsAndReasons, of } from '../test-diagrams.ts';
import { small } from '../test-models.ts';

const inTwo = (model, options = {}) => curves(model, { param: { p: [-2, 2], q: [-1, 2] }, ...options });
const outline = (result) =>
  kindsAndReasons(result)
    .map((line) => line.split(' ').sort().join(' '))
    .sort();
const types = ({ special }) => special.map(({ type }) => type).sort();
const pointsOn = ({ branches }, kind) => branches.filter((each) => each.kind === kind).flatMap(({ points }) => points);

function expectAt({ parameters }, p, q, digits = 10) {
  expect(parameters).toEqual({ p: expect.closeTo(p, digits), q: expect.closeTo(q, digits) });
}

describe('branch points of equilibria', () => {
  test('an epidemic takes off at R0 = 1, where the other eigenvalue is the rate of birth', () => {
    const sir = small({ s: '0.02 - p*s*i - 0.02*s', i: 'p*s*i - (q + 0.02)*i' }, { s: 1 }, { p: 1, q: 0.5 });
    const result = curves(sir, { param: { p: [0, 2], q: [0.1, 1] }, follow: ['BP'] });
    expect([outline(result), types(result), result.warnings]).toEqual([['BP: range range'], [], []]);
    for (const point of pointsOn(result, 'BP')) {
      expectAt(point, point.parameters.q + 0.02, point.parameters.q, 12);
      expect(point.eigenvalues.map(({ re }) => re)).toEqual([0, expect.closeTo(-0.02, 12)]);
    }
  });

  test('the curve turns where the prey folds, at a double eigenvalue 0', () => {
    const result = inTwo(small({ x: 'p - x^2 + y', y: 'y*(q - x + y)' }, { x: 1 }, { p: 1, q: 0.8 }), {
      follow: ['BP', 'LP'],
    });
    for (const point of pointsOn(result, 'BP')) expectAt(point, point.state.x ** 2, point.state.x);
    expect(types(result)).toEqual(['BT', 'BT', 'DBP']);
    // The other lies on the fold of the equilibria with predators.
    const [inner, own] = of(result, 'BT').sort((a, b) => a.parameters.p - b.parameters.p);
    expectAt(inner, -0.75, -0.5, 8);
    expectAt(own, 0, 0, 8);
    expectAt(of(result, 'DBP')[0], 0.25, 0.5, 8);
  });

  test('a parameter turns on it', () => {
    const result = inTwo(small({ x: 'x*(p - (q - 0.3)^2 - x)' }, {}, { p: -1, q: 1 }), { follow: ['BP'] });
    expect(result.special.map((point) => [point.type, point.of])).toEqual([['TP', 'p']]);
    expectAt(result.special[0], 0, 0.3);
  });

  test('two competitors invade along curves that cross, and that is no BT', () => {
    const model = small({ x: 'x*(p - x - 0.5*y)', y: 'y*(q - y - 0.4*x)' }, {}, { p: -1, q: -0.5 });
    const result = inTwo(model, { follow: ['BP'] });
    expect([types(result), result.warnings]).toEqual([['BP'], []]);
    expectAt(result.special[0], 0, 0);
  });

  test.each([
    ['BT', { x: 'y', y: 'p*x + q*y - x^3 - x^2*y' }],
    ['ZH', { x: '(q - z^2/2 - x^2 - y^2)*x - y', y: 'x + (q - z^2/2 - x^2 - y^2)*y', z: 'z*(p - z^2)' }],
  ])('a pitchfork meets a Hopf curve at a %s, which has no usual normal form', (type, equations) => {
    const result = inTwo(small(equations, {}, { p: -1, q: -0.5 }), { follow: ['BP', 'HB'], switchCurves: true });
    expect([types(result), result.warnings]).toEqual([[type], []]);
    expectAt(result.special[0], 0, 0, 9);
    expect(result.special[0].normalForm).toBeUndefined();
    expect(new Set(result.branches.map(({ kind }) => kind))).toEqual(new Set(['BP', 'HB']));
  });

  test('folds end where a pitchfork changes sides, which the stable direction decides', () => {
    // With y = x², the cubic coefficient is q − 0.5.
    const model = small({ x: 'x*(p + q*x^2 - 0.5*y - x^4)', y: 'x^2 - y' }, {}, { p: -1, q: 1.5 });
    const result = inTwo(model, { follow: ['BP', 'LP'] });
    expect(outline(result)).toEqual(['BP: range range', 'DBP LP: range', 'DBP LP: range']);
    expect([types(result), result.warnings]).toEqual([['DBP'], []]);
    expectAt(result.special[0], 0, 0.5);
  });

  test('folds pass a transcritical point that changes sides, with no cusp', () => {
    const result = inTwo(small({ x: 'x*(p + q*x - x*y)', y: 'x - y' }, {}, { p: -1, q: 1 }), {
      param: { p: [-2, 2], q: [-1, 1.5] },
      follow: ['LP'],
    });
    expect([outline(result), types(result)]).toEqual([['LP: range range'], ['DBP']]);
    expectAt(result.special[0], 0, 0, 8);
  });

  test.each(['q', 'q^2', 'q^5'])('one that %s parts has no curve', (term) => {
    const result = inTwo(small({ x: `p*x - x^3 + ${term}` }, {}, { p: -1, q: 0 }), { follow: ['BP'] });
    expect([result.branches, result.warnings]).toEqual([[], [expect.stringContaining('does not persist')]]);
  });

  test('the curve ends where the symmetry does', () => {
    const result = inTwo(small({ x: 'p*x - x^3 + max(q - 1, 0)' }, {}, { p: -1, q: 0 }), { follow: ['BP'] });
    expect(outline(result)).toEqual(['BP: range unresolved']);
    expect(Math.max(...pointsOn(result, 'BP').map(({ parameters }) => parameters.q))).toBeLessThanOrEqual(1);
  });

  test('it can be gone on from at a turn', () => {
    const first = inTwo(small({ x: 'x*(q - (p - 0.3)^2 - x)' }, {}, { p: -1, q: 1 }), { follow: ['BP'] });
    const again = curves(JSON.parse(JSON.stringify(first)), { point: of(first, 'TP')[0].id, at: [0.25] });
    expect(
      of(again, 'UZ')
        .map(({ parameters }) => parameters.p)
        .sort(),
    ).toEqual([expect.closeTo(-0.2, 10), expect.closeTo(0.8, 10)]);
  });
});

describe('branch points of cycles', () => {
  const circle = { x: '(1 - x^2 - y^2)*x - y', y: 'x + (1 - x^2 - y^2)*y' };

  test('an invader of a cycle has a mean rate of growth of 0', () => {
    const model = small({ ...circle, z: 'z*(p + q^2*x^2 + 0.3*x - z)' }, { x: 1 }, { p: -1, q: 1 });
    const result = inTwo(model, { param: { p: [-1.2, 0.5], q: [-0.5, 1.2] }, follow: ['BPC'], at: [0.5] });
    expect([outline(result), types(result)]).toEqual([['BPC: range range'], ['TP', 'UZ']]);
    for (const point of pointsOn(result, 'BPC')) expectAt(point, -(point.parameters.q ** 2) / 2, point.parameters.q, 6);
    const again = curves(JSON.parse(JSON.stringify(result)), { point: of(result, 'UZ')[0].id, at: [1] });
    expectAt(of(again, 'UZ')[0], -0.5, 1, 8);
  });

  test('one that the other parameter parts has no curve', () => {
    const model = small({ ...circle, z: 'z*(p + 0.3*x - z) + q^2' }, { x: 1 }, { p: -0.1, q: 0 });
    const result = inTwo(model, { param: { p: [-0.2, 0.2], q: [-1, 1] }, follow: ['BPC'] });
    expect([result.branches, result.warnings]).toEqual([[], [expect.stringContaining('does not persist')]]);
  });

  test('folds end where a pitchfork changes sides, under a symmetry that shifts time by half a period', () => {
    // For u = x − sin t, the response u = 0 has its pitchfork at p = 0, and the folds are at p = −q²/4.
    const u = '(x - sin(t))';
    const model = small({ x: `cos(t) + ${u}*(p + q*${u}^2 - ${u}^4)` }, { x: 1 }, { p: -0.1, q: 1 });
    const result = inTwo(model, { param: { p: [-0.5, 0.2], q: [-0.3, 1.2] }, forcing: 2 * Math.PI });
    expect(outline(result)).toEqual(['BPC: range range', 'DBP LPC: range', 'DBP LPC: range']);
    expect([types(result), result.warnings]).toEqual([['DBPC'], []]);
    expectAt(result.special[0], 0, 0, 6);
    for (const point of pointsOn(result, 'BPC')) expect(point.parameters.p).toBeCloseTo(0, 6);
  });
});
