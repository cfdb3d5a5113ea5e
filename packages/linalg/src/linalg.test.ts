import fc from 'fast-check';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import {
  DenseSystem,
  eigenvalues,
  eigenvectors,
  findRoot,
  genericVector,
  logEigenvaluesOfProduct,
  multiply,
} from './index.ts';

const seeded = { seed: 1, numRuns: 60 };
const dense = (matrix, n) => {
  const system = new DenseSystem(n);
  system.matrix.set(matrix);
  system.factor();
  return system;
};

describe('dense systems', () => {
  test('pivot', () => {
    expect([...dense([1e-20, 1, 1, 1], 2).solve(Float64Array.of(1, 2))]).toEqual([1, 1]);
    expect(dense([0, 2, 3, 0], 2).determinant()).toEqual({ sign: -1, log: expect.closeTo(Math.log(6), 12) });
    expect(dense([1, 2, 2, 4], 2).determinant().sign).toBe(0);
  });

  test('solve with the transpose', () => {
    const a = genericVector(25);
    const x = dense(a, 5).solveTransposed(Float64Array.of(1, 2, 3, 4, 5));
    for (let j = 0; j < 5; j++) expect(x.reduce((sum, xi, i) => sum + xi * a[i * 5 + j], 0)).toBeCloseTo(j + 1, 10);
  });
});

describe('eigenvalues', () => {
  // The companion matrix of (λ + 2)(λ² + 2λ + 5).
  const companion = Float64Array.of(0, 1, 0, 0, 0, 1, -10, -9, -4);

  test('do not depend on units', () => {
    const units = [1e8, 1, 1e-8];
    const { values } = eigenvalues(
      companion.map((a, e) => (a * units[e % 3]) / units[Math.floor(e / 3)]),
      3,
    );
    expect(values.flatMap(({ re, im }) => [re, im])).toEqual([-1, 2, -1, -2, -2, 0].map((x) => expect.closeTo(x, 12)));
  });

  test('agree with ml-matrix, also for matrices of a few repeated entries', () => {
    const matrices = fc
      .integer({ min: 1, max: 9 })
      .chain((n) => fc.array(fc.integer({ min: -2, max: 2 }), { minLength: n * n, maxLength: n * n }));
    fc.assert(
      fc.property(matrices, (entries) => {
        const n = Math.sqrt(entries.length);
        const reference = new EigenvalueDecomposition(Matrix.from1DArray(n, n, entries));
        const expected = reference.realEigenvalues.map((re, i) => ({ re, im: reference.imaginaryEigenvalues[i] }));
        // Sums of powers, since a defective eigenvalue is not determined to many digits.
        const sums = (values) =>
          [1, 2, 3].map((power) =>
            values.reduce(
              (sum, { re, im }) => sum + Math.hypot(re, im) ** power * Math.cos(power * Math.atan2(im, re)),
              0,
            ),
          );
        expect(sums(eigenvalues(Float64Array.from(entries), n).values)).toEqual(
          sums(expected).map((sum) => expect.closeTo(sum, 7)),
        );
      }),
      { ...seeded, numRuns: 1000 },
    );
  });

  test('of a nearly diagonal matrix with double eigenvalues', () => {
    const diagonal = [0.18, -157.7, -39.3, -39.3, -157.7, -355.1, -355.1, -632.4, -632.4];
    for (let seed = 0; seed < 300; seed++) {
      const matrix = genericVector(81, 81 * seed).map((noise, e) => 3e-11 * noise + (e % 10 ? 0 : diagonal[e / 10]));
      const expected = diagonal.toSorted((a, b) => b - a).map((value) => expect.closeTo(value, 8));
      expect(eigenvalues(matrix, 9).values.map(({ re }) => re)).toEqual(expected);
    }
  });

  test('refuse a NaN', () => expect(eigenvalues(companion.with(4, Number.NaN), 3)).toBeUndefined());

  test('have their eigenvectors', () => {
    const { re, im } = eigenvectors(companion, 3, { re: -1, im: 2 }).right;
    expect(re[1]).toBeCloseTo(-re[0] - 2 * im[0], 12);
    expect(im[1]).toBeCloseTo(2 * re[0] - im[0], 12);
  });
});

describe('eigenvalues of a product', () => {
  const reflection = (n, seed) => {
    const v = genericVector(n, seed);
    const squares = v.reduce((sum, x) => sum + x * x, 0);
    return Float64Array.from(
      { length: n * n },
      (_, e) => +(e % (n + 1) === 0) - (2 * v[e % n] * v[Math.floor(e / n)]) / squares,
    );
  };

  test('hold from 1e-300 to 1e300, with signs and a complex pair', () => {
    const rates = fc.uniqueArray(fc.integer({ min: -70, max: 70 }), { minLength: 1, maxLength: 6 });
    fc.assert(
      fc.property(rates, fc.constantFrom(1, 7, 301), (logs, count) => {
        const n = logs.length + 2;
        const core = genericVector(n * n).map((x, e) => (e % n > Math.floor(e / n) ? x / count : 0));
        const [c, s] = [Math.cos(1 / count), Math.sin(1 / count)].map((x) => x * Math.exp(0.011));
        [core[0], core[1], core[n], core[n + 1]] = [c, -s, s, c];
        logs.forEach((log, i) => {
          core[(i + 2) * (n + 1)] = (log % 2 ? -1 : 1) * Math.exp(log / 30);
        });
        const times = (a, b) => multiply(a, b, n, new Float64Array(n * n));
        const factors = Array.from({ length: count }, (_, k) =>
          times(reflection(n, (k + 1) % count), times(core, reflection(n, k))),
        );
        const expected = [
          ...logs.map((log) => [(count * log) / 30, log % 2 ? Math.PI : 0]),
          [0.011 * count, 1],
          [0.011 * count, -1],
        ].sort((p, q) => q[0] - p[0]);
        const found = logEigenvaluesOfProduct(factors, n).map(({ re, im }) => [re, im]);
        expect(found.flat()).toEqual(expected.flat().map((x) => expect.closeTo(x, 8)));
      }),
      seeded,
    );
  });

  test('are found for a cyclic permutation, on which plain shifts stall', () => {
    const found = logEigenvaluesOfProduct([Float64Array.of(0, 0, 1, 1, 0, 0, 0, 1, 0)], 3);
    expect(found.map(({ im }) => im).sort((a, b) => a - b)).toEqual(
      [-1, 0, 1].map((k) => expect.closeTo((k * 2 * Math.PI) / 3, 10)),
    );
  });
});

test('roots of smooth functions take few evaluations, and jumps are bracketed', () => {
  let evaluations = 0;
  const smooth = (x) => ++evaluations && Math.cos(x);
  expect(findRoot(smooth, { x: 1, y: Math.cos(1) }, { x: 2, y: Math.cos(2) }, 1e-13).x).toBeCloseTo(Math.PI / 2, 12);
  expect(evaluations).toBeLessThan(7);
  expect(findRoot((x) => (x > 0.3 ? 1 : -5), { x: 0, y: -5 }, { x: 1, y: 1 }, 1e-10).x).toBeCloseTo(0.3, 9);
});
