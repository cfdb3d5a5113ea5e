import { describe, expect, test } from 'vitest';
import {
  curves,
  defineModel,
  diagram,
  phase,
  plot,
  readResult,
  simulate,
  solution,
} from '../../packages/bautin/src/index.ts';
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

describe('a stable orbit that the first branch does not lead to', () => {
  const ricker = (r) => model({ x: 0.3 }, { x: 'x*exp(r*(1 - x))' }, { discrete: true, parameters: { r } });
  const places = ({ special }, type) =>
    special.flatMap((point) => (point.type === type ? point.parameters.r : [])).sort((a, b) => a - b);

  test.each([2.3, 2.6, 3.3])('is followed in the Ricker map, where Newton finds 0 at r = %f', (r) => {
    const result = diagram(ricker(r), { param: { r: [1, 3.5] } });
    expect(places(result, 'PD')).toEqual([2, 2.5264677, 2.6563533].map((value) => expect.closeTo(value, 6)));
    expect(result.attractors.filter(({ verdict }) => verdict === 'quasiperiodic')).toEqual([]);
  });

  // In the frame of the forcing this is Adler's equation, locked for |r - 1| < 0.2.
  test('is followed in a forced system', () => {
    const more = { parameters: { r: 0 }, forcing: '2*pi', angles: { x: 2 * Math.PI } };
    const steps = model({ x: 0 }, { x: 'r - if(r < 0.5)then(0.3*sin(x))else(0.2*sin(x - t))' }, more);
    const folds = places(diagram(steps, { param: { r: [0, 1.5] } }), 'LPC');
    expect(folds).toEqual([0.3, 0.8, 1.2].map((value) => expect.closeTo(value, 7)));
  });
});

test('the slow approach to an orbit beside its doubling is no torus', () => {
  const ricker = model({ x: 0.3 }, { x: 'x*exp(r*(1 - x))' }, { discrete: true });
  const { attractors } = diagram(ricker, { param: { r: [3.158, 3.161] } });
  expect(attractors.length).toBeGreaterThan(100);
  expect(attractors.filter(({ kind }) => kind === 'irregular')).toEqual([]);
});

describe('a map is not taken for a flow', () => {
  const result = diagram(logistic, { param: { r: [2.5, 3.5] }, verify: true });

  test('by a verification', () => expect(toTable(result)).toContain('Verification by iteration'));
  test('by the picture of an orbit', () => expect(dotsIn(plot(solution(result, 2)))).toBe(3));
  test('by nodeFocus', () =>
    expect(() => diagram(logistic, { param: { r: [2.5, 3] }, nodeFocus: true })).toThrow('a map or a forced system'));
});

test('a tongue ends at a coupling of 0, and not at its rounding', () => {
  const more = { discrete: true, parameters: { r: 0.5, k: 0.8 }, angles: { x: 1 } };
  const circle = model({ x: 0.02 }, { x: 'x + r - k*sin(2*pi*x)/(2*pi)' }, more);
  const table = toTable(curves(circle, { param: { r: [0.4, 0.6], k: [0, 1] }, period: 2 }));
  expect(table.match(/r = 0\.5, k = 0 /g)).toHaveLength(2);
});
