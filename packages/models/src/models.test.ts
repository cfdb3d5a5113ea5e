import { connect, curves, diagram, simulate } from '@bautin/diagrams';
import { InputError, inspectModel, withValues } from '@bautin/equations';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { mechanochemicalWith, models } from './index.ts';

const places = (result, type) =>
  result.special
    .filter((point) => point.type === type)
    .map((point) => Object.values(point.parameters)[0])
    .sort((x, y) => x - y);
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));
const between = (min, max) => fc.double({ min, max, noNaN: true });

describe.each(Object.entries(models))('%s', (key, model) => {
  test('is named after its key, cited, and described throughout', () => {
    expect(model.name).toBe(key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`));
    expect(model.citation).toBeTruthy();
    expect(Object.keys(model.descriptions).sort()).toEqual(
      Object.keys({ ...model.variables, ...model.parameters }).sort(),
    );
  });

  const isWave = 'speed' in model.parameters;

  if (isWave)
    test('gives a whole branch of waves on its own range', () => {
      const { branches, warnings } = connect(model, { free: 'speed' });
      expect([branches.flatMap(({ ends }) => ends.map((end) => end.reason)), warnings]).toEqual([
        ['range', 'range'],
        [],
      ]);
    });

  if (!isWave)
    test('gives whole diagrams on its own ranges', () => {
      const one = diagram(model, {});
      const type = model.discrete ? 'PD' : model.forcing ? 'LPC' : 'HB';
      const results = Object.keys(model.ranges).length > 1 ? [one, curves(model, { follow: ['LP', type] })] : [one];
      expect(places(one, type).length).toBeGreaterThan(0);
      const reasons = results.flatMap(({ branches }) => branches.flatMap(({ ends }) => ends.map((end) => end.reason)));
      for (const reason of reasons)
        expect(['range', 'hopf', 'HOM', 'BT', 'known', 'doubling', 'closed']).toContain(reason);
      expect(simulate(model, {}).end.reason).toBe('time');
    });
});

const fitzhughCurrent = (v) => (v + 0.7) / 0.8 - v + v ** 3 / 3;
test.each([
  ['brusselator', [2]],
  ['lorenz', [470 / 19, 470 / 19]],
  ['vanDerPol', [-1, 1]],
  ['fitzhughNagumo', [-1, 1].map((sign) => fitzhughCurrent(sign * Math.sqrt(1 - 0.08 * 0.8)))],
  // These two by Newton's method in 50-digit arithmetic.
  ['morrisLecar', [93.8576183737, 212.0188161]],
  ['hodgkinHuxley', [9.77933799539, 154.526333666]],
])('%s has its known Hopf points', (key, expected) => {
  expect(places(diagram(models[key], { follow: ['BP'] }), 'HB')).toEqual(near(expected, 6));
});

describe('the two forms of the Atri model', () => {
  test('have the same rates, and the leak adds to that of calcium', () => {
    const property = fc.property(between(0, 5), between(0, 1), between(0, 2), between(0, 0.1), (c, h, p, beta) => {
      const scaled = inspectModel(withValues(models.atri, { set: { mu: p / (0.7 + p) }, init: { c, h } })).rhs;
      const real = inspectModel(withValues(models.atriDimensional, { set: { p, beta }, init: { c: 0.7 * c, h } })).rhs;
      expect([real.c, real.h]).toEqual(near([(0.7 * scaled.c) / 2 + beta, scaled.h / 2], 12));
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });

  test('have the same bifurcations and periods', () => {
    const [scaled, real] = [diagram(models.atri, {}), diagram(models.atriDimensional, {})];
    for (const type of ['LP', 'HB', 'LPC', 'HOM']) {
      expect(places(scaled, type)).toHaveLength(2);
      expect(places(real, type).map((p) => p / (0.7 + p))).toEqual(near(places(scaled, type), 7));
    }
    const periods = ({ special }) => special.filter(({ type }) => type === 'HB').map(({ period }) => period);
    expect(periods(real).map((seconds) => seconds / 2)).toEqual(near(periods(scaled), 6));
  });
});

describe('mechanochemicalWith', () => {
  test('couples the given stress, whatever its operators', () => {
    const model = mechanochemicalWith('c > half', { half: 0.5, lambda: 2 });
    const { rhs } = inspectModel(withValues(model, { set: { mu: 0 }, init: { c: 1, h: 0.5, theta: 0.25 } }));
    expect([rhs.c, rhs.h, rhs.theta]).toEqual(near([-5 + 0.5, 0, 0.75], 13));
  });

  test.each([
    ['c*theta', {}, /cannot use "theta"/],
    ['c*sin(t)', {}, /cannot use "t"/],
    ['gain*c', {}, /stress: Unknown name "gain"/],
    ['c/(1 + c', {}, /never closed/],
    ['a*c', { a: Number.NaN }, /parameters\.a/],
    ['c', 3, /object of values/],
    [(c) => c, {}, /must be a formula/],
  ])('refuses %s', (stress, parameters, message) => {
    expect(() => mechanochemicalWith(stress, parameters)).toThrow(InputError);
    expect(() => mechanochemicalWith(stress, parameters)).toThrow(message);
  });
});
