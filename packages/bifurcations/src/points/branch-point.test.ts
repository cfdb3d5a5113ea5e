import { Failure, withAllEigenvalues } from '@bautin/continuation';
import { buildSystem, defineModel } from '@bautin/equations';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { specialPoints, succeeded, systemOf } from '../test-curves.ts';
import { otherTangent, solveBranchPoint } from './branch-point.ts';

const near = (u, tangent) => ({
  u: Float64Array.from(u),
  tangent: Float64Array.from(tangent),
  solution: { scales: new Float64Array(u.length).fill(1) },
});

function expectAt(found, exact, largestError) {
  expect(found.correction).toBeLessThan(largestError);
  for (const [i, value] of exact.entries()) expect(Math.abs(found.u[i] - value)).toBeLessThanOrEqual(found.correction);
}

describe('a branch point', () => {
  test('is found to rounding, with the other tangent, whatever the slopes and the rates', () => {
    const between = (low, high) => fc.integer({ min: 100 * low, max: 100 * high }).map((k) => k / 100);
    fc.assert(
      fc.property(between(-2, 2), between(0.2, 3), between(-9, 9), (slope, gap, exponent) => {
        // The branches are x − 1 = s·(p − 2) for two slopes s, with y = x².
        const [first, second] = [slope, slope + gap].map((s) => `(x - 1 - (${s})*(p - 2))`);
        const system = systemOf({ x: `${first}*${second} + y - x^2`, y: `${10 ** exponent}*(x^2 - y)` }, { p: 0 });
        const tangent = [slope, 2 * slope, 1];
        const found = solveBranchPoint(system, near([1 + 1e-7, 1 - 1e-7, 2 + 1e-7], tangent), 1e-3);
        // The narrower the angle, the further rounding moves the crossing.
        expectAt(found, [1, 1, 2], 1e-12 / Math.min(1, gap));
        const [dx, dy, dp] = succeeded(otherTangent(system, near(found.u, tangent)));
        expect(dx).toBeCloseTo((slope + gap) * dp, 9);
        expect(dy).toBeCloseTo(2 * dx, 9);
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  test('is found where the whole Jacobian is exactly 0', () => {
    const system = systemOf({ x: 'p*x - x^3' }, { p: 0 });
    expectAt(solveBranchPoint(system, near([0, 0], [0, 1]), 1e-3), [0, 0], 1e-14);
    expect([...otherTangent(system, near([0, 0], [0, 1]))].map(Math.abs)).toEqual([1, 0]);
  });

  test('is found with numerical derivatives', () => {
    const rhs = ({ x, y }, { p }) => ({ x: Math.sin(x - p) * (Math.exp(x) - 2), y: x - y });
    const system = buildSystem(defineModel({ name: 'f', parameters: { p: 0 }, variables: { x: 1, y: 1 }, rhs }), ['p']);
    system.setScales(Float64Array.of(1, 1, 1));
    const exact = [Math.LN2, Math.LN2, Math.LN2];
    const start = exact.map((value) => value + 1e-6);
    expectAt(solveBranchPoint(system, near(start, [1, 1, 1]), 1e-3), exact, 1e-7);
  });

  test.each([1e-8, -1e-10, 1e-12])('is none if an imperfection of %d keeps the branches apart', (gap) => {
    const system = systemOf({ x: `p*x - x^2 + (${gap})`, y: '1e6*(x - y)' }, { p: 0 });
    expect(solveBranchPoint(system, near([0, 0, 1e-7], [0, 0, 1]), 1e-3)).toBe('apart');
  });

  test('is not simple where two modes cross together', () => {
    const system = systemOf({ x: 'p*x - x^3', y: 'p*y - y^3', z: '-z' }, { p: 0 });
    for (const p of [0, 1e-9]) {
      expect(solveBranchPoint(system, near([0, 0, 0, p], [0, 0, 0, 1]), 1e-3)).toBeUndefined();
      expect(otherTangent(system, near([0, 0, 0, p], [0, 0, 0, 1]))).toBeInstanceOf(Failure);
    }
  });

  test('is not seen at a fold', () => {
    expect(solveBranchPoint(systemOf({ x: 'p - x^2' }, { p: 0 }), near([0, 0], [1, 0]), 1e-3)).toBeUndefined();
  });
});

describe.each([
  ['as a band', (system) => system],
  ['in full', withAllEigenvalues],
])("u' = u_xx + p·u − u³, kept %s,", (_, kept) => {
  const cells = 101;
  const onset = (2 * (cells + 1) * Math.sin(Math.PI / (2 * (cells + 1)))) ** 2;
  const at = (j) => (j < 0 || j === cells ? '0' : `u${j}`);
  const line = (imperfection) => {
    const rate = (j) => `${(cells + 1) ** 2}*(${at(j - 1)} - 2*u${j} + ${at(j + 1)}) + p*u${j} - u${j}^3`;
    const equations = Array.from({ length: cells }, (_, j) => [at(j), `${rate(j)} + ${imperfection}`]);
    return kept(systemOf(Object.fromEntries(equations), { p: 9 }));
  };
  const trivial = (p) => [...new Array(cells).fill(0), p];

  test('branches at the first eigenvalue of the Laplacian, along its sine', () => {
    const system = line(0);
    const found = solveBranchPoint(system, near(trivial(onset + 1e-6), trivial(1)), 1e-3);
    expectAt(found, trivial(onset), 1e-9);
    const direction = otherTangent(system, near(found.u, trivial(1)));
    for (let j = 0; j <= cells; j++)
      expect(direction[j] / direction[50]).toBeCloseTo(Math.sin(((j + 1) * Math.PI) / (cells + 1)), 9);
  });

  test('does not branch if slightly forced', () => {
    expect(solveBranchPoint(line(1e-7), near(trivial(onset), trivial(1)), 1e-3)).toBe('apart');
  });
});

test('the turn of a pitchfork is a branch point, and no fold', () => {
  const special = specialPoints(systemOf({ x: '-p*x - x^3' }, { p: -1 }, { x: 1 }), [-2, 1]);
  expect(special.map(({ type }) => type)).toEqual(['BP']);
  for (const value of special[0].point.u) expect(value).toBeCloseTo(0, 13);
});
