import { describe, expect, test } from 'vitest';
import { curves } from '../../curves.ts';
import { diagram } from '../../diagram.ts';
import { kindsAndReasons, of } from '../../test-diagrams.ts';
import { polar, small } from '../../test-models.ts';

const run = (model, options = {}) => diagram(model, { param: { p: [-1, 1] }, ...options });
const inTwo = (model, follow, options = {}) => curves(model, { param: { p: [-1, 1], q: [-1, 1] }, follow, ...options });

/** Round the cycle, a band with half a twist, whose two rates are `rate` and -3. */
const twisted = (rate) => ({
  u: `(${rate} - u^2 - v^2 - 3)/2*u + (${rate} + 3)/2*(x*u + y*v)/sqrt(x^2 + y^2 + 1e-30) - 0.5*v`,
  v: `(${rate} - u^2 - v^2 - 3)/2*v + (${rate} + 3)/2*(y*u - x*v)/sqrt(x^2 + y^2 + 1e-30) + 0.5*u`,
});
const unitCycle = { x: 1 };

describe('switching', () => {
  test('a doubled branch that joins two doublings is followed once', () => {
    const model = small({ ...polar('1 - s'), ...twisted('0.25 - p^2') }, unitCycle, { p: -0.9 });
    const result = run(model, { fromCycle: true, at: [0.3] });
    expect(kindsAndReasons(result)).toEqual(['cycle: range range', 'cycle: doubling doubling']);
    expect(result.special.map(({ type }) => type).sort()).toEqual(['PD', 'PD', 'UZ', 'UZ']);
    // On the band, r' = (0.16 − r²/2)·r.
    expect(of(result, 'UZ')[1]).toMatchObject({
      stable: true,
      period: expect.closeTo(4 * Math.PI, 7),
      max: { u: expect.closeTo(Math.sqrt(0.32), 6) },
    });
    expect(run(model, { fromCycle: true, maxDoublings: 0 }).warnings).toEqual([expect.stringContaining('cut off')]);
  });

  test.each([
    ['pitchfork', 'u^3', [-0.5, 0, 0.5]],
    ['transcritical point', 'u^2', [0, 0.25]],
  ])('both sides of a %s of cycles', (_, term, heights) => {
    const result = run(small({ ...polar('p - s'), u: `(x^2 + y^2 - 0.5)*u - ${term}` }, {}, { p: -0.5 }), {
      at: [0.75],
      follow: ['HB', 'BPC'],
    });
    expect(of(result, 'BPC')).toHaveLength(1);
    expect(of(result, 'LPC')).toEqual([]);
    const found = of(result, 'UZ').flatMap(({ max }) => max?.u ?? []);
    expect(found.sort((a, b) => a - b)).toEqual(heights.map((height) => expect.closeTo(height, 7)));
  });

  test('a model with no equilibrium starts from its cycle, and an isola is followed once', () => {
    const model = small(polar('(0.25 - p^2 - (s - 2)^2)/4', '1/sqrt(s)'), { x: 1.7 });
    const result = run(model);
    expect(kindsAndReasons(result)).toEqual(['cycle: closed closed']);
    expect(
      of(result, 'LPC')
        .map(({ parameters }) => parameters.p)
        .sort(),
    ).toEqual([expect.closeTo(-0.5, 9), expect.closeTo(0.5, 9)]);
  });
});

describe('curves', () => {
  test('folds of cycles, which end at the Bautin point', () => {
    const result = inTwo(small(polar('p + q*s - s^2'), {}, { p: -0.9, q: 0.5 }), ['HB', 'LPC']);
    expect(kindsAndReasons(result)).toEqual(['HB: range range', 'LPC: GH range']);
    expect(of(result, 'GH')).toHaveLength(1);
    expect(result.branches[1].ends[0].special).toBe(of(result, 'GH')[0].id);
    for (const { parameters } of result.branches[1].points)
      expect(parameters.p).toBeCloseTo(-(parameters.q ** 2) / 4, 7);
  });

  test('a cusp of cycles', () => {
    const model = small(polar('p + q*(s - 1) - (s - 1)^3'), {}, { p: -0.9, q: 0.5 });
    const result = inTwo(model, ['LPC'], { param: { p: [-1, 1], q: [-0.5, 0.7] } });
    expect(kindsAndReasons(result)).toEqual(['LPC: range range']);
    expect(result.special).toMatchObject([
      { type: 'CPC', parameters: { p: expect.closeTo(0, 7), q: expect.closeTo(0, 7) } },
    ]);
  });

  test('a closed curve of doublings', () => {
    const model = small({ ...polar('1 - s'), ...twisted('0.25 - p^2 - q^2') }, unitCycle, { p: -0.9 });
    const result = inTwo(model, ['PD'], { fromCycle: true });
    expect(kindsAndReasons(result)).toEqual(['PD: closed closed']);
    expect(of(result, 'TP')).toHaveLength(4);
    for (const { parameters } of result.branches[0].points)
      expect(Math.hypot(parameters.p, parameters.q)).toBeCloseTo(0.5, 6);
  });

  test('torus points, with their strong resonances', () => {
    // The multipliers are exp(2π·(p ± i·√(0.08 + q/5))), and real below q = −0.4.
    const model = small({ ...polar('1 - s'), u: 'p*u + v', v: 'p*v - (0.08 + q/5)*u' }, unitCycle, { p: -0.5 });
    const result = inTwo(model, ['NS'], { fromCycle: true, param: { p: [-1, 1], q: [-1, 0.6] } });
    expect(kindsAndReasons(result)).toEqual(['NS: resonance range']);
    const expected = [
      ['R1', 0],
      ['R4', 1 / 16],
      ['R3', 1 / 9],
    ].map(([type, square]) => [type, expect.closeTo(5 * square - 0.4, 6)]);
    expect(result.special.map(({ type, parameters }) => [type, parameters.q])).toEqual(expected);
  });

  test('a homoclinic curve, which ends at the Bogdanov-Takens point', () => {
    const model = small({ x: 'y', y: 'p + q*y + x^2 + x*y' }, { x: -0.7 }, { p: -0.5, q: 0.2 });
    const result = inTwo(model, ['HOM'], { at: [0.01], param: { p: [-1, 1], q: [-0.1, 0.3] } });
    expect(kindsAndReasons(result)).toEqual(['HOM: BT range']);
    expect(of(result, 'BT')[0].parameters.q).toBeCloseTo(0, 10);
    const [{ parameters, state, saddle }] = of(result, 'UZ');
    // To leading order p = −(49/25)·q², and the saddle is at x = √−p.
    expect(parameters.p / (-1.96 * 0.01 ** 2)).toBeCloseTo(1, 1);
    expect(state.x).toBeCloseTo(Math.sqrt(-parameters.p), 10);
    expect(saddle.quantity).toBeCloseTo(0.01 + state.x, 10);
  });
});

test('a plain function keeps the turns of its fold of cycles, though their test is long within its noise', () => {
  const rhs = ({ x, y }, { p, q }) => {
    const square = x * x + y * y;
    const growth = p + (0.6 + 0.4 * Math.sin(2 * q)) * square - square * square;
    return { x: growth * x - y, y: x + growth * y };
  };
  const model = { name: 'plain', parameters: { p: -0.5, q: 0 }, variables: { x: 0, y: 0 }, rhs };
  const { special, warnings } = curves(model, { param: { p: [-1, 1], q: [-2, 2] } });
  const turns = [-1, 1].map((side) => ['TP', expect.closeTo((side * Math.PI) / 4, 6)]);
  expect(special.map(({ type, parameters }) => [type, parameters.q])).toEqual(turns);
  expect(warnings).toEqual([]);
});
