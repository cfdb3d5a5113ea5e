import { defineModel } from '@bautin/equations';
import { describe, expect, test } from 'vitest';
import { stepsFromOrbit, stepsFromSpecial, stepsFromStart } from '../by-hand.ts';
import { curves } from '../curves.ts';
import { diagram } from '../diagram.ts';
import { of, reasons, run } from '../test-diagrams.ts';
import { polar, small } from '../test-models.ts';
import { branchOf, solutionOf } from './places.ts';

const copy = (result) => JSON.parse(JSON.stringify(result));
const worst = ({ points }, defect) => Math.max(...points.map((point) => Math.abs(defect(point.parameters, point))));

// Cycles have s² − q·s = p + h, for s = r², and turn at ω = 2 + b·s. They fold at p + h = −q²/4.
const model = small(polar('p + h + q*s - s^2', '2 + b*s'), {}, { p: -0.5, q: 1, b: 1, h: 0 });
const squared = (p, q, side) => (q + side * Math.sqrt(q * q + 4 * p)) / 2;
const saved = copy(run(model, [-1, 1], { at: [-0.16] }));
const [hopf, fold] = [of(saved, 'HB')[0], of(saved, 'LPC')[0]];
const [rest, inner, outer] = of(saved, 'UZ');

test('a special point leads to its branch and its solution', () => {
  expect(branchOf(saved, fold)).toBe(saved.branches[1]);
  expect(solutionOf(saved, hopf.id).eigenvalues[0].im).toBeCloseTo(2, 10);
  expect(solutionOf(saved, inner).period).toBeCloseTo((2 * Math.PI) / 2.2, 8);
  expect(() => branchOf(saved, 99)).toThrow('There is no point 99');
});

describe('a diagram from a point', () => {
  test.each([
    ['unstable', inner, 0.2],
    ['stable', outer, 0.8],
  ])('follows the %s cycle in another parameter', (_, point, s) => {
    const result = diagram(saved, { point: point.id, param: { b: [0, 2] }, at: [0.5], follow: [] });
    expect(reasons(result)).toEqual(['range range']);
    expect(result.model.parameters.p).toBe(-0.16);
    expect(worst(result.branches[0], ({ b }, { period }) => (2 * Math.PI) / period - 2 - b * s)).toBeLessThan(1e-8);
    expect(result.special).toMatchObject([
      { type: 'UZ', stable: point.stable, max: { x: expect.closeTo(Math.sqrt(s), 7) } },
    ]);
  });

  test.each([
    ['LPC', fold, 1],
    ['UZ', inner, 0.8],
  ])('from a cycle at %s, finds the fold once', (_, point, q) => {
    const result = diagram(saved, { point, param: { q: [0, 2] } });
    expect(result.branches.map(({ kind }) => kind)).toEqual(['cycle', 'equilibrium']);
    expect(result.special).toMatchObject([{ type: 'LPC', branch: 1, parameters: { q: expect.closeTo(q, 8) } }]);
    expect(result.warnings).toEqual([]);
  });

  test.each([
    ['HB', hopf, 0],
    ['UZ', rest, 0.16],
  ])('from an equilibrium at %s, finds all that is connected', (_, point, h) => {
    const result = diagram(saved, { point, param: { h: [-1, 1] } });
    expect(result.special.map(({ type, parameters }) => [type, parameters.h])).toEqual([
      ['HB', expect.closeTo(h, 10)],
      ['LPC', expect.closeTo(h - 0.25, 8)],
    ]);
  });

  test('from a branch point of cycles, finds both branches', () => {
    const pitchfork = small({ ...polar('1 - s'), u: '(p + q)*u - u^3' }, { x: 1 }, { p: -0.5 });
    const first = copy(run(pitchfork, [-1, 1], { fromCycle: true }));
    const result = diagram(first, { point: of(first, 'BPC')[0], param: { q: [-1, 1] }, at: [0.25], follow: ['BPC'] });
    expect(of(result, 'BPC')).toHaveLength(1);
    expect(
      of(result, 'UZ')
        .map(({ max }) => max.u)
        .sort((a, b) => a - b),
    ).toEqual([-0.5, 0, 0.5].map((u) => expect.closeTo(u, 6)));
  });

  test('with other values, the solution is followed there first', () => {
    const result = diagram(saved, { point: inner, param: { b: [0, 2] }, set: { q: 2, h: -0.5 }, at: [1], follow: [] });
    expect(result.model.parameters).toMatchObject({ q: 2, h: -0.5, p: -0.16 });
    expect(result.special).toMatchObject([
      { stable: false, max: { x: expect.closeTo(Math.sqrt(squared(-0.66, 2, -1)), 7) } },
    ]);
  });

  test.each([
    [{ param: { b: [2, 3] } }, /b = 1, which is outside the range 2 to 3/],
    [{ param: { b: [0, 2] }, set: { q: 0.5 } }, /turns back before q = 0.5/],
    [{ param: { b: [0, 2] }, set: { t: 3 } }, /another time/],
    [{ param: { b: [0, 2] }, init: { x: 1 } }, /no other initial state/],
    [{ param: { x: [0, 2] } }, /"x" cannot be frozen/],
    [{ param: { c: [0, 2] } }, /"c"/],
  ])('%o is refused', (options, message) => {
    expect(() => diagram(saved, { point: inner, ...options })).toThrow(message);
  });

  test('needs a result', () => {
    expect(() => diagram(model, { point: 1, param: { p: [0, 1] } })).toThrow('goes with a saved result');
  });
});

describe('the curve through a point', () => {
  test.each([[{ p: [-1, 1], q: [-1, 1.5] }], [{ q: [-1, 1.5], p: [-1, 1] }]])(
    'of a fold of cycles is followed alone, in %o',
    (param) => {
      const result = curves(saved, { point: fold, param });
      expect(result.branches.map(({ kind }) => kind)).toEqual(['LPC']);
      expect(worst(result.branches[0], ({ p, q }) => p + (q * q) / 4)).toBeLessThan(1e-7);
      // The point at its end is one of Hopf points.
      const next = curves(copy(result), { point: of(result, 'GH')[0] });
      expect(next.branches.map(({ kind }) => kind)).toEqual(['HB']);
    },
  );

  test('of a fold of cycles is followed in a parameter that does not move it', () => {
    const [branch] = curves(saved, { point: fold, param: { b: [0, 2], p: [-1, 1] } }).branches;
    expect(branch.ends.map(({ reason }) => reason)).toEqual(['range', 'range']);
    expect(worst(branch, ({ p }) => p + 0.25)).toBeLessThan(1e-7);
  });

  test('of a Hopf point may be in two other parameters', () => {
    const result = curves(saved, { point: hopf, param: { h: [-1, 1], q: [-1, 2] } });
    expect(result.special).toMatchObject([
      { type: 'GH', parameters: { h: expect.closeTo(0, 10), q: expect.closeTo(0, 10) } },
    ]);
  });

  test('of a cycle at a value asked for keeps its period', () => {
    const result = curves(saved, { point: outer, param: { p: [-1, 1], b: [0.6, 1.5] }, at: [0.8] });
    expect(result.branches.map(({ kind }) => kind)).toEqual(['iso-period']);
    expect(worst(result.branches[0], ({ p, b }) => b * squared(p, 1, 1) - 0.8)).toBeLessThan(1e-7);
    expect(of(result, 'UZ')).toMatchObject([{ parameters: { p: expect.closeTo(0, 8) }, period: outer.period }]);
  });

  test('with other values, stays a bifurcation on the way there', () => {
    const result = curves(saved, { point: fold, param: { p: [-1, 1], q: [0.5, 1.5] }, set: { h: 0.3 } });
    expect(worst(result.branches[0], ({ p, q }) => p + 0.3 + (q * q) / 4)).toBeLessThan(1e-7);
  });

  test.each([
    [{ point: rest }, /no bifurcation/],
    [{ point: hopf, follow: ['LP'] }, /followed alone/],
  ])('%# is refused', (options, message) => {
    expect(() => curves(saved, { param: { p: [-1, 1], q: [0, 2] }, ...options })).toThrow(message);
  });
});

describe('what a point stands on', () => {
  test('a conserved total keeps its value there, and can be set', () => {
    // At rest a = q·total / (p + q).
    const exchange = small({ a: 'q*c - p*a', c: 'p*a - q*c' }, { a: 1 }, { p: 1, q: 1 });
    const first = copy(diagram(exchange, { param: { total_a: [0.5, 4] }, at: [3] }));
    const amount = (set) => diagram(first, { point: 1, param: { p: [0.5, 3] }, at: [2], set }).special[0].state.a;
    expect([amount({}), amount({ total_a: 6 })]).toEqual([expect.closeTo(1, 12), expect.closeTo(2, 12)]);
  });

  test('a variable that was frozen stays so', () => {
    const first = copy(
      diagram(small({ x: 'z + q - x^2', z: '1 - x' }, { x: 1, z: 1 }), { param: { z: [-1, 2] }, at: [0.25] }),
    );
    const result = diagram(first, { point: of(first, 'UZ')[0], param: { q: [-1, 1] } });
    expect(result.variables).toEqual(['x']);
    expect(of(result, 'LP')[0].parameters.q).toBeCloseTo(-0.25, 12);
    const [branch] = curves(first, { point: of(first, 'LP')[0], param: { z: [-1, 2], q: [-1, 0.5] } }).branches;
    expect(worst(branch, ({ z, q }) => z + q)).toBeLessThan(1e-12);
  });

  test('a plain function must be given again', () => {
    const rhs = ({ x }, { p, q }) => ({ x: p + q - x * x });
    const plain = defineModel({ name: 'plain', parameters: { p: 1, q: 0 }, variables: { x: 1 }, rhs });
    const first = copy(run(plain, [-1, 1], { at: [0.25] }));
    const options = { point: of(first, 'UZ')[0], param: { q: [-1, 1] } };
    expect(() => diagram(first, options)).toThrow('plain function');
    expect(of(diagram(first, { ...options, model: plain }), 'LP')[0].parameters.q).toBeCloseTo(-0.25, 7);
  });
});

describe('stepping by hand', () => {
  const pointsOf = (steps) => ({ points: [...steps].map(({ point }) => point) });

  test('the cycles from a Hopf point of a result, computed or copied', () => {
    const computed = of(run(model, [-1, 1], { follow: [] }), 'HB')[0];
    for (const steps of [stepsFromSpecial(computed, {}), stepsFromSpecial(hopf, { result: saved })]) {
      const branch = pointsOf(steps);
      expect(branch.points.at(-1).parameters.p).toBe(1);
      expect(worst(branch, ({ p }, { max }) => max.x ** 4 - max.x ** 2 - p)).toBeLessThan(1e-5);
    }
    expect(() => stepsFromSpecial(fold, { result: saved })).toThrow('No branch begins');
  });

  test('the other branch at a branch point', () => {
    const [point] = of(run(small({ x: 'p*x - x^2' }, {}, { p: -1 }), [-1, 1], { follow: [] }), 'BP');
    const branch = pointsOf(stepsFromSpecial(point, {}));
    expect(worst(branch, ({ p }, { state }) => state.x - p)).toBeLessThan(1e-12);
    expect(Math.abs(branch.points.at(-1).state.x)).toBe(1);
  });

  test('the branch through a point, in either direction', () => {
    const last = (steps) => [...steps].at(-1).point;
    expect(last(stepsFromOrbit(saved, outer, { param: { b: [0, 2] }, direction: -1 })).period).toBeCloseTo(Math.PI, 8);
    expect(last(stepsFromOrbit(saved, inner.id, {})).parameters.p).toBeCloseTo(0, 10);
    expect(last(stepsFromStart(saved, { point: rest, param: { q: [0, 2] } })).parameters).toEqual({ q: 2 });
    expect(() => stepsFromStart(saved, { point: inner })).toThrow('Use followCycles');
  });
});
