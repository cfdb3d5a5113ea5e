import { InputError } from '@bautin/equations';
import { expect, test } from 'vitest';
import { figureOf } from './figure-of.ts';
import { plot } from './plot.ts';

const end = (reason) => ({ reason, message: '' });
const steps = (count, at) => Array.from({ length: count + 1 }, (_, k) => at(k / count));
const rest = (p, x, stable) => ({ parameters: { mu: p }, state: { x }, stable });
const special = (type, branch, index, p, more) => ({ type, branch, index, parameters: { mu: p }, ...more });
const resultOf = (branches, points = []) => ({
  kind: 'diagram',
  model: { name: 'test' },
  param: { mu: [-1, 1] },
  variables: ['x'],
  branches: branches.map((branch, k) => ({ id: k + 1, ends: [end('range'), end('range')], ...branch })),
  special: points,
});

/** r' = r (mu - r²), θ' = 1 - r cos θ: cycles of radius √mu and period 2π/√(1 - mu), from a Hopf point to a SNIC. */
const circles = resultOf(
  [
    { kind: 'equilibrium', points: steps(10, (s) => rest(2 * s - 1, 0, s === 0.5 ? null : s < 0.5)) },
    {
      kind: 'cycle',
      ends: [end('hopf'), end('SNIC')],
      points: steps(40, (s) => {
        const r = Math.sin(1.5707 * s);
        const period = (2 * Math.PI) / Math.sqrt(1 - r * r);
        return { parameters: { mu: r * r }, period, max: { x: r }, min: { x: -r }, stable: s === 0 ? null : true };
      }),
    },
  ],
  [
    special('HB', 1, 5, 0, { state: { x: 0 }, period: 2 * Math.PI }),
    special('SNIC', 2, 40, 1, { state: { x: 1 }, max: { x: 1 }, min: { x: -1 }, period: 65000 }),
  ],
);

const texts = (svg) => [...svg.matchAll(/<text[^>]*>([^<]*)/g)].map(([, text]) => text);

test('stability changes at the bifurcation, and the legend lists what is in view', () => {
  const [{ strokes }] = figureOf(circles, {}).curves;
  expect(strokes.map(({ pattern }) => pattern)).toEqual([...Array(5).fill('solid'), ...Array(5).fill('dashed')]);
  const legend = ['stable equilibria', 'unstable equilibria', 'stable cycles', 'HB: Hopf'];
  expect(texts(plot(circles))).toEqual(expect.arrayContaining([...legend, 'HB', 'SNIC', 'μ', 'x']));
  expect(plot(circles)).not.toMatch(/unknown|unstable cycles|NaN|Infinity/);
  expect(plot(circles, { xlim: [-1, -0.5] })).not.toMatch(/unstable|cycles|HB/);
});

test('a stretch of unknown stability is dotted', () => {
  const points = [true, true, null, null, false].map((stable, k) => rest(k / 4, k, stable));
  const [{ strokes }] = figureOf(resultOf([{ kind: 'equilibrium', points }]), {}).curves;
  expect(strokes.map(({ pattern }) => pattern)).toEqual(['solid', 'dotted', 'dotted', 'dotted']);
});

test('the y axis fits what the zoom shows', () => {
  const [low, high] = figureOf(circles, { xlim: [0, 0.25] }).y.limits;
  expect(high).toBeGreaterThan(0.5);
  expect(high).toBeLessThan(0.6);
  expect(low).toBeCloseTo(-high, 12);
});

test('periods that run off leave the rest visible, and frequencies reach zero', () => {
  const [low, high] = figureOf(circles, { y: 'period' }).y.limits;
  expect(low).toBeLessThan(2 * Math.PI);
  expect(high).toBeLessThan(60);
  expect(texts(plot(circles, { y: 'period', ylog: true }))).toContain('SNIC');
  expect(figureOf(circles, { y: 'frequency' }).markers.map(({ places }) => places)).toEqual([
    [[0, 1 / (2 * Math.PI)]],
    [[1, 0]],
  ]);
});

test('an unbounded branch leaves the rest visible', () => {
  const points = steps(160, (s) => rest(10 ** (-8 * s), 10 ** (8 * s), true));
  const pole = resultOf([{ kind: 'equilibrium', points, ends: [end('range'), end('unbounded')] }]);
  expect(figureOf(pole, {}).y.limits[1]).toBeLessThan(50);
  expect(plot(pole).length).toBeLessThan(5000);
});

test("users' text stays text", () => {
  const svg = plot({ ...circles, model: { name: '</title><script>' } }, { title: 'a < b & "c"\u0000' });
  expect(svg).not.toContain('<script');
  expect(texts(svg)).toContain('a &lt; b &amp; &quot;c&quot; ');
});

test.each([
  [{ y: 'perod' }, /perod.*period/],
  [{ y: 'constructor' }, /constructor/],
  [{ xlim: [1, 0] }, /low to high/],
  [{ ylim: [0, Number.NaN] }, /two finite numbers/],
  [{ ylim: [0, 1], ylog: true }, /positive/],
  [{ xlim: [5, 6] }, /no x to draw/],
  [{ xlim: [-1, -0.5], ylog: true }, /no positive x/],
  [{ logy: true }, /logy/],
])('%o is refused', (options, message) => {
  expect(() => plot(circles, options)).toThrow(InputError);
  expect(() => plot(circles, options)).toThrow(message);
});

const onCurve = (a, b, more) => ({ parameters: { a, b }, state: { x: a + b }, ...more });
const cusp = steps(8, (s) => onCurve((2 * s - 1) ** 2, (2 * s - 1) ** 3));
const hopf = ['subcritical', 'subcritical', 'degenerate', 'supercritical', undefined].map((criticality, k) =>
  onCurve(k / 4, 1, { criticality, omega: 4 - k }),
);
const plane = {
  ...resultOf(
    [
      { kind: 'LP', points: cusp },
      { kind: 'HB', points: hopf, ends: [end('range'), end('BT')] },
      { kind: 'neutral-saddle', points: [onCurve(1, 1), onCurve(2, 1)] },
    ],
    [
      { type: 'CP', branch: 1, index: 4, ...cusp[4] },
      { type: 'GH', branch: 2, index: 2, ...hopf[2] },
      { type: 'BT', branch: 2, index: 4, ...hopf[4] },
    ],
  ),
  kind: 'curves',
  param: { a: [-1, 2], b: [-2, 3] },
};

test('curves fill the box, and a Hopf curve changes its dashes at the Bautin point', () => {
  const { x, y, curves } = figureOf(plane, {});
  expect([x.label, x.limits, y.label, y.limits]).toEqual(['a', [-1, 2], 'b', [-2, 3]]);
  expect(curves.at(-1).strokes.map(({ pattern }) => pattern)).toEqual(['dashed', 'dashed', 'solid', 'solid']);
  const legend = ['fold', 'subcritical Hopf', 'supercritical Hopf', 'neutral saddle (no bifurcation)'];
  expect(texts(plot(plane))).toEqual(expect.arrayContaining([...legend, 'CP', 'GH', 'BT']));
});

test('a zoom fits the curves, and shows nothing beyond the box', () => {
  const [low, high] = figureOf({ ...plane, param: { a: [-1, 2], b: [-2, 1] } }, { xlim: [0, 1] }).y.limits;
  expect([low, high]).toEqual([expect.closeTo(-1.12, 12), 1]);
});

test('a cusp is a corner in the parameters, and none against a variable', () => {
  const lengths = (options) => figureOf(plane, options).curves.map(({ points }) => points.length);
  expect(lengths({})).toEqual([2, 5, 5, 5]);
  expect(lengths({ y: 'x' })).toEqual([2, 9, 5]);
});

test('the frequency along a Hopf curve falls to zero at its BT', () => {
  const [{ points }, ...others] = figureOf(plane, { y: 'frequency' }).curves;
  for (const [a, frequency] of points) expect(2 * Math.PI * frequency).toBeCloseTo(4 - 4 * a, 12);
  expect([points.length, others]).toEqual([5, []]);
  expect(plot(plane, { y: 'period' })).not.toMatch(/NaN|Infinity/);
});

test('each logarithmic axis asks only that its own parameter be positive somewhere', () => {
  const below = { ...plane, param: { a: [-1, 2], b: [-2, 0] } };
  expect(figureOf(below, { xlog: true }).x.limits).toEqual([expect.closeTo(1 / 16, 12), 2]);
  expect(() => plot(below, { ylog: true })).toThrow('cannot show b');
});

const ofCycles = (kind, b) => ({
  kind,
  points: steps(4, (s) => ({ parameters: { a: s, b }, period: 4, max: { x: s }, min: { x: -s } })),
});

test('every kind of curve has a style of its own, in one colour too', () => {
  const { branches } = resultOf([plane.branches[0], ...['LPC', 'PD', 'NS', 'HOM'].map(ofCycles)]);
  const result = { ...plane, branches, special: [] };
  for (const item of [result, { result, label: 'one colour' }]) {
    const looks = figureOf(item, {}).curves.map(
      ({ strokes: [{ colour, width, pattern }] }) => colour + width + pattern,
    );
    expect(new Set(looks).size).toBe(5);
  }
});

test('curves of fixed period have a colour and a name for each period, and are dashed where unstable', () => {
  const ofPeriod = (period, b, stable) => ({
    kind: 'iso-period',
    points: ofCycles('', b).points.map((point) => ({ ...point, period, stable })),
  });
  const { branches } = resultOf([ofPeriod(30, 0, true), ofPeriod(24, 1, true), ofPeriod(30, 2, false)]);
  const result = { ...plane, branches, special: [] };
  const [first, second, third] = figureOf(result, {}).curves.map(({ strokes }) => strokes[0]);
  expect(first.colour).not.toBe(second.colour);
  expect(third).toMatchObject({ colour: first.colour, pattern: 'dashed' });
  for (const entry of ['stable cycles of period 24', 'unstable cycles of period 30'])
    expect(plot(result)).toContain(entry);
});

test('a curve of cycles has two extrema and a frequency, which is zero on a homoclinic one', () => {
  const result = { ...plane, branches: resultOf(['LPC', 'HOM'].map(ofCycles)).branches, special: [] };
  const lastHeights = (y) => figureOf(result, { y }).curves.map(({ points }) => points.at(-1)[1]);
  expect(lastHeights('x')).toEqual([1, -1, 1, -1]);
  expect(lastHeights('frequency')).toEqual([0.25, 0]);
  expect(plot(result, { y: 'period' })).not.toMatch(/NaN|Infinity|homoclinic/);
});

test('doubled cycles are named by their depth, which a branch point keeps', () => {
  const cycles = circles.branches[1];
  const born = (reason, id) => ({
    kind: 'cycle',
    points: cycles.points,
    ends: [{ reason, special: id }, end('range')],
  });
  const result = resultOf(
    [{ ...cycles, id: 1 }, born('doubling', 1), born('known', 2), born('doubling', 3)],
    ['PD', 'BPC', 'PD'].map((type, k) => special(type, k + 1, 9, 0.1, { id: k + 1 })),
  );
  const meanings = figureOf(result, { y: 'period' }).curves.map(({ strokes }) => strokes[1].meaning);
  expect(meanings).toEqual(['', ', period ×2', ', period ×2', ', period ×4'].map((depth) => `stable cycles${depth}`));
});

test('a diagram without cycles has no period', () => {
  expect(() => plot(resultOf([circles.branches[0]]), { y: 'period' })).toThrow('no cycles');
});
