import { readFileSync } from 'node:fs';
import { buildSystem, defineModel, stateOf } from '@bautin/equations';
import { parameterValues, profileOf } from '@bautin/orbits';
import { readResult } from '@bautin/results';
import { describe, expect, it } from 'vitest';
import { curves } from '../curves.ts';
import { diagram } from '../diagram.ts';
import { problemOf } from '../options/problem.ts';
import { of, run } from '../test-diagrams.ts';
import { polar, small } from '../test-models.ts';
import { modelAt, savedPoint } from './saved-point.ts';
import { solveAgain, solvedPoint } from './solve-again.ts';

const saved = (result) => readResult(JSON.stringify(result));
const cycleAt = (result, choice, model?) => solvedPoint(result, choice, model).solved.point;
const fixture = (name) =>
  readResult(readFileSync(new URL(`../../../formats/src/fixtures/${name}.json`, import.meta.url), 'utf8'));

// Cycles have p + s − s² = 0 for s = r², and the period 2π/(1 + s).
const bautin = small(polar('p + q*s - s^2', '1 + s'), {}, { q: 1 });
const result = saved(run(bautin, [-1, 1], { at: [0.75] }));

function expectOnBranch(cycle, digits) {
  const { period, max } = profileOf(cycle);
  const s = max[0] ** 2;
  expect(parameterValues(cycle)[0]).toBeCloseTo(s * s - s, digits);
  expect(period).toBeCloseTo((2 * Math.PI) / (1 + s), digits);
}

describe('a saved point, solved again', () => {
  it('is the fold of cycles itself, on its own mesh', () => {
    const [fold] = of(result, 'LPC');
    const cycle = cycleAt(result, fold.id);
    expect(profileOf(cycle).max[0]).toBeCloseTo(Math.SQRT1_2, 8);
    expect(profileOf(cycle).times).toHaveLength(result.branches[1].points[fold.index].orbit.t.length);
  });

  it.each(['all', 'special'])('is any cycle of a branch, with the orbits of %s', (orbits) => {
    const thinned = saved(run(bautin, [-1, 1], { orbits }));
    thinned.branches[1].points.forEach((point, index) => {
      if (index % 5 !== 3) return;
      const cycle = cycleAt(thinned, { branch: 2, index });
      expectOnBranch(cycle, 5);
      expect(parameterValues(cycle)[0]).toBeCloseTo(point.parameters.p, 6);
    });
  });

  it('serves a problem in another parameter', () => {
    const point = savedPoint(result, of(result, 'UZ').find(({ period }) => period).id);
    const problem = problemOf(modelAt(point, bautin), { param: { q: [0, 2] } }, 'diagram');
    const cycle = solveAgain(problem, point).point;
    expect(parameterValues(cycle)[0]).toBeCloseTo(1, 9);
    expect(profileOf(cycle).max[0]).toBeCloseTo(Math.sqrt(1.5), 8);
  });

  it('is a point of curves, with the second parameter held', () => {
    const plane = saved(curves(bautin, { param: { p: [-1, 1], q: [0.5, 1.8] }, at: [1.5], follow: ['LPC'] }));
    expect(profileOf(cycleAt(plane, of(plane, 'UZ')[0].id)).max[0]).toBeCloseTo(Math.sqrt(0.75), 7);
  });

  it('keeps a varied total, and leaves a clock aside', () => {
    const model = small({ a: 'b - a^2', b: 'a^2 - b', clock: '1' }, { a: 1, b: 1 });
    const totals = saved(diagram(model, { param: { total_a: [1, 8] }, at: [6] }));
    const { problem, solved } = solvedPoint(totals, 1);
    expect(stateOf(problem.system, solved.z)).toEqual({ a: expect.closeTo(2, 12), b: expect.closeTo(4, 12) });
    expect(solved.z.at(-1)).toBeCloseTo(6, 12);
  });

  const plain = defineModel({
    name: 'plain',
    parameters: { p: 0 },
    variables: { x: 1, z: 1 },
    rhs: ({ x, z }, { p }) => ({ x: z + p - x * x, z: -z }),
  });

  it.each([small({ x: 'z + p - x^2', z: '-z' }, { x: 1, z: 1 }), plain])(
    'keeps a variable frozen in $name',
    (model) => {
      const frozen = saved(diagram(model, { param: { z: [-1, 5] }, at: [4] }));
      const point = solvedPoint(frozen, of(frozen, 'UZ')[0].id, model.rhs && model);
      const system = buildSystem(modelAt(point, point.model), ['p']);
      const f = new Float64Array(1);
      system.rhs(system.start.with(1, 3), f);
      expect(system.names).toEqual(['x', 'p']);
      expect(f[0]).toBeCloseTo(3, 8);
    },
  );

  it.each(['format-1', 'format-1-curves'])('is each point of %s', (name) => {
    const old = fixture(name);
    for (const { id, state, max } of old.special) {
      const { problem, solved } = solvedPoint(old, id);
      if (max) expect(profileOf(solved.point).max[0]).toBeCloseTo(max.x, 4);
      else expect(stateOf(problem.system, solved.z).x).toBeCloseTo(state.x, 9);
    }
  });

  it('says what is wrong', () => {
    expect(() => solvedPoint(result, 9)).toThrow("There is no point 9. The result's special points are 1 to 4.");
    expect(() => solvedPoint(result, '1')).toThrow('Name a point by its id');
    expect(() => solvedPoint(result, { branch: 3, index: 0 })).toThrow('There is no branch 3');
    expect(() => solvedPoint(result, { branch: 2, index: 0 })).toThrow('no amplitude');
    expect(() => solvedPoint(fixture('format-1-simulation'), 1)).toThrow('is a simulation');
    expect(() => solvedPoint(saved(diagram(plain, { param: { p: [-1, 1] } })), 1)).toThrow('is a plain function');
    expect(() => solvedPoint(result, 1, plain)).toThrow('does not have the variables and parameters');
    const edited = { ...result, model: { ...result.model, parameters: { p: 0, q: 1.1 } } };
    expect(() => solvedPoint(edited, of(result, 'LPC')[0].id)).toThrow('could not be computed again');
  });
});
