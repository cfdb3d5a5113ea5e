import fc from 'fast-check';
import { expect, test } from 'vitest';
import { plainKernels } from './plain.ts';
import { vectorKernels } from './vector.ts';

const vector = vectorKernels();
const seeded = { seed: 8, numRuns: 150 };

/** Rows that differ by up to twelve decades, dense or banded, after three entries that must stay as they are. */
const block = (height, width) =>
  fc
    .record({
      seed: fc.integer({ min: 1, max: 1e6 }),
      band: fc.constantFrom(1, 4, 1000),
      decades: fc.constantFrom(0, 12),
    })
    .map(({ seed, band, decades }) => {
      const noise = (e) => Math.sin(seed + e * e);
      return Float64Array.from({ length: 3 + height * width + 2 }, (_, e) => {
        const [i, j] = [Math.floor((e - 3) / width), (e - 3) % width];
        return j < height && Math.abs(i - j) > band ? 0 : noise(e) * 10 ** (decades * noise(i) ** 2);
      });
    });
const shapes = fc.tuple(fc.integer({ min: 1, max: 30 }), fc.integer({ min: 0, max: 9 }));

function expectClose(found, expected, width) {
  const worst = found.reduce((most, value, e) => {
    const line = expected.subarray(Math.max(0, e - width), e + width);
    return Math.max(most, Math.abs(value - expected[e]) / Math.max(1e-300, ...line.map(Math.abs)));
  }, 0);
  expect(worst).toBeLessThan(1e-7);
}

test('the vector elimination agrees with the plain one on stiff blocks', () => {
  const cases = shapes.chain(([size, extra]) =>
    fc.tuple(fc.constant(size), fc.constant(size + extra), block(size, size + extra)),
  );
  fc.assert(
    fc.property(cases, ([size, width, a]) => {
      const [plain, fast] = [plainKernels, vector].map((kernels) => {
        const [copy, pivots] = [a.slice(), new Int32Array(size + 1)];
        expect(kernels.eliminate(copy, 3, size, width, pivots, 1)).toBe(true);
        return { copy, pivots };
      });
      expect(fast.pivots).toEqual(plain.pivots);
      expectClose(fast.copy, plain.copy, width);
    }),
    seeded,
  );
});

test('the vector reflections agree with the plain ones', () => {
  const cases = shapes.chain(([count, extra]) =>
    fc.tuple(fc.constant(count), fc.constant(extra), block(count + extra, 2 * count + 1)),
  );
  fc.assert(
    fc.property(cases, ([count, extra, a]) => {
      const [plain, fast] = [plainKernels, vector].map((kernels) => {
        const [copy, diagonal] = [a.slice(), new Float64Array(count + 1)];
        kernels.reflect(copy, 3, 2 * count + 1, count + extra, count, diagonal, 1);
        return { copy, diagonal };
      });
      expectClose(fast.diagonal, plain.diagonal, 1);
      expectClose(fast.copy, plain.copy, 2 * count + 1);
    }),
    seeded,
  );
});

test('the vector product agrees with the plain one', () => {
  const cases = shapes.chain(([n]) => fc.tuple(fc.constant(n), block(n, n), block(n, n)));
  fc.assert(
    fc.property(cases, ([n, a, b]) => {
      const [plain, fast] = [new Float64Array(n * n), new Float64Array(n * n)];
      plainKernels.multiply(a, b, n, plain);
      vector.multiply(a, b, n, fast);
      expect(fast).toEqual(plain);
    }),
    seeded,
  );
});

test('a singular block is refused, and a large one makes the memory grow', () => {
  expect(vector.eliminate(Float64Array.of(1, 2, 2, 4), 0, 2, 2, new Int32Array(2), 0)).toBe(false);
  expect(vector.eliminate(Float64Array.of(Number.NaN), 0, 1, 1, new Int32Array(1), 0)).toBe(false);
  const a = Float64Array.from({ length: 300 * 301 }, (_, e) => (e % 301 === 300 ? 6 : e % 302 ? 0 : 2));
  vector.eliminate(a, 0, 300, 301, new Int32Array(300), 0);
  expect(a.at(-1)).toBe(3);
});
