import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { denseLayout } from '../dense-layout.ts';
import { combine, genericVector, maxAbs } from '../vectors.ts';
import { bandedLayout } from './banded-layout.ts';
import { bandOf } from './ordering.ts';
import { RightmostSearch } from './rightmost.ts';
import { ShiftedBand } from './shifted.ts';
import { zerosIn } from './winding.ts';

/** The matrix with these [row, column, entry], in both layouts. */
function matrixOf(n, width, triples) {
  const dense = new Float64Array(n * width);
  for (const [i, j, entry] of triples) dense[i * width + j] += entry;
  const kept = [...dense.keys()].filter((e) => dense[e] || e % width >= n || e % width === Math.floor(e / width));
  const starts = Int32Array.from({ length: n + 1 }, (_, i) => kept.filter((e) => e < i * width).length);
  const band = bandOf({ n, width, starts, columns: Int32Array.from(kept, (e) => e % width) });
  return { band, dense, entries: Float64Array.from(kept, (e) => dense[e]) };
}

const range = (count) => Array.from({ length: count }, (_, i) => i);
const diffusion = (cells, rate, decay, first = 0) =>
  range(cells).flatMap((i) =>
    [-1, 0, 1].flatMap((d) =>
      i + d < 0 || i + d === cells ? [] : [[first + i, first + i + d, d ? rate : -2 * rate - decay]],
    ),
  );
const spiral = (i, re, im) => [
  [i, i, re],
  [i + 1, i + 1, re],
  [i, i + 1, -im],
  [i + 1, i, im],
];
const rightmost = (n, triples) => {
  const { band, entries } = matrixOf(n, n, triples);
  return new RightmostSearch(band).find(entries, new Float64Array(n).fill(1));
};

test('the band is found in any order of the unknowns', () => {
  const mixed = (i) => (37 * i) % 101;
  const { band } = matrixOf(
    101,
    101,
    diffusion(101, 1, 0).map(([i, j, entry]) => [mixed(i), mixed(j), entry]),
  );
  expect([band.lower, band.upper]).toEqual([1, 1]);
});

test('a real solve is right after the matrix is replaced, with exchanges of rows', () => {
  const n = 20;
  const triples = range(n * n)
    .map((e) => [Math.floor(e / n), e % n, Math.sin(e * e + 1)])
    .filter(([i, j]) => i - j <= 2 && j - i <= 1);
  const { band, dense, entries } = matrixOf(n, n, triples);
  const system = new ShiftedBand(band, genericVector(entries.length));
  system.factor({ re: 1, im: 1 });
  system.replace(entries);
  system.factor({ re: 0.2, im: 0 });
  const x = genericVector(n);
  const image = x.map((own, i) => range(n).reduce((sum, j) => sum + dense[i * n + j] * x[j], -0.2 * own));
  expect(maxAbs(combine(system.solveReal(image), -1, x))).toBeLessThan(1e-10);
});

test('banded solves agree with dense ones', () => {
  const sizes = [fc.integer({ min: 6, max: 30 }), fc.nat(3), fc.nat(3), fc.nat(2), fc.nat(1000)];
  const property = fc.property(...sizes, (n, lower, upper, k, seed) => {
    const values = genericVector(n * (n + 1), seed);
    const triples = range(n * (n + 1))
      .map((e) => [Math.floor(e / (n + 1)), e % (n + 1), values[e]])
      .filter(([i, j]) => j === n || (i - j <= lower && j - i <= upper))
      .map(([i, j, entry]) => [n - 1 - i, j < n ? n - 1 - j : j, entry]);
    const { band, dense, entries } = matrixOf(n, n + 1, triples);
    const rows = range(k).map((b) => genericVector(n + k, 50 + 40 * b));
    const scales = genericVector(n + 2, 9).map((entry) => 1 + entry);
    const [got, wanted] = [
      [bandedLayout(band), entries],
      [denseLayout(n, n + 1), dense],
    ].map(([layout, matrix]) => {
      const bordered = layout.bordered(k);
      bordered.factor(matrix, rows, scales, 0.7, k === 2 ? genericVector(n, 3) : undefined);
      const shifted = layout.shifted(matrix, { re: 0.2, im: 0.3 });
      const solutions = ['solve', 'solveTransposed'].flatMap((solve) => [
        bordered[solve](genericVector(n + k)),
        shifted[solve](genericVector(2 * n)),
      ]);
      return { solutions, sign: bordered.regularity().sign };
    });
    expect(got.sign).toBe(wanted.sign);
    got.solutions.forEach((x, i) => {
      expect(maxAbs(combine(x, -1, wanted.solutions[i]))).toBeLessThan(1e-9 * maxAbs(x));
    });
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test('a bordered solve is accurate where the band alone is singular', () => {
  const n = 200;
  const { band, entries } = matrixOf(n, n + 1, [...diffusion(n, 1, 0), [0, 0, 1], [n - 1, n - 1, 1], [5, n, 1]]);
  const ones = new Float64Array(n + 1).fill(1);
  const system = bandedLayout(band).bordered(1);
  expect(system.factor(entries, [ones], ones)).toBe(true);
  expect(maxAbs(combine(system.solve(new Float64Array(n + 1).fill(n, n)), -1, ones.with(n, 0)))).toBeLessThan(1e-11);
});

test('a double zero just inside the edge is counted, wherever it lies', () => {
  const property = fc.property(fc.double({ min: 0.1, max: 99, noNaN: true }), (height) => {
    const logarithm = ({ re, im }) => ({
      re: 2 * Math.log(Math.hypot(re - 1e-4, im - height) * Math.hypot(re - 1e-4, im + height)),
      im: 2 * (Math.atan2(im - height, re - 1e-4) + Math.atan2(im + height, re - 1e-4)),
    });
    expect(zerosIn({ left: 0, right: 5, bottom: 0, top: 100 }, logarithm, 1e-6)).toBe(4);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

describe('the rightmost eigenvalues', () => {
  test('of diffusion are those of its longest waves', () => {
    const { values, errors, rest } = rightmost(300, diffusion(300, 1e4, -5));
    expect([rest < 0, values.length > 3]).toEqual([true, true]);
    values.forEach(({ re }, k) => {
      expect(Math.abs(re - 5 + 4e4 * Math.sin(((k + 1) * Math.PI) / 602) ** 2)).toBeLessThan(errors[k]);
      expect(errors[k]).toBeLessThan(1e-9);
    });
  });

  test('include a repeated pair far up the axis, behind hundreds that are nearer to 0', () => {
    const { values, rest } = rightmost(304, [
      ...diffusion(300, 1, 0.01),
      ...spiral(300, 1e-3, 900),
      ...spiral(302, 1e-3, 900),
    ]);
    const growing = values.filter(({ re }) => re > 0);
    expect([rest < 0, growing.length]).toEqual([true, 4]);
    for (const { re, im } of growing) expect(Math.hypot(re - 1e-3, Math.abs(im) - 900)).toBeLessThan(1e-10);
  });

  test('leave the rest open if hundreds grow', () => {
    expect(rightmost(300, diffusion(300, 1, -3)).rest).toBe(Infinity);
  });
});
