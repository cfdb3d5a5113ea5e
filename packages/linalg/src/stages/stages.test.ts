import fc from 'fast-check';
import { expect, test } from 'vitest';

import { PlainStages } from './plain.ts';
import { vectorStages } from './vector.ts';

/** Collocation at Chebyshev's points. */
function tableauOf(degree) {
  const nodes = [0, ...Array.from({ length: degree }, (_, s) => Math.sin((Math.PI * (s + 0.5)) / (2 * degree)) ** 2)];
  const lagrange = (own, t, skipped) =>
    nodes.reduce(
      (all, other) => (other === own ? all : (all * (other === skipped ? 1 : t - other)) / (own - other)),
      1,
    );
  const slope = (own, t) => nodes.reduce((sum, other) => sum + (other === own ? 0 : lagrange(own, t, other)), 0);
  const slopes = Float64Array.from(nodes.flatMap((t) => nodes.map((own) => slope(own, t))));
  return { degree, slopes, ends: Float64Array.from(nodes, (own) => lagrange(own, 1)) };
}

const SCHEMES = [6, 5, 3].map(tableauOf);

/** Rates of either sign that differ by up to `decades`, in a band that is hidden by the order of the variables. */
function batchOf({ scheme, n, k, count, band, decades, seed }) {
  const noise = (e) => Math.sin(seed + e * e);
  const tableau = SCHEMES[scheme];
  const columns = n + k;
  const order = Int32Array.from({ length: n }, (_, i) => i).sort((a, b) => noise(a + 7) - noise(b + 7));
  const jacobians = Float64Array.from({ length: count * tableau.degree * n * columns }, (_, e) => {
    const [i, c] = [Math.floor(e / columns) % n, e % columns];
    const gap = order.indexOf(i) - order.indexOf(c);
    return c < n && (gap > band[0] || -gap > band[1]) ? 0 : 5 * noise(e) * 10 ** (decades * noise(i) ** 2);
  });
  const vector = (length, shift) => Float64Array.from({ length }, (_, e) => noise(e + shift));
  return {
    batch: () => ({
      tableau,
      order,
      columns,
      jacobians,
      durations: vector(count, 1).map(Math.exp),
      scales: vector(count * n, 2).map(Math.exp),
      transfers: new Float64Array(count * n * columns),
    }),
    x: vector(count * n * (tableau.degree + 1) + 3, 3),
    knots: vector(count * columns, 4),
  };
}

function expectClose(found, expected) {
  const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  expect(largest(found.map((value, e) => value - expected[e])) / largest(expected)).toBeLessThan(1e-7);
}

const band = fc.constantFrom(0, 1, 2, 100);
const cases = fc.record({
  scheme: fc.nat(2),
  n: fc.integer({ min: 1, max: 11 }),
  k: fc.integer({ min: 1, max: 3 }),
  count: fc.integer({ min: 1, max: 5 }),
  band: fc.tuple(band, band),
  decades: fc.constantFrom(0, 2, 6),
  seed: fc.nat(1e6),
});

test('two intervals at a time agree with dense elimination on stiff blocks', () => {
  fc.assert(
    fc.property(cases, (shape) => {
      const { batch, x, knots } = batchOf(shape);
      const [plain, fast] = [(of) => new PlainStages(of), vectorStages].map((create) => {
        const own = batch();
        const solver = create(own);
        const sign = solver.condense(shape.count);
        const [reduced, expanded, projected] = [x.slice(), x.slice(), knots.slice()];
        const slopes = x.slice();
        solver.differentiate(x, slopes);
        solver.reduce(reduced);
        solver.expand(expanded, knots);
        solver.project(x, projected);
        return { sign, arrays: [own.transfers, reduced, expanded, projected, slopes] };
      });
      expect(fast.sign).toBe(plain.sign);
      for (let i = 0; i < 5; i++) expectClose(fast.arrays[i], plain.arrays[i]);
    }),
    { seed: 8, numRuns: 200 },
  );
});

const SMALL = { scheme: 0, n: 3, k: 1, count: 3, band: [9, 9], decades: 1, seed: 1 };

test('a batch solves as before after others have used the memory', () => {
  const { batch, x } = batchOf(SMALL);
  const solver = vectorStages(batch());
  solver.condense(3);
  const before = x.slice();
  solver.reduce(before);
  const other = batchOf({ ...SMALL, n: 9, count: 40 }).batch();
  for (const transfersOnly of [true, false]) {
    vectorStages(other, transfersOnly).condense(40);
    const after = x.slice();
    solver.reduce(after);
    expect(after).toEqual(before);
  }
});

test('the columns of the state are the same without the others', () => {
  const [whole, part] = [false, true].map((stateOnly) => {
    const batch = { ...batchOf({ ...SMALL, k: 2 }).batch(), stateOnly };
    vectorStages(batch, true).condense(3);
    return batch.transfers.filter((_, e) => e % batch.columns < SMALL.n);
  });
  expect(part).toEqual(whole);
});

test.each([Number.NaN, Infinity])('a Jacobian with %s is refused', (value) => {
  const batch = batchOf(SMALL).batch();
  batch.jacobians[0] = value;
  expect(vectorStages(batch).condense(3)).toBe(0);
});

test('the transfer of a constant rate is its exponential', () => {
  const batch = batchOf({ ...SMALL, n: 1 }).batch();
  batch.jacobians.fill(-0.3);
  vectorStages(batch).condense(3);
  batch.durations.forEach((h, j) => {
    expect(batch.transfers[2 * j]).toBeCloseTo(Math.exp(-0.3 * h), 8);
  });
});
