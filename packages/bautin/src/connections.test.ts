// All that reads the result of `connect`.
import { toDiagramDat, toJson, toTable } from '@bautin/formats';
import { expect, test } from 'vitest';
import { connect, diagram, parseOde, plot, readResult, sensitivity, solution } from './index.ts';

// The quintic's front has the same shape for every a, and the speed (1 − 3a)/√3.
const quintic = parseOde("u'=v\nv'=c*v-u*(1-u^2)*(u^2-a)\npar a=0.2,c=0.2");
const fronts = connect(quintic, { to: { u: 1 }, free: 'c', param: { a: [0.1, 0.8] }, at: [0.1, 0.8] });

// Barkley's fast pulse recovers slowly, so its tail is cut off far from rest.
const barkley = parseOde("u'=w\nw'=c*w-u*(1-u)*(u-(v+b)/a)/eps\nv'=(u-v)/c\npar a=0.75,b=0.06,eps=0.02,c=4");
const pulses = connect(barkley, { free: 'c', param: { eps: [0.0199, 0.0201] }, at: [0.0199, 0.02, 0.0201] });
const [faster, pulse, slower] = pulses.special.toSorted((p, q) => p.parameters.eps - q.parameters.eps);

test('diagram.dat has the axes of the picture', () => {
  const rows = toDiagramDat(fronts).trim().split('\n');
  for (const [a, c] of rows.map((row) => row.split(' ').map(Number)))
    expect(c).toBeCloseTo((1 - 3 * a) / Math.sqrt(3), 7);
});

test('fronts of one shape are drawn upon each other', () => {
  const paths = [...plot(fronts).matchAll(/ d="(M[^"]{200,})"/g)].map(([, d]) => d.match(/-?[\d.]+/g).map(Number));
  const middles = paths.slice(-2).map((numbers) => {
    const [xs, ys] = [0, 1].map((axis) => numbers.filter((_, k) => k % 2 === axis));
    const half = (ys[0] + ys.at(-1)) / 2;
    const k = ys.findIndex((y) => y < half);
    return xs[k] + ((half - ys[k]) / (ys[k - 1] - ys[k])) * (xs[k - 1] - xs[k]);
  });
  expect(Math.abs(middles[0] - middles[1])).toBeLessThan(0.5);
});

test('a speed that divides leaves the scales of the variables alone', () => {
  expect(pulses.special.map(({ type }) => type)).toEqual(['UZ', 'UZ', 'UZ']);
  for (const { accuracy } of pulses.special) expect(accuracy.extrema.u).toBeLessThan(1e-5);
});

test('the solution at a pulse is no cycle', () => {
  expect(toTable(readResult(toJson(solution(pulses, pulse.id))))).toMatch(/The homoclinic loop for t from 0 to/);
});

test('the wave trains beside a pulse lead back to it', () => {
  const { special } = diagram(pulses, { point: pulse.id, param: { c: [3.8, 4] } });
  const loops = special.filter(({ type }) => type === 'HOM');
  expect(loops.map(({ parameters }) => parameters.c)).toEqual([expect.closeTo(pulse.parameters.c, 6)]);
});

test('the sensitivity of a speed is the slope of its curve', () => {
  const slope = (slower.parameters.c - faster.parameters.c) / 2e-4;
  expect(sensitivity(pulses, pulse.id).sensitivity.eps / slope).toBeCloseTo(1, 4);
});
