import { buildSystem, defineModel } from '@bautin/equations';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { naturalSizes } from './natural-sizes.ts';
import { typicalRate } from './rates.ts';
import { parameterScale, Scales } from './scales.ts';

const unit = fc.integer({ min: -90, max: 90 }).map((k) => 10 ** (k / 10));
const RUNS = { seed: 3, numRuns: 30 };

/** One model, in which x, y and p are a, b and c times as large, and time runs k times as fast. */
function inUnits([x, y], a, b, c, k) {
  const [X, Y, P] = [`(x/${a})`, `(y/${b})`, `(p/${c})`];
  const equations = { x: `${k * a}*(${P} - ${X} - ${X}^3 + ${Y})`, y: `${k * b}*(${X} - 3*${Y} - ${Y}^2)` };
  const model = defineModel({ name: 'units', parameters: { p: c }, variables: { x: a * x, y: b * y }, equations });
  const system = buildSystem(model, ['p']);
  return [system, system.start, [[0, 2 * c]]];
}

test.each([
  [[2, 0.5], 1e-9],
  // The size of a variable that is 0 comes from a bisection that stops at 10/64 of a decade.
  [[0, 0], 10 / 64],
])('the sizes at %j change with the units', (state, decades) => {
  const plain = naturalSizes(...inUnits(state, 1, 1, 1, 1));
  const property = fc.property(unit, unit, unit, unit, (a, b, c, k) => {
    const sizes = naturalSizes(...inUnits(state, a, b, c, k));
    for (const [i, factor] of [a, b].entries())
      expect(Math.abs(Math.log10(sizes[i] / factor / plain[i]))).toBeLessThanOrEqual(decades);
  });
  fc.assert(property, RUNS);
});

test('the typical rate changes with the unit of time alone', () => {
  const plain = typicalRate(...inUnits([2, 0.5], 1, 1, 1, 1));
  const property = fc.property(unit, unit, unit, unit, (a, b, c, k) => {
    expect(typicalRate(...inUnits([2, 0.5], a, b, c, k)) / k).toBeCloseTo(plain, 9);
  });
  fc.assert(property, RUNS);
});

test('a parameter is measured against its range, or against itself where the range spans decades', () => {
  expect(parameterScale([-1, 3], 1e-6)).toBe(4);
  expect(parameterScale([1, 1e9], 100) / parameterScale([1, 1e9], 10)).toBe(10);
});

test('a variable keeps a scale as it passes 0, and the whole state weighs as much as the parameter', () => {
  const scales = new Scales(Float64Array.of(1, 1), [[0, 5]], Float64Array.of(8, 40, 0));
  scales.moveTo(Float64Array.of(0, 80, 1));
  expect([...scales.values]).toEqual([2, 80, 5]);
  const shares = scales.weights().map((weight, i) => weight * scales.values[i] ** 2);
  expect(shares[0] + shares[1]).toBeCloseTo(shares[2], 14);
});

test.each([1e-3, 0.1, 1, 2 * Math.PI, 10, 360])(
  'a variable at 0 in a sine of period %d has a part of that as its size',
  (period) => {
    const model = {
      name: 'sine',
      parameters: { p: 0 },
      variables: { x: 0 },
      equations: { x: `-sin(2*pi*x/${period})` },
    };
    const system = buildSystem(model, ['p']);
    const [size] = naturalSizes(system, system.start, [[-1, 1]]);
    expect(size / period).toBeGreaterThan(0.05);
    expect(size / period).toBeLessThan(0.5);
  },
);
