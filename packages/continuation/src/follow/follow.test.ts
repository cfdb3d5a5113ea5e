import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Failure } from '../failure.ts';
import { MAX_TURN, turnBetween } from '../steps/angles.ts';
import { circle, curveOf, fold, line, pointOn, trace, within } from '../test-curves.ts';

const near = (values, digits = 11) => values.map((value) => expect.closeTo(value, digits));
const level = (value, index = -1) => ({ index, value, slack: 1e-12 });
const between = (min, max) => fc.integer({ min: 0, max: 1e6 }).map((k) => min + ((max - min) * k) / 1e6);

describe('closed curves', () => {
  test('a circle is followed once, through its two folds', () => {
    const curve = curveOf(circle, { events: [fold] });
    const { steps, ending, special, last } = trace(curve, [1, 0], [0, 1]);
    expect(ending).toEqual({ reason: 'closed' });
    expect(last).toEqual(near([1, 0]));
    expect(special.map(({ u }) => u)).toEqual([near([0, 1]), near([0, -1])]);
    let angle = 0;
    steps.forEach(({ point }, i) => {
      expect(Math.hypot(...point.u)).toBeCloseTo(1, 13);
      if (i === 0) return;
      const [x, p] = steps[i - 1].point.u;
      const advance = Math.asin(x * point.u[1] - p * point.u[0]);
      expect(advance).toBeGreaterThan(0);
      angle += advance;
    });
    expect(angle + Math.asin(steps[0].point.u[1])).toBeCloseTo(2 * Math.PI, 10);
  });

  test('any ellipse closes, turns little in each step, and has its folds within their stated errors', () => {
    fc.assert(
      fc.property(between(0.05, 3), between(0.05, 3), between(-1.4, 1.4), (a, b, phase) => {
        const ellipse = (x, p) => [[(x / a) ** 2 + (p / b) ** 2 - 1, (2 * x) / a ** 2, (2 * p) / b ** 2]];
        const curve = curveOf(ellipse, { events: [fold] });
        const [cos, sin] = [Math.cos(phase), Math.sin(phase)];
        const { steps, ending, special } = trace(curve, [a * cos, b * sin], [-a * sin, b * cos]);
        expect(ending.reason).toBe('closed');
        expect(special.map(({ u }) => u)).toEqual([near([0, b]), near([0, -b])]);
        for (const { u, error } of special) expect(Math.abs(Math.abs(u[1]) - b)).toBeLessThanOrEqual(error[1]);
        const plain = steps.filter(({ detections }) => detections.length === 0);
        for (let i = 1; i < plain.length; i++)
          expect(turnBetween(curve.weights, plain[i - 1].point, plain[i].point)).toBeLessThanOrEqual(MAX_TURN);
      }),
      { seed: 1, numRuns: 30 },
    );
  });

  test('a helix passes over its start and does not close', () => {
    const helix = (x, y, p) => [
      [x - Math.cos(100 * p), 1, 0, 100 * Math.sin(100 * p)],
      [y - Math.sin(100 * p), 0, 1, -100 * Math.cos(100 * p)],
    ];
    const { ending, last } = trace(curveOf(helix, {}, 3), [1, 0, 0], [0, 1, 0], { bounds: within(-1, 0.2) });
    expect(ending.reason).toBe('high');
    expect(last).toEqual(near([Math.cos(20), Math.sin(20), 0.2]));
  });

  test('a curve that may not close runs to the limit on steps', () => {
    const curve = curveOf(circle);
    const { ending } = trace(curve, [1, 0], [0, 1], { mayClose: false, maxSteps: 200 });
    expect([ending.reason, curve.work.steps]).toEqual(['step-limit', 200]);
  });
});

describe('levels and bounds', () => {
  test('levels are crossed in order, at exactly their values, also just below a fold', () => {
    const values = [0.5, 0.501, 1 - 1e-8];
    const { special } = trace(curveOf(circle, { events: [fold] }), [1, 0], [0, 1], {
      levels: values.toReversed().map((value) => level(value)),
    });
    const crossings = special.filter(({ type }) => type === 'UZ');
    expect(crossings.map(({ u }) => u[1])).toEqual([...values, ...values.toReversed()]);
    const widths = values.map((p) => Math.sqrt((1 - p) * (1 + p)));
    expect(crossings.map(({ u }) => u[0])).toEqual(near([...widths, ...widths.toReversed().map((x) => -x)], 10));
  });

  test('the nearer of two bounds in one step ends the curve, and a level on it is reported once', () => {
    const bounds = [...within(-2, 0.6001), ...within(0.8, 2, 0)];
    const { ending, last, special } = trace(curveOf(circle), [1, 0], [0, 1], { bounds, levels: [level(0.8, 0)] });
    expect(ending.reason).toBe('low');
    expect(last).toEqual([0.8, expect.closeTo(0.6, 13)]);
    expect(special.map(({ type }) => type)).toEqual(['UZ']);
  });

  test('a curve ends where its margin is 0', () => {
    const { ending, last } = trace(curveOf(circle), [1, 0], [0, 1], { margins: ({ u }) => [u[0] - u[1]] });
    expect(ending.reason).toBe('bounds');
    expect(last).toEqual(near([Math.SQRT1_2, Math.SQRT1_2]));
  });

  test.each([1e-4, 1e-8])('a curve that passes a bound by only %d ends there', (excess) => {
    const { ending, last } = trace(curveOf(circle), [1, 0], [0, 1], { bounds: within(-2, 1 - excess) });
    expect(ending.reason).toBe('high');
    expect(last).toEqual(near([Math.sqrt(1 - (1 - excess) ** 2), 1 - excess], 9));
  });

  test('so does one that leaves a region within a step, even along another wall, and not one that only comes near', () => {
    const [outside, inside] = [1e-5, -1e-5].map((excess) =>
      trace(curveOf(circle), [1, 0], [0, 1], { margins: ({ u }) => [1e-9, 1 - excess - u[1]] }),
    );
    expect([outside.ending.reason, inside.ending.reason]).toEqual(['bounds', 'closed']);
    expect(outside.last).toEqual(near([Math.sqrt(1 - (1 - 1e-5) ** 2), 1 - 1e-5], 9));
  });

  test('a model that ends at a bound has reached it', () => {
    const edge = (x, p) => [[x - (1 - p) ** 2.5, 1, 2.5 * (1 - p) ** 1.5]];
    const { ending, last } = trace(curveOf(edge), [1, 0], [0, 1], { bounds: within(-1, 1) });
    expect(ending).toEqual({ reason: 'high' });
    expect(last).toEqual(near([0, 1], 6));
  });

  test('levels are reported on the way to a last point that the curve gives', () => {
    const point = pointOn(curveOf(line), [0, 2], [0, 1]);
    const curve = curveOf(line, { end: ({ u }) => (u[1] > 1 ? { reason: 'own', point } : undefined) });
    const { ending, special, last } = trace(curve, [0, 0], [0, 1], { levels: [level(1.5)] });
    expect([ending.reason, last, special.map(({ u }) => u)]).toEqual(['own', [0, 2], [[0, 1.5]]]);
  });
});

describe('a curve that cannot be followed past p = 1 says why', () => {
  const beyond = (row) => (x, p) => (p < 1 ? line(x, p) : [row(x)]);
  const describing = (outcome) => ({ describe: (u) => (u[1] < 1 ? [...u] : outcome) });

  test.each([
    ['the equations are not finite', beyond(() => [Number.NaN, 1, 0]), {}],
    ['the Jacobian is singular or not finite', beyond((x) => [x, 0, 0]), {}],
    ['no solution lies near the predicted point', beyond((x) => [x - 1, 1, 0]), {}],
    ['the solution could not be resolved', line, describing(undefined)],
    ['the mesh is too coarse', line, describing(new Failure('the mesh is too coarse'))],
    ['the steps have become too short to make progress', line, { stepLimit: ({ u }) => (1 - u[1]) / 2 }],
    // The gradient is wrong, so that the tangent turns and the curve does not.
    ['the curve turns too sharply, and nothing is found along the tangent just beyond', beyond((x) => [x, 1, 5]), {}],
  ])('%s', (cause, equations, more) => {
    const { ending, last } = trace(curveOf(equations, more), [0, 0], [0, 1]);
    expect([ending.reason, ending.failure?.cause]).toEqual(['failed', cause]);
    expect(last).toEqual(near([0, 1], 6));
  });
});
