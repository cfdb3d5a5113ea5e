import { boundsOf, Failure, follow, noWork } from '@bautin/continuation';
import { buildSystem, defineModel } from '@bautin/equations';
import { expect, test } from 'vitest';
import { connectionNear } from './start.ts';

function settingsOf(equations, parameters, ranges, tolerance = 1e-6) {
  const variables = Object.fromEntries(Object.keys(equations).map((name) => [name, 0]));
  const system = buildSystem(defineModel({ name: 'test', variables, parameters, equations }), Object.keys(parameters));
  return { system, ranges, tolerance, work: { ...noWork(), intervals: 0 } };
}

function guessOf(state, reach, from, to, parameters) {
  const times = Array.from({ length: 161 }, (_, k) => reach * (k / 80 - 1));
  const samples = { times, states: times.map((t) => Float64Array.from(state(t))) };
  return { samples, from: Float64Array.from(from), to: Float64Array.from(to), parameters };
}

function followed(guess, settings) {
  const start = connectionNear(guess, settings);
  if (start instanceof Failure) throw new Error(start.cause);
  const steps = follow(start.curve, start.point, { bounds: boundsOf(settings.ranges), levels: [], maxSteps: 300 });
  const all = [];
  for (let next = steps.next(); ; next = steps.next()) {
    if (next.done) return { steps: all, reason: next.value.reason };
    all.push(next.value);
  }
}

const front = (t) => [1 / (1 + Math.exp(-t)), 0.25 / Math.cosh(t / 2) ** 2];
const nagumo = (tolerance) =>
  settingsOf(
    { u: 'v', v: '-c*v - u*(1 - u)*(u - a)' },
    { c: 0, a: 0.3 },
    [
      [-1, 1],
      [-0.2, 1.2],
    ],
    tolerance,
  );

test.each([1e-4, 1e-6, 1e-8])("Nagumo's front has the speed (2a − 1)/√2, well within the tolerance %f", (tolerance) => {
  const settings = {
    ...nagumo(tolerance),
    ranges: [
      [-1, 1],
      [0.1, 0.9],
    ],
  };
  const { steps, reason } = followed(guessOf(front, 4, [0, 0], [1, 0], [0, 0.3]), settings);
  expect(reason).toBe('range');
  for (const { point } of steps) {
    const [c, a] = point.u.subarray(-2);
    expect(Math.abs(c - (2 * a - 1) / Math.SQRT2)).toBeLessThan(tolerance / 100);
  }
});

test('a front to a stable equilibrium has no speed of its own', () => {
  const outcome = connectionNear(guessOf(front, 4, [0, 0], [0.3, 0], [1, 0.3]), nagumo());
  expect(outcome.cause).toMatch(/dimension 1, and the stable one that it arrives by 2/);
});

test('a pulse keeps to the level of its energy while its saddle moves and its rates grow tenfold', () => {
  // With s = x − q, the level H = p − sin q is invariant, and has the loop where it is 0.
  const energy = 'y^2/2 - (x - q)^2/2 + (x - q)^3/3';
  const equations = { x: 'q*y', y: `q*(x - q - (x - q)^2 - y*(${energy} - p + sin(q)))` };
  const settings = settingsOf(equations, { p: 0, q: 1 }, [
    [-2, 2],
    [1, 10],
  ]);
  const pulse = (t) => [1 + 1.5 / Math.cosh(t / 2) ** 2, (-1.5 * Math.tanh(t / 2)) / Math.cosh(t / 2) ** 2];
  const { steps, reason } = followed(guessOf(pulse, 6, [1, 0], [1, 0], [0.8, 1]), settings);
  expect(reason).toBe('range');
  for (const { point, detections } of steps) {
    // A special point is solved for on a finer mesh.
    const allowed = settings.tolerance / (detections.length > 0 ? 1e4 : 1);
    expect(Math.abs(point.u.at(-2) - Math.sin(point.u.at(-1)))).toBeLessThan(allowed);
  }
  const found = steps.flatMap(({ point, detections }) => detections.map(({ type }) => [type, point.u.at(-1)]));
  expect(found).toEqual([1, 3, 5].map((k) => ['TP', expect.closeTo((k * Math.PI) / 2, 5)]));
  expect(steps.at(-1).point.solution.mesh.period(steps.at(-1).point.solution.u)).toBeLessThan(5);
});
