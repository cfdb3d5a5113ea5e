import { diagram, phase, simulate } from '@bautin/diagrams';
import { InputError } from '@bautin/equations';
import { expect, test } from 'vitest';
import { figureOf } from '../figure-of.ts';
import { plot } from '../plot.ts';

const spring = {
  name: 'spring',
  parameters: { k: 1 },
  variables: { x: 1, v: 0 },
  equations: { x: 'v', v: '-k*x - v/2' },
  units: { x: 'm', v: 'm/s', t: 's' },
};
const run = simulate(spring, { time: 10 });
const fold = (c) =>
  diagram(
    { name: 'fold', parameters: { p: 1.5 }, variables: { x: 1 }, equations: { x: `p - ${c} - x^2` } },
    { param: { p: [-1, 2] } },
  );
const texts = (svg) => [...svg.matchAll(/<text[^>]*>([^<]*)/g)].map(([, text]) => text);

test('axes show units, unless given titles', () => {
  expect(texts(plot(run))).toEqual(expect.arrayContaining(['t (s)', 'x (m), v (m/s)', 'x', 'v']));
  expect(texts(plot(run, { x: 'x', xlabel: '<place>' }))).toEqual(expect.arrayContaining(['&lt;place&gt;', 'v (m/s)']));
});

test('thinning keeps a spike of one point, and a gap', () => {
  const x = Array.from({ length: 100_000 }, (_, k) => k);
  const y = x.map((k) => ({ 31337: 9, 31338: -7, 70001: Number.NaN })[k] ?? Math.sin(k));
  const heights = figureOf({ x, y }, {}).curves[0].points.map((point) => point[1]);
  expect(heights.length).toBeLessThan(8100);
  expect(heights).toEqual(expect.arrayContaining([9, -7, Number.NaN]));
});

test('NaN breaks a line', () => {
  const svg = plot({ x: [0, 1, 2, 3, 4], y: [0, 1, Number.NaN, 1, 0], dashed: true });
  expect(svg.match(/stroke-dasharray/g)).toHaveLength(2);
  expect(svg).not.toContain('NaN');
});

test('colour tells the item, dashes tell stability, and only the legend names markers', () => {
  const items = [0, 1].map((c) => ({ result: fold(c), label: `c = ${c}` }));
  const styles = figureOf(items, {}).curves.flatMap(({ strokes }) => strokes.map((s) => `${s.colour} ${s.pattern}`));
  expect([...new Set(styles)].sort()).toEqual(['#0072b2 dashed', '#0072b2 solid', '#d55e00 dashed', '#d55e00 solid']);
  const words = texts(plot(items)).filter((text) => /[a-z]{2}|=|LP/.test(text));
  expect(words).toEqual(['c = 0', 'c = 1', 'stable equilibria', 'unstable equilibria', 'LP: fold']);
});

test('a simulation takes the axes of a phase plane, whose legend lists what is in it', () => {
  const plane = phase(spring, { x: 'v', y: 'x', from: [] });
  expect(figureOf([run, plane], {}).curves[0].points[0]).toEqual([0, 1]);
  expect(texts(plot(plane))).toEqual(expect.arrayContaining(['v nullcline', 'x nullcline', 'stable focus']));
  expect(plot(plane)).not.toMatch(/saddle|trajectory|NaN/);
});

test.each([
  [[run, fold(0)], {}, /item 1 has x against t, and item 2 has x against p/],
  [[run, { ...run, model: { ...spring, units: { x: 'cm' } } }], {}, /x is in m and in cm/],
  [[], {}, /empty/],
  [[run, null], {}, /item 2/],
  [{ x: [1, 2], y: [1] }, {}, /2 values of x and 1 of y/],
  [{ result: run, lable: 'a' }, {}, /lable/],
  [run, { y: ['x', 'constructor'] }, /constructor/],
  [run, { y: [] }, /list of names/],
  [fold(0), { y: ['x', 'period'] }, /one quantity/],
])('bad input %# is refused', (subject, options, message) => {
  expect(() => plot(subject, options)).toThrow(InputError);
  expect(() => plot(subject, options)).toThrow(message);
});
