import { describe, expect, test } from 'vitest';
import { defineModel, diagram, phase, plot, readResult, simulate } from '../../packages/bautin/src/index.ts';
import { toCsv, toTable } from '../../packages/formats/src/index.ts';

const model = (variables, equations, more) =>
  defineModel({ name: 'm', parameters: { r: 2.8 }, variables, equations, ...more });
const logistic = model({ x: 0.3 }, { x: 'r*x*(1 - x)' }, { discrete: true, aux: { twice: '2*x' } });
const dotsIn = (svg) => svg.match(/h0(?![.\d])/g)?.length ?? 0;

describe('the orbit diagram of the logistic map', () => {
  const result = diagram(logistic, { param: { r: [2.5, 4] }, at: [4] });
  const within = (low, high) => result.attractors.filter(({ parameters: { r } }) => low <= r && r <= high);

  test('fills the gap, and the window of period 3 is in it but is no branch', () => {
    expect(within(2.5, 3.544)).toEqual([]);
    expect(within(3.544, 4).length).toBeGreaterThan(200);
    expect(new Set(within(1 + Math.sqrt(8), 3.841).map(({ period }) => period))).toEqual(new Set([3]));
    expect(result.branches.every(({ points }) => points[0].period % 3 > 0)).toBe(true);
  });

  test('is chaotic only beyond the accumulation point, and nowhere a torus', () => {
    expect(within(3.5, 3.5699).filter(({ kind }) => kind === 'irregular')).toEqual([]);
    expect(new Set(result.attractors.flatMap(({ verdict }) => verdict ?? []))).toEqual(new Set(['chaotic']));
    const [{ exponent, mean, auxMean }] = within(4, 4);
    expect(Math.abs(exponent.value - Math.LN2)).toBeLessThan(exponent.error);
    expect([mean.x, auxMean.twice / 2]).toEqual([expect.closeTo(0.5, 1), expect.closeTo(mean.x, 12)]);
  });

  test('keeps successive iterates, between the first two images of the top', () => {
    for (const { parameters, iterates, max, min } of within(3.6, 3.99)) {
      const f = (x) => parameters.r * x * (1 - x);
      const misses = iterates.x.slice(1).map((next, k) => Math.abs(next - f(iterates.x[k])));
      expect(Math.max(...misses)).toBeLessThan(3e-4);
      expect(Math.max(max.x - f(0.5), f(f(0.5)) - min.x)).toBeLessThan(1e-12);
    }
  });

  test('is saved in under a megabyte, read, said and drawn', () => {
    const json = JSON.stringify(result);
    expect(json.length).toBeLessThan(1e6);
    expect(readResult(json).attractors).toEqual(result.attractors);
    expect(toTable(result)).toMatch(/^Chaotic from 3\.57.*by iteration/m);
    expect(toCsv(result)).toMatch(/,exponent,exponent.error,verdict\n[\s\S]*,chaotic\n/);
    expect(dotsIn(plot(result, { y: 'twice' }))).toBeGreaterThan(30_000);
  });
});

test('a forced oscillator is quasiperiodic outside its tongue, at the amplitude of its free cycle', () => {
  const equations = { x: 'x*(1 - x^2 - y^2) - y + 0.05*cos(r*t)', y: 'y*(1 - x^2 - y^2) + x + 0.05*sin(r*t)' };
  const forced = model({ x: 1, y: 0 }, equations, { parameters: { r: 1 }, forcing: '2*pi/r' });
  const { attractors } = diagram(forced, { param: { r: [0.98, 1.3] } });
  expect(attractors.length).toBeGreaterThan(2);
  for (const { parameters, kind, verdict, max } of attractors) {
    expect(parameters.r).toBeGreaterThan(1.05);
    expect([kind, verdict, max.x]).toEqual(['irregular', 'quasiperiodic', expect.closeTo(1, 1)]);
  }
});

test('iterates and sections are drawn as dots, also after they are saved', () => {
  const again = (result) => plot(readResult(JSON.stringify(result)));
  expect(dotsIn(again(simulate(logistic, { time: 20, set: { r: 3.9 } })))).toBe(21);
  const circle = model({ x: 1, y: 0 }, { x: '-y', y: 'x' });
  expect(dotsIn(again(simulate(circle, { time: 20, section: 'y' })))).toBe(3);
  expect(again(phase(logistic))).toContain('Cobweb of m');
});
