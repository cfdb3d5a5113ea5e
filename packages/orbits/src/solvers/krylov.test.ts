import { correct, isStable, normalTo, withAllEigenvalues } from '@bautin/continuation';
import { combine, genericVector, weightedNorm } from '@bautin/linalg';
import { describe, expect, it } from 'vitest';
import { gaugeOf } from '../collocation/gauge.ts';
import { localScalesOf } from '../collocation/local-scales.ts';
import { periodOf } from '../cycles/coordinates.ts';
import { cycleNear } from '../cycles/cycle-branch.ts';
import { cyclesFromBranchPoint, cyclesFromDoubling } from '../cycles/switching.ts';
import { branchFrom, moebius, nearCircle, pointOn, radial, settingsOf, succeeded } from '../test-cycles.ts';
import { areCyclesPractical, solverFor } from './choice.ts';
import { DirectSolver } from './direct.ts';

/** With a heat equation that the last variable drives, and that acts back on it, up to n variables in all. */
function withTail(equations, n, feedback = 0) {
  const names = Object.keys(equations);
  const count = n - names.length;
  const at = (i) => (i < 0 ? names.at(-1) : i < count ? `w${i}` : '0');
  const tail = Array.from({ length: count }, (_, i) => [at(i), `2000*(${at(i - 1)} - 2*${at(i)} + ${at(i + 1)})`]);
  return { ...equations, [at(-1)]: `${equations[at(-1)]} + ${feedback}*w0^2`, ...Object.fromEntries(tail) };
}

/** A circle, with a tail that falls linearly from y. */
function withLinearTail(radius, n) {
  const times = Array.from({ length: 65 }, (_, k) => (2 * Math.PI * k) / 64);
  const value = (t, i) => radius * (i === 0 ? Math.cos(t) : (Math.sin(t) * (n - i)) / (n - 1));
  return { times, states: times.map((t) => new Float64Array(n).map((_, i) => value(t, i))) };
}

/** z' = (growth + i·(1 + ρ/2))·z + D·Δz for z = x + iy in each cell, with ρ = |z|². */
function ring(cells, growth, diffusion) {
  const equations = {};
  for (let j = 0; j < cells; j++) {
    const [g, turn] = [growth, '1 + ρ/2'].map((formula) => `(${formula.replaceAll('ρ', `(x${j}^2 + y${j}^2)`)})`);
    const spread = (v) => `${diffusion}*(${v}${(j + cells - 1) % cells} - 2*${v}${j} + ${v}${(j + 1) % cells})`;
    equations[`x${j}`] = `${g}*x${j} - ${turn}*y${j} + ${spread('x')}`;
    equations[`y${j}`] = `${g}*y${j} + ${turn}*x${j} + ${spread('y')}`;
  }
  return equations;
}

function inStep(settings, squared, p) {
  const times = Array.from({ length: 65 }, (_, k) => (2 * Math.PI * k) / 64 / (1 + squared / 2));
  const states = times.map((_, k) =>
    new Float64Array(settings.system.dimension).map(
      (_, i) => Math.sqrt(squared) * Math.cos((2 * Math.PI * k) / 64 - ((i % 2) * Math.PI) / 2),
    ),
  );
  return succeeded(cycleNear({ times, states }, p, settings));
}

describe('the Krylov solver', () => {
  it.each([59, 60])('agrees with the direct one for %d variables', (n) => {
    const settings = settingsOf(withTail(radial('p - ρ'), n, 0.1), [[0, 1]]);
    const point = succeeded(cycleNear(withLinearTail(0.3, n), 0.09, settings));
    const { curve, mesh } = point.solution;
    const { u, tangent } = point;
    const gauge = gaugeOf(mesh, u, u, curve.scales);
    const scales = localScalesOf(mesh, u, curve.scales);
    const [krylov, direct] = [solverFor(settings, mesh), new DirectSolver(settings, mesh)].map((solver) => {
      const [residual, x] = [new Float64Array(u.length), genericVector(u.length)];
      solver.residual(gauge, combine(u, 1e-3, x), residual);
      solver.condense(gauge, u, new Float64Array(u.length), scales);
      solver.factor(mesh, [normalTo(curve, tangent)]);
      solver.solve(mesh, x);
      return { residual, x, ...solver.analyse({ mesh, u, scales, tolerance: 1e-7 }) };
    });
    const distance = (a, b) => weightedNorm(curve.weights, combine(a, -1, b)) / weightedNorm(curve.weights, b);
    expect(distance(krylov.residual, direct.residual)).toBeLessThan(1e-12);
    expect(distance(krylov.x, direct.x)).toBeLessThan(1e-5);
    expect([krylov.floquet.rest < 0, direct.floquet.modes.length]).toEqual([true, n - 1]);
    expect(krylov.floquet.modes[0].re).toBeCloseTo(direct.floquet.modes[0].re, 5);
    expect(krylov.determinant * direct.determinant).toBeGreaterThan(0);
  });

  it('finds the double multipliers of a λ-ω ring', () => {
    const [cells, diffusion, p] = [48, 3, 0.1];
    const point = inStep(settingsOf(ring(cells, 'p - ρ', diffusion), [[0, 1]]), p, p);
    const period = (2 * Math.PI) / (1 + p / 2);
    const decays = Array.from({ length: cells }, (_, k) => 4 * diffusion * Math.sin((Math.PI * k) / cells) ** 2);
    const exact = decays.flatMap((decay) => [-decay * period, (-2 * p - decay) * period]).sort((a, b) => b - a);
    const { modes, rest } = point.solution.spectrum;
    expect(periodOf(point)).toBeCloseTo(period, 8);
    expect(modes).toHaveLength(5);
    expect(rest).toBeLessThan(exact[5]);
    for (const [k, { re }] of modes.entries()) expect(re).toBeCloseTo(exact[k + 1], 5);
  });

  it('passes the fold of a λ-ω ring', () => {
    const start = inStep(settingsOf(ring(48, 'p + ρ - ρ^2', 30), [[-0.3, -0.23]]), 0.6, -0.24);
    const { curve } = start.solution;
    const { special, points } = branchFrom(pointOn(curve, start.u.slice(), -1));
    expect(special.map(({ type }) => type)).toEqual(['LPC']);
    expect(special[0].point.u.at(-1)).toBeCloseTo(-0.25, 9);
    expect([points[0], points.at(-1)].map(({ solution }) => isStable(solution.spectrum))).toEqual([true, false]);
  });

  it.each([
    ['PD', { ...moebius('p'), s: '-s' }, cyclesFromDoubling],
    ['BPC', { ...radial('1 - ρ'), s: '(p + x)*s - s^3' }, cyclesFromBranchPoint],
    ['NS', { ...radial('1 - ρ'), a: '(p + x)*a - 0.3*b', b: '(p + x)*b + 0.3*a' }],
  ])('finds a %s, and the branch that begins there', (type, core, switchAt) => {
    const { special } = branchFrom(nearCircle(1, -0.03, settingsOf(withTail(core, 90), [[-0.05, 0.05]])));
    expect(special.map((each) => each.type)).toEqual([type]);
    const [{ point }] = special;
    expect(point.solution.spectrum.rest).toBeLessThan(0);
    expect(point.u.at(-1)).toBeCloseTo(0, 7);
    if (!switchAt) return;
    const { u, tangent, solution } = succeeded(switchAt(point));
    const next = succeeded(correct(solution.curve, combine(u, 0.02, tangent), normalTo(solution.curve, tangent), 1));
    expect([next.u.at(-1) > 0, isStable(next.solution.spectrum)]).toEqual([true, true]);
  });

  it('does not call a cycle stable whose growing mode turns too fast for the mesh', () => {
    const core = { ...radial('1 - ρ'), a: '0.1*a - 3000*b', b: '0.1*b + 3000*a' };
    const point = succeeded(nearCircle(1, 0, settingsOf(withTail(core, 210), [[-1, 1]])));
    expect(isStable(point.solution.spectrum)).not.toBe(true);
  });

  it('sees one growing mode beside a crowd of slow ones', () => {
    const slow = Array.from({ length: 300 }, (_, i) => [`s${i}`, `${i === 150 ? 'p' : -0.01 - i / 3000}*s${i}`]);
    const settings = settingsOf({ ...radial('1 - ρ'), ...Object.fromEntries(slow) }, [[-1, 1]]);
    const [below, above] = [-0.02, 0.001].map((p) => succeeded(nearCircle(1, p, settings)).solution.spectrum);
    expect([isStable(below), isStable(above)]).toEqual([true, false]);
    expect(above.modes[0].re).toBeCloseTo(0.002 * Math.PI, 7);
  });
});

it('takes the cycles of over a thousand variables for practical only with a band', () => {
  const { system } = settingsOf(withTail(radial('p - ρ'), 1001), [[0, 1]]);
  expect([system, withAllEigenvalues(system)].map(areCyclesPractical)).toEqual([true, false]);
});
