import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DenseSystem, genericVector } from '../index.ts';
import { Chain } from './chain.ts';
import { PlainReduction } from './plain.ts';
import { vectorReduction } from './vector.ts';

const seeded = { seed: 1, numRuns: 60 };
const plain = (chain) => new PlainReduction(chain);
const upTo = (max) => fc.integer({ min: 1, max });

function writtenOut({ n, k, length, links, borders, corner }) {
  const size = n * length + k;
  const a = new Float64Array(size * size);
  for (let j = 0; j < length; j++) {
    for (let i = 0; i < n; i++) {
      const row = j * n + i;
      for (let c = 0; c < n + k; c++) a[row * size + (c < n ? j * n + c : size - k + c - n)] = links[row * (n + k) + c];
      a[row * size + ((row + n) % (n * length))] -= 1;
      for (let b = 0; b < k; b++) a[(size - k + b) * size + row] = borders[(j * k + b) * n + i];
    }
  }
  corner.forEach((x, e) => {
    a[(size - k + Math.floor(e / k)) * size + size - k + (e % k)] = x;
  });
  const whole = new DenseSystem(size);
  whole.matrix.set(a);
  whole.factor();
  return whole;
}

/** The links' rows shrink by up to `decades`, as those of fast variables do. */
function filled({ n, k, length, seed, decades = 0 }, reductionOf) {
  const chain = new Chain(n, k, length, reductionOf);
  for (const part of [chain.links, chain.borders, chain.corner])
    for (let e = 0; e < part.length; e++) part[e] = Math.sin(seed + part.length + e * e);
  chain.links.set(chain.links.map((x, e) => x * 10 ** (-decades * Math.sin(Math.floor(e / (n + k)) % n) ** 2)));
  return chain;
}

function solved(chain) {
  const x = genericVector(chain.n * chain.length + chain.k);
  chain.solve(x);
  return [...x];
}

function expectClose(found, expected) {
  const size = Math.max(...expected.map(Math.abs));
  expect(found.map((x) => x / size)).toEqual(expected.map((x) => expect.closeTo(x / size, 9)));
}

describe.each([
  ['plain loops', plain],
  ['WebAssembly', vectorReduction],
])('a chain reduced by %s', (_, reductionOf) => {
  test('solves as the dense matrix does, and has its sign', () => {
    const shapes = fc.record({ n: upTo(10), k: upTo(3), length: upTo(7), seed: upTo(99), decades: fc.nat(12) });
    fc.assert(
      fc.property(shapes, (shape) => {
        const chain = filled(shape, reductionOf);
        expect(chain.factor()).toBe(true);
        const whole = writtenOut(chain);
        expectClose(solved(chain), [...whole.solve(genericVector(shape.n * shape.length + shape.k))]);
        // Moving x_0 behind the other unknowns and eliminating them each give (-1)^(n (N - 1)), which cancel.
        expect(chain.determinant().sign).toBe(whole.determinant().sign);
      }),
      seeded,
    );
  });

  test('refuses a singular matrix or one with a NaN, and is none the worse afterwards', () => {
    const shape = { n: 3, k: 1, length: 5, seed: 1 };
    const [chain, sound] = [filled(shape, reductionOf), filled(shape, reductionOf)];
    // Nothing depends on q.
    chain.links.set(chain.links.map((x, e) => (e % 4 === 3 ? 0 : x)));
    chain.corner.fill(0);
    expect(chain.factor()).toBe(false);
    chain.links.set(sound.links);
    chain.corner.set(sound.corner);
    chain.links[30] = Number.NaN;
    expect(chain.factor()).toBe(false);
    chain.links.set(sound.links);
    expect(chain.factor()).toBe(true);
    expectClose(solved(chain), [...writtenOut(sound).solve(genericVector(16))]);
  });

  test('stays accurate where row pivoting grows by e^80', () => {
    const chain = new Chain(2, 1, 300, reductionOf);
    const [even, odd] = [Math.cosh(0.32), Math.sinh(0.32)].map((x) => x * Math.exp(-0.05));
    const x = new Float64Array(601).fill(even + odd - 1);
    for (let j = 0; j < 300; j++) chain.links.set([even, odd, 0, odd, even, 0], 6 * j);
    chain.corner[0] = x[600];
    chain.factor();
    chain.solve(x);
    for (const value of x) expect(value).toBeCloseTo(1, 11);
  });
});

test('a chain keeps its factors while others are used, one of which outgrows the memory', () => {
  const shapes = [
    { n: 3, k: 1, length: 9, seed: 1 },
    { n: 3, k: 1, length: 9, seed: 2 },
    { n: 10, k: 2, length: 800, seed: 3 },
  ];
  const [chains, references] = [vectorReduction, plain].map((each) => shapes.map((shape) => filled(shape, each)));
  for (const chain of [...chains, ...references]) expect(chain.factor()).toBe(true);
  for (const chain of chains) chain.links.fill(Number.NaN);
  for (const index of [0, 2, 1, 0]) expectClose(solved(chains[index]), solved(references[index]));
});

describe('a chain of large links', () => {
  const shapes = fc.record({ n: fc.integer({ min: 7, max: 24 }), k: upTo(3), length: upTo(6), seed: upTo(99) });

  // Links of these sizes contract, so that they are multiplied out; or grow a thousandfold, so that they cannot be.
  test.each([0.2, 300])('with entries up to %f has the solution and determinant that reflections give', (size) => {
    fc.assert(
      fc.property(shapes, (shape) => {
        const [chain, reflected] = [filled(shape), filled(shape, plain)];
        for (const each of [chain, reflected]) {
          each.links.set(each.links.map((x) => size * x));
          expect(each.factor()).toBe(true);
        }
        expectClose(solved(chain), solved(reflected));
        const { sign, log } = reflected.determinant();
        expect(chain.determinant()).toEqual({ sign, log: expect.closeTo(log, 6) });
      }),
      { ...seeded, numRuns: 25 },
    );
  });

  test('solves as before after another has used the memory', () => {
    const [chain, other] = [9, 20].map((n) => filled({ n, k: 2, length: 5, seed: n }));
    for (const each of [chain, other]) each.links.set(each.links.map((x) => 0.2 * x));
    chain.factor();
    const [solution, determinant] = [solved(chain), chain.determinant()];
    other.factor();
    expect(solved(chain)).toEqual(solution);
    other.factor();
    expect(chain.determinant()).toEqual(determinant);
  });
});
