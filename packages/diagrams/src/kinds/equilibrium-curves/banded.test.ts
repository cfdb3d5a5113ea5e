import { describe, expect, test } from 'vitest';
import { curves } from '../../curves.ts';
import { onLine } from '../../test-models.ts';

const CELLS = 52;

/** The curves of one cell, and of a ring on which diffusion damps all but the uniform mode. */
function cellAndRing(rates, starts, parameters, options) {
  const fields = Object.fromEntries(
    Object.entries(rates).map(([name, rate]) => [name, { rate, start: starts[name], diffusion: '1' }]),
  );
  return [1, CELLS].map((cells) => curves(onLine(cells, fields, parameters), options));
}

/** `powers` tells how each coefficient falls with the length of an eigenvector that has all cells alike. */
function expectSamePoints([cell, ring], types, powers) {
  const [wanted, found] = [cell, ring].map(({ special }) => special.filter(({ type }) => type !== 'TP'));
  expect(ring.warnings).toEqual([]);
  expect(ring.branches.every(({ points }) => points.every(({ rightmostOnly }) => rightmostOnly))).toBe(true);
  expect(found.map(({ type }) => type).sort()).toEqual(types);
  for (const { type, parameters, normalForm } of found) {
    const same = wanted.find((point) => point.type === type && Math.abs(point.parameters.p - parameters.p) < 1e-7);
    expect(parameters.q).toBeCloseTo(same.parameters.q, 7);
    for (const [name, value] of Object.entries(same.normalForm))
      expect(normalForm[name] * Math.sqrt(CELLS) ** powers[name]).toBeCloseTo(value, 5);
  }
}

describe('the curves of a banded model', () => {
  test('of Hopf points follow the trace of the first sine mode', () => {
    const model = onLine(
      CELLS,
      {
        u: { rate: 'q - (p + 1)*u + u^2*v', start: 2, diffusion: '0.008', edge: 'q' },
        v: { rate: 'p*u - u^2*v', start: 2, diffusion: '0.004', edge: 'p/q' },
      },
      { p: 4, q: 2 },
    );
    const { branches, warnings } = curves(model, { param: { p: [4, 5.3], q: [1.5, 2.5] }, follow: ['HB'] });
    const decay = 0.012 * (2 * (CELLS + 1) * Math.sin(Math.PI / (2 * (CELLS + 1)))) ** 2;
    expect([branches.length, warnings]).toEqual([1, []]);
    for (const { parameters } of branches[0].points) expect(parameters.p).toBeCloseTo(1 + parameters.q ** 2 + decay, 9);
  });

  test('have the cusp and the Bogdanov-Takens point of one cell', () => {
    const rates = { u: 'v', v: 'p + q*u - u^3 + (u - 0.4)*v' };
    const options = { param: { p: [-1, 1], q: [-0.3, 1] }, follow: ['LP', 'HB'] };
    expectSamePoints(cellAndRing(rates, { u: -1, v: 0 }, { p: -0.5, q: 0.8 }, options), ['BT', 'CP'], {
      a: 1,
      b: 1,
      c: 2,
    });
  });

  test('have the Bautin point of one cell', () => {
    const growth = '(p + q*(u^2 + v^2) - (u^2 + v^2)^2)';
    const rates = { u: `${growth}*u - v + 0.3*u*v`, v: `${growth}*v + u + 0.2*u^2` };
    const options = { param: { p: [-1, 1], q: [-0.3, 0.3] }, follow: ['HB'] };
    expectSamePoints(cellAndRing(rates, { u: 0, v: 0 }, { p: -0.5, q: -0.2 }, options), ['GH'], { l2: 4 });
  });
});
