import fc from 'fast-check';
import { expect, test } from 'vitest';
import { genericVector } from '../vectors.ts';
import { PlainSimilarities } from './plain.ts';
import { vectorSimilarities } from './vector.ts';

const seeded = { seed: 7, numRuns: 60 };
const shapes = fc.record({
  n: fc.integer({ min: 3, max: 15 }),
  count: fc.integer({ min: 1, max: 4 }),
  seed: fc.nat(99),
});

/** With a third of the entries 0, so that some columns need no reflection. */
function both({ n, count, seed }, act) {
  return [(factors) => new PlainSimilarities(factors, n), (factors) => vectorSimilarities(factors, n)].map((make) => {
    const similarities = make(
      Array.from({ length: count }, (_, k) => genericVector(n * n, seed + 7 * k).map((x) => (x < -0.1 ? 0 : x))),
    );
    similarities.toHessenberg();
    act(similarities);
    return similarities.factors.map((factor) => [...factor].map((x) => x + 0));
  });
}

test('WebAssembly gives the very numbers of the plain loops, through a reduction and rotations', () => {
  fc.assert(
    fc.property(shapes, (shape) => {
      const [low, high] = [shape.seed % 2, shape.n - 1];
      const [plain, vector] = both(shape, (each) => {
        for (let i = low; i < high; i++) each.turn(i, low, high, 0.6, -0.8);
      });
      expect(vector).toEqual(plain);
    }),
    seeded,
  );
});

test('and through sweeps, on the whole matrix and on each block of three', () => {
  fc.assert(
    fc.property(shapes, ({ n, seed }) => {
      const [plain, vector] = both({ n, seed, count: 1 }, (each) => {
        each.chase(0, n - 1, -0.3, 1, 0.2);
        for (let low = 0; low + 2 < n; low++) each.chase(low, low + 2, 0.5, low % 2, low % 3);
      });
      expect(vector).toEqual(plain);
    }),
    seeded,
  );
});
