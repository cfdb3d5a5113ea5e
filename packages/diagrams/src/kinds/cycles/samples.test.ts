import { readResult } from '@bautin/results';
import { expect, test } from 'vitest';
import { stepsFromOrbit } from '../../by-hand.ts';
import { curves } from '../../curves.ts';
import { run } from '../../test-diagrams.ts';
import { polar, small } from '../../test-models.ts';
import { thinnedOrbit } from './samples.ts';

function profile(count, ...functions) {
  const times = Float64Array.from({ length: count + 1 }, (_, k) => (2 * Math.PI * k) / count);
  const columns = functions.map((f) => times.map(f));
  const states = Float64Array.from([...times].flatMap((t) => functions.map((f) => f(t))));
  const [max, min] = [Math.max, Math.min].map((pick) => columns.map((column) => pick(...column)));
  return { period: times[count], times, states, max, min };
}

function between(t, values, time) {
  const k = Math.max(
    1,
    t.findIndex((each) => each >= time),
  );
  return values[k - 1] + ((values[k] - values[k - 1]) * (time - t[k - 1])) / (t[k] - t[k - 1]);
}

const spike = (t) => 1e-7 * Math.exp(200 * (Math.cos(t - 2) - 1));

test.each([
  [1e-4, 1e-3],
  [1e-6, 1e-3],
  [1e-8, 1e-4],
])('at an accuracy of %d, lines between the samples are within %d of each extent', (accuracy, part) => {
  const whole = profile(4000, Math.sin, spike, () => 3);
  const { t, values } = thinnedOrbit(['x', 'y', 'z'], whole, accuracy);
  const worst = (name, f) => Math.max(...whole.times.map((time) => Math.abs(between(t, values[name], time) - f(time))));
  expect(worst('x', Math.sin) / 2).toBeLessThan(part + accuracy);
  expect(worst('y', spike) / 1e-7).toBeLessThan(part + accuracy);
  expect([t[0], t.at(-1)]).toEqual([0, whole.period]);
  expect(new Set(values.z)).toEqual(new Set([3]));
});

test('a circle keeps about as many samples as the error of a chord asks for', () => {
  // A chord of length h misses by h²/8, and the extent is 2.
  const needed = (2 * Math.PI) / Math.sqrt(8 * 2e-3);
  const { t } = thinnedOrbit(['x', 'y'], profile(4000, Math.cos, Math.sin), 1e-6);
  expect(Math.abs(t.length / needed - 1)).toBeLessThan(0.1);
});

test('numbers are short, and keep their accuracy when they are tiny or hardly vary', () => {
  const functions = [(t) => Math.exp(15 * Math.cos(t) - 15), (t) => 1000 + 1e-3 * Math.sin(t)];
  const { t, values } = thinnedOrbit(['x', 'y'], profile(400, ...functions), 1e-6);
  for (let k = 1; k < t.length - 1; k++) {
    expect(Math.abs(values.x[k] / functions[0](t[k]) - 1)).toBeLessThan(1e-7);
    expect(Math.abs(values.y[k] - functions[1](t[k]))).toBeLessThan(2e-10);
    expect(values.x[k]).toBe(Number(values.x[k].toPrecision(8)));
  }
});

/** Circles of radius √p, which end at a SNIC at p = 1/4. */
const SNIC = small(polar('p - s', '0.5 - y'));
const hasEveryDigit = ({ orbit }) => orbit.values.x.slice(1, -1).some((x) => x !== Number(x.toPrecision(13)));

test('special points, that at an end among them, keep their whole orbits', () => {
  const { branches, special } = run(SNIC, [-1, 1], { at: [0.1] });
  const own = special.filter(({ branch }) => branch === 2);
  expect(own.map(({ type }) => type)).toEqual(['UZ', 'SNIC']);
  const whole = branches[1].points.flatMap((point, index) => (hasEveryDigit(point) ? index : []));
  expect(whole).toEqual(own.map(({ index }) => index));
});

test('orbits at special points only change nothing else, and the result opens again', () => {
  const [all, few] = ['all', 'special'].map((orbits) => run(SNIC, [-1, 1], { at: [0.1], orbits, verify: true }));
  const kept = all.special.filter(({ branch }) => branch === 2).map(({ index }) => index);
  all.branches[1].points.forEach((point, index) => {
    const { x, y } = point.orbit.values;
    if (!kept.includes(index)) point.orbit = { t: [0], values: { x: [x[0]], y: [y[0]] } };
  });
  expect(few).toEqual({ ...all, options: { ...all.options, orbits: 'special' } });
  expect(readResult(JSON.stringify(few))).toEqual(few);
});

test('curves of cycles take the option too', () => {
  const model = small(polar('p + q*s - s^2'), {}, { p: -1, q: 1 });
  const options = { param: { p: [-1, 1], q: [0.5, 1.5] }, follow: ['LPC'], at: [1.2], orbits: 'special' };
  const { branches, special } = curves(model, options);
  const whole = branches[0].points.flatMap(({ orbit }, index) => (orbit.t.length > 1 ? index : []));
  expect(whole).toEqual([special[0].index]);
});

test("a branch starts again from a stiff cycle's thinned orbit, and says why it cannot from one that was not kept", () => {
  const oregonator = small(
    { x: '(1e-4*y - x*y + x*(1 - x))/0.01', y: '(p*z - 1e-4*y - x*y)/2e-5', z: 'x - z' },
    { x: 0.5, y: 0.5, z: 0.5 },
    { p: 1 },
  );
  const { branches } = run(oregonator, [0.9, 1.1]);
  const { orbit, period, parameters } = branches.find(({ kind }) => kind === 'cycle').points[1];
  const from = (samples) => stepsFromOrbit(oregonator, samples, { param: { p: [0.9, 1.1] }, set: parameters });
  expect(from(orbit).next().value.point.period / period).toBeCloseTo(1, 6);
  expect(() => from({ t: [0], values: { x: [1], y: [1], z: [1] } })).toThrow('only those of special points');
});
