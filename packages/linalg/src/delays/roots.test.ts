import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CharacteristicMatrix } from './characteristic.ts';
import { RootSearch } from './rightmost-roots.ts';

const matrixOf = (present: number[], ...terms: [number, number[]][]) =>
  new CharacteristicMatrix(
    Float64Array.from(present),
    terms.map(([lag, matrix]) => ({ lag, matrix: Float64Array.from(matrix) })),
  );
const growing = (matrix: CharacteristicMatrix, search = new RootSearch()) => {
  const { roots, rest } = search.find(matrix);
  expect(rest).toBeLessThan(0);
  return roots.filter(({ re }) => re > 0).length;
};

/** The growing roots of λ = a + b·exp(−λτ): those for τ = 0, and a pair for each Hopf point at a shorter delay. */
function growingOfScalar(a: number, b: number, lag: number) {
  const atFirst = a + b > 0 ? 1 : 0;
  if (Math.abs(b) <= Math.abs(a)) return atFirst;
  const omega = Math.sqrt(b * b - a * a);
  const phase = b < 0 ? Math.acos(-a / b) : 2 * Math.PI - Math.acos(-a / b);
  return atFirst + 2 * Math.max(0, Math.ceil((omega * lag - phase) / (2 * Math.PI)));
}

describe('characteristic roots', () => {
  it('are the values of the Lambert function for x′ = −x(t − 1)', () => {
    const { roots } = new RootSearch().find(matrixOf([0], [1, [-1]]));
    expect(roots[0].re).toBeCloseTo(-0.3181315052047641, 14);
    expect(roots[0].im).toBeCloseTo(1.3372357014306895, 14);
    expect(roots[2].re).toBeCloseTo(-2.062277729598284, 13);
    expect(roots[2].im).toBeCloseTo(7.588631178472513, 13);
  });

  it('are all found for coupled equations that a change of variables parts, whatever was carried', () => {
    const rate = fc.integer({ min: -3000, max: 3000 }).map((k) => (k + 0.37) / 1000);
    const lag = fc.integer({ min: -300, max: 150 }).map((k) => 10 ** (k / 100));
    const carrying = new RootSearch();
    fc.assert(
      fc.property(rate, rate, rate, rate, lag, lag, (a, b, c, d, first, second) => {
        fc.pre(Math.abs(a - b) + Math.abs(c - d) > 0);
        // diag(p, q) in the basis (1, 1), (1, 2).
        const mixed = (p: number, q: number) => [2 * p - q, q - p, 2 * p - 2 * q, 2 * q - p];
        const matrix = matrixOf(mixed(a, c), [first, mixed(b, 0)], [second, mixed(0, d)]);
        const expected = growingOfScalar(a, b, first) + growingOfScalar(c, d, second);
        expect([growing(matrix), growing(matrix, carrying)]).toEqual([expected, expected]);
      }),
      { seed: 1, numRuns: 100 },
    );
  });

  it.each([
    ['a long delay', -1, -2, 300],
    ['a long delay and no growth', -1, -0.9, 1000],
    ['a stiff equation', -1e6, -5e5, 1],
    ['a weak delayed term', -10, 1e-6, 1],
    ['a very short delay', 1, -3, 1e-14],
  ])('are counted with %s', (_, a, b, lag) => {
    expect(growing(matrixOf([a], [lag, [b]]))).toBe(growingOfScalar(a, b, lag));
  });

  it('are found beside a fast variable, and beside a fast oscillation', () => {
    expect(growing(matrixOf([0, -1, 0, -1e8], [9, [0, 0, 1e8, 0]]))).toBe(growingOfScalar(0, -1, 9));
    // λ² + 0.01λ + 10⁶ = ±100·exp(−λτ) with 1000τ = π/2 + 200π: the delayed term is a damping of ±0.1.
    const lag = 0.2005 * Math.PI;
    const counts = [100, -100].map((k) => growing(matrixOf([0, 1, -1e6, -0.01], [lag, [0, 0, k, 0]])));
    expect(counts).toEqual([0, 2]);
  });

  it('keep their multiplicity and their accuracy in identical equations', () => {
    const { roots } = new RootSearch().find(matrixOf(Array(9).fill(0), [Math.PI / 2, [-1, 0, 0, 0, -1, 0, 0, 0, -1]]));
    expect(roots.filter(({ re, im }) => Math.hypot(re, Math.abs(im) - 1) < 1e-13)).toHaveLength(6);
  });

  it('include both of a double root at 0', () => {
    const { roots, rest } = new RootSearch().find(matrixOf([1], [1, [-1]]));
    expect(roots.filter(({ re, im }) => Math.hypot(re, im) < 1e-6)).toHaveLength(2);
    expect(rest).toBeLessThan(0);
  });

  it('pass smoothly through a lag of 0', () => {
    for (const lag of [-1e-4, 0, 1e-4])
      expect(new RootSearch().find(matrixOf([0], [lag, [-1]])).roots[0].re).toBeCloseTo(-1 - lag, 7);
  });

  it('are not vouched for when a million grow', () => {
    const { roots, rest } = new RootSearch().find(matrixOf([-1e6], [1, [-2e6]]));
    expect(rest).toBe(Infinity);
    expect(roots[0].re).toBeGreaterThan(0);
  });
});
