import { describe, expect, it } from 'vitest';
import { BandFactors, RealBand } from '../band/real-band.ts';
import { combine, genericVector, maxAbs, unitVector } from '../vectors.ts';
import { dominantEigenvalues } from './dominant.ts';
import { Gmres } from './gmres.ts';

describe('real band factors', () => {
  it.each([0, 5])('solve a system with %d added to its diagonal', (diagonal) => {
    const [size, lower, upper] = [40, 3, 2];
    const matrix = new RealBand(size, lower, upper);
    const [x, b, found] = [genericVector(size), new Float64Array(size), new Float64Array(size)];
    for (let i = 0; i < size; i++) {
      for (let j = Math.max(0, i - lower); j <= Math.min(size - 1, i + upper); j++) {
        const entry = i === j ? diagonal : Math.sin(i * i + 3 * j + 1);
        matrix.entries[i * matrix.stride + lower + j] = entry;
        b[i] += entry * x[j];
      }
    }
    const factors = new BandFactors(matrix);
    expect(matrix.factor(factors)).toBe(true);
    expect(factors.sources.some((source, i) => source !== i)).toBe(diagonal === 0);
    factors.solve(b, found);
    expect(maxAbs(combine(found, -1, x))).toBeLessThan(1e-10);
  });

  it('refuse a singular matrix', () => {
    const matrix = new RealBand(4, 1, 1);
    expect(matrix.factor(new BandFactors(matrix))).toBe(false);
  });
});

describe('GMRES', () => {
  it('solves a cyclic shift, on which the residual stalls until the last step', () => {
    const x = unitVector(9, 0);
    expect(new Gmres((v) => v.map((_, i) => v[(i + 1) % 9]), 20).solve(x, 1e-12)).toBeLessThan(1e-12);
    expect(maxAbs(combine(x, -1, unitVector(9, 1)))).toBeLessThan(1e-12);
  });

  it('takes fewer products for a second right-hand side', () => {
    let products = 0;
    const entry = (i) => 1 - 3 * Math.exp(-(i * i) / 20);
    const gmres = new Gmres((v) => {
      products++;
      return v.map((value, i) => value * entry(i));
    }, 100);
    const counts = [0, 500].map((seed) => {
      const [b, x] = [genericVector(300, seed), genericVector(300, seed)];
      products = 0;
      gmres.solve(x, 1e-10);
      expect(maxAbs(x.map((value, i) => value * entry(i) - b[i]))).toBeLessThan(1e-9);
      return products;
    });
    expect(counts[1]).toBeLessThan(0.7 * counts[0]);
  });
});

describe("Arnoldi's method", () => {
  it('keeps its accuracy where one variable drives the others a millionfold', () => {
    const apply = (v) =>
      v.map((value, i) => (i === 1 ? -0.8 * value : 1e6 * Math.sin(i) * v[1] + value * Math.exp(-i - 1)));
    for (const [first] of dominantEigenvalues(apply, unitVector(90, 0), 80)) expect(first.re).toBeCloseTo(-0.8, 9);
  });

  it('finds both copies of a double eigenvalue, and none along the vector that is left out', () => {
    const entry = (i) => (i === 0 ? 7 : 2 * Math.exp(-(Math.ceil(i / 2) ** 2) / 4));
    const values = [...dominantEigenvalues((v) => v.map((value, i) => value * entry(i)), unitVector(200, 0), 30)].at(
      -1,
    );
    for (let k = 0; k < 6; k++) expect(values[k].re).toBeCloseTo(entry(k + 1), 10);
  });
});
