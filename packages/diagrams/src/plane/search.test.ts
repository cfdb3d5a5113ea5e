import { defineModel, type Model } from '@bautin/equations';
import { type AnyCurves, readResult } from '@bautin/results';
import { describe, expect, it } from 'vitest';
import { curves, curvesInSteps } from '../curves.ts';
import { sortedKindsAndReasons as outline } from '../test-diagrams.ts';

const BOX = { p: [0, 1], q: [0, 1] } as const;

function search(model: Model, options: object = {}): AnyCurves {
  return curves(model, { param: BOX, search: true, ...options } as never) as AnyCurves;
}

/** A rotation whose growth rate is `rate`, a formula in p, q and r, the square of the radius. */
function oscillator(rate: string): Model {
  const g = `(${rate.replaceAll('r', '(x^2+y^2)')})`;
  return defineModel({
    name: 'oscillator',
    parameters: { p: 0.1, q: 0.1 },
    variables: { x: 1.2, y: 0 },
    equations: { x: `${g}*x - y`, y: `x + ${g}*y` },
  });
}

/** The largest value of a function on the curves of a kind. */
function worst({ branches }: AnyCurves, kind: string, defect: (p: number, q: number) => number): number {
  const points = branches.flatMap((branch) =>
    branch.kind === kind ? branch.points.map((each) => each.parameters) : [],
  );
  expect(points.length).toBeGreaterThan(4);
  return Math.max(...points.map(({ p, q }) => Math.abs(defect(p, q))));
}

describe('the search of a plane', () => {
  it('finds a small, slanted, closed Hopf curve between the slices', () => {
    const result = search(oscillator('1e-5 - (p-0.44)^2 - 1.9*(p-0.44)*(q-0.695) - (q-0.695)^2 - r'), {
      follow: ['HB'],
    });
    expect(outline(result)).toEqual(['HB: closed closed']);
    const form = (u: number, v: number): number => u * u + 1.9 * u * v + v * v - 1e-5;
    expect(worst(result, 'HB', (p, q) => form(p - 0.44, q - 0.695))).toBeLessThan(1e-10);
  });

  it('finds two such curves where the growth rate is not quadratic, and none at a peak that is short of 0', () => {
    const peak = (p: number, q: number, height: number): string => `${height}/(1 + 60*((p-${p})^2 + (q-${q})^2))^2`;
    const model = oscillator(`${peak(0.2, 0.7, 1.01)} + ${peak(0.7, 0.32, 1.01)} + ${peak(0.8, 0.82, 0.9)} - 1 - r`);
    const result = search(model, { follow: ['HB'] });
    expect(outline(result)).toEqual(['HB: closed closed', 'HB: closed closed']);
  });

  it('gives once each of the curves that lie along a parameter, however many slices cross them', () => {
    const result = search(oscillator('(q-0.6)*(q-0.61) - r'), { follow: ['HB'] });
    expect(outline(result)).toEqual(['HB: range range', 'HB: range range']);
    expect(worst(result, 'HB', (_, q) => (q - 0.6) * (q - 0.61))).toBeLessThan(1e-12);
  });

  it('keeps to the kinds that are asked for', () => {
    const result = search(oscillator('p - 0.5 + (4*q - 2)*r - r^2'), { follow: ['HB'] });
    expect(outline(result)).toEqual(['HB: range range']);
    expect(result.special.map(({ type }) => type)).toEqual(['GH']);
  });

  it('finds the closed curve of folds round cycles that have no Hopf point', () => {
    const result = search(oscillator('0.05 - (p-0.6)^2 - (q-0.65)^2 - (r-1)^2'), { effort: 0.25 });
    expect(outline(result)).toEqual(['LPC: closed closed']);
    expect(worst(result, 'LPC', (p, q) => (p - 0.6) ** 2 + (q - 0.65) ** 2 - 0.05)).toBeLessThan(1e-6);
  });

  it('finds the folds of equilibria that are connected to no other', () => {
    const model = defineModel({
      name: 'isola',
      parameters: { p: 0.1, q: 0.1 },
      variables: { x: 1 },
      equations: { x: '-x*((x-2)^2 + (p-0.6)^2 + (q-0.6)^2 - 0.09)' },
    });
    const result = search(model, { follow: ['LP'] });
    expect(outline(result)).toEqual(['LP: closed closed']);
    expect(worst(result, 'LP', (p, q) => Math.hypot(p - 0.6, q - 0.6) - 0.3)).toBeLessThan(1e-9);
  });

  it('takes slices of a map', () => {
    const model = defineModel({
      name: 'map',
      discrete: true,
      parameters: { p: 0.1, q: 0.1 },
      variables: { x: 0.1 },
      equations: { x: '(4*(q-0.6)^2 - 1.04)*x/(1 + (1+p)*x^2)' },
    });
    const result = search(model, { follow: ['PD'], effort: 0.02, maxDoublings: 0 });
    expect(outline(result)).toEqual(['PD: range range', 'PD: range range']);
    expect(worst(result, 'PD', (_, q) => Math.abs(q - 0.6) - 0.1)).toBeLessThan(1e-9);
  });

  it('holds the curves of a map to the allowance, though its windows have no end', () => {
    const model = defineModel({
      name: 'delayed logistic',
      discrete: true,
      parameters: { p: 0.95, q: 0.8 },
      variables: { x: 0.3, y: 0.3 },
      equations: { x: '(1.2 + p)*x*(1 - y) + 0.1*q', y: 'x' },
    });
    const { warnings, statistics } = search(model, { param: { p: [0.9, 1], q: [0.6, 1] }, effort: 0.02 });
    expect(warnings.join()).toMatch(/The allowance of work ran out, and left \d+ curves? unfinished/);
    expect(statistics.steps).toBeLessThan(3000);
  });

  it('takes slices of a forced system', () => {
    // With u = x − p·sin t this is u′ = 0.6 − q − u², which folds at q = 0.6.
    const model = defineModel({
      name: 'forced',
      forcing: '2*pi',
      parameters: { p: 0.1, q: 0.1 },
      variables: { x: -0.5 },
      equations: { x: '0.6 - q - (x - p*sin(t))^2 + p*cos(t)' },
    });
    const result = search(model, { follow: ['LPC'], effort: 0.02 });
    expect(outline(result)).toEqual(['LPC: range range']);
    expect(result.special).toEqual([]);
    expect(worst(result, 'LPC', (_, q) => q - 0.6)).toBeLessThan(1e-6);
  });

  it('finds the Hopf curve of a circadian clock whose first slice oscillates throughout', () => {
    // Goldbeter (1995), Proc. R. Soc. B 261, 319, with v_d = 0.6 + 1.4·p and v_m = 0.05 + 2·q.
    const rate = (v: number, x: string): string => `${v}*${x}/(2 + ${x})`;
    const [first, second] = [`(${rate(3.2, 'a')} - ${rate(1.58, 'b')})`, `(${rate(5, 'b')} - ${rate(2.5, 'c')})`];
    const clock = defineModel({
      name: 'clock',
      parameters: { p: 0.25, q: 0.3 },
      variables: { m: 0.6, a: 0.5, b: 0.5, c: 0.5, n: 1 },
      equations: {
        m: '0.76/(1 + n^4) - (0.05 + 2*q)*m/(0.5 + m)',
        a: `0.38*m - ${first}`,
        b: `${first} - ${second}`,
        c: `${second} - 1.9*c + 1.3*n - (0.6 + 1.4*p)*c/(0.2 + c)`,
        n: '1.9*c - 1.3*n',
      },
    });
    expect(search(clock, { follow: ['HB'], search: false }).branches).toEqual([]);
    const result = search(clock, { follow: ['HB'] });
    expect(outline(result)).toEqual(['HB: range range']);
    // With a, b, c and n eliminated in turn, the gain round the feedback loop is 1 at s = iω.
    for (const { parameters, state, omega } of result.branches[0].points as never[]) {
      const [{ p, q }, { m, a, b, c, n }] = [parameters, state] as Record<string, number>[];
      const slope = (v: number, x: number, k = 2): number => (v * k) / (k + x) ** 2;
      const [k1, k2, k3, k4] = [slope(3.2, a), slope(1.58, b), slope(5, b), slope(2.5, c)];
      type Z = [number, number];
      const times = ([x, y]: Z, [u, v]: Z): Z => [x * u - y * v, x * v + y * u];
      const back = (own: Z, loss: number, gain: number, next: Z, feed: number): Z =>
        times([loss, omega], own).map((part, k) => (part - gain * next[k]) / feed) as Z;
      const N: Z = [1, 0];
      const C = back(N, 1.3, 0, N, 1.9);
      const B = back(C, k4 + 1.9 + slope(0.6 + 1.4 * p, c, 0.2), 1.3, N, k3);
      const A = back(B, k2 + k3, k4, C, k1);
      const M = back(A, k1, k2, B, 0.38);
      const [re, im] = back(M, slope(0.05 + 2 * q, m, 0.5), 0, N, (-0.76 * 4 * n ** 3) / (1 + n ** 4) ** 2);
      expect(Math.hypot(re - 1, im)).toBeLessThan(1e-7);
    }
  });

  const island = oscillator('0.04 - (p-0.5)^2 - (q-0.7)^2 - r');

  it('records its slices in a result that opens again', () => {
    const result = search(island, { follow: ['HB'] });
    const slices = result.search?.slices ?? [];
    expect(slices[0]).toEqual({ held: 'q', value: 0.1, cycles: false, whole: true });
    for (const name of ['p', 'q']) {
      const values = [0, 1, ...slices.flatMap(({ held, value }) => (held === name ? value : []))].sort((a, b) => a - b);
      expect(Math.max(...values.slice(1).map((value, k) => value - values[k]))).toBeLessThan(0.17);
    }
    expect((readResult(JSON.stringify(result)) as AnyCurves).search).toEqual(result.search);
  });

  it('spends a small allowance on equilibria first, and says what it left', () => {
    const result = search(oscillator('p - 0.5 + (4*q - 2)*r - r^2'), { effort: 1e-3 });
    expect(outline(result)).toContain('HB: range range');
    expect(result.warnings.join()).toMatch(/The allowance of work ran out, and left .*slices? not taken/);
  });

  it('can be stopped in a further slice, and offers the curves so far at each pause', () => {
    let stops = false;
    const steps = curvesInSteps(island, { param: BOX, search: true, follow: ['HB'], progress: () => !stops } as never);
    let [next, count] = [steps.next(), 0];
    for (; !next.done; next = steps.next())
      stops ||= ++count % 50 === 0 && next.value().branches[0]?.ends[0].reason === 'closed';
    expect(next.value.stopped).toBe(true);
    expect(outline(next.value)).toEqual(['HB: closed closed']);
    expect(next.value.search?.slices?.at(-1)?.whole).toBe(false);
  });
});
