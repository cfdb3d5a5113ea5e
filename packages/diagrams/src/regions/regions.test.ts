import { areaOf, encloses, readResult } from '@bautin/results';
import { describe, expect, test } from 'vitest';
import { curves } from '../curves.ts';
import { diagram } from '../diagram.ts';
import { problemOf } from '../options/problem.ts';
import { polar, small } from '../test-models.ts';
import { chartOf } from './chart.ts';
import { doubtsOf, partsOf } from './parts.ts';
import { patchesOf, strung } from './patches.ts';
import { transectOf } from './readings.ts';

const BOX = { p: [-1, 1], q: [-1, 1] };
const run = (model, options = {}) => curves(model, { param: BOX, regions: true, ...options });
const nameOf = ({ equilibria, cycles, others = [], cascade, doubtful }) =>
  [equilibria, cycles, ...others, cascade && 'cascade', doubtful && 'doubtful']
    .filter((each) => each !== undefined)
    .join(' ');

/** Chords cut off about this much. */
function expectAreas({ regions, slivers }, exact) {
  expect(regions.map(nameOf)).toEqual(exact.map(([name]) => name));
  for (const [k, [, area]] of exact.entries()) expect(Math.abs(areaOf(regions[k]) - area)).toBeLessThan(2e-3);
  expect([...regions, ...slivers].reduce((sum, patch) => sum + areaOf(patch), 0)).toBeCloseTo(4, 12);
}

const bautin = small(polar('p + q*s - s^2'), {}, { p: -0.5, q: -0.5 });
/** Within the cusp 27p² = 4q³, up to q = 1. */
const CUSP = 8 / (5 * Math.sqrt(27));

describe('regions', () => {
  const result = run(bautin);

  test('beside a Bautin point, whose fold of cycles the first diagram does not cross', () => {
    expectAreas(result, [
      ['0 1', 2],
      ['1 0', 2 - 1 / 12],
      ['1 1', 1 / 12],
    ]);
    expect(readResult(JSON.stringify(result), 'saved.json').regions).toEqual(result.regions);
  });

  test('are not cut by curves of unstable solutions, and say where solutions escape', () => {
    // Only the saddle, at z = −√p, has a Hopf curve.
    const escaping = run(small({ ...polar('0.3*q - z - 0.5 - s'), z: 'p - z^2' }, { z: 0.7 }, { p: 0.5 }));
    expect(escaping.branches.map(({ kind }) => kind)).toContain('HB');
    expect(escaping.regions.map(nameOf).sort()).toEqual(['0 0 unbounded', '1 0']);
  });

  test('resolve a band of a ten-thousandth of the box', () => {
    const band = run(small(polar('p - 0.3*q^2 + 0.03*s - s^2')));
    expect(band.regions.map(nameOf)).toEqual(['1 0', '0 1', '1 1']);
  });

  test('of a forced system count its harmonic responses as equilibria', () => {
    const forced = small({ x: 'p + q*x - x^3', y: 'cos(t) + x - y' }, {}, { q: 0.5 });
    expectAreas(run(forced, { forcing: 2 * Math.PI }), [
      ['1 0', 4 - CUSP],
      ['2 0', CUSP],
    ]);
  });

  test('of a map say where a cascade was cut off', () => {
    // x → c − x² has its fold at c = −1/4, and doubles at 3/4 and 5/4.
    const map = {
      name: 'map',
      discrete: true,
      equations: { x: '0.55 + p + 0.1*q - x^2' },
      variables: { x: 0 },
      parameters: { p: 0, q: 0 },
    };
    const { regions } = run(map, { maxDoublings: 1 });
    const nameAt = (c) => regions.filter(({ outlines }) => encloses(outlines, [c - 0.6, 0.5])).map(nameOf);
    expect([-0.251, -0.249, 0.749, 0.751, 1.249].flatMap(nameAt)).toEqual([
      '0 0 unbounded',
      '1 0',
      '1 0',
      '0 1',
      '0 1',
    ]);
    expect(nameAt(1.251)).toEqual(['0 0 chaotic cascade']);
  });

  describe('without the fold of cycles', () => {
    const chart = chartOf(problemOf(bautin, { param: BOX }, 'curves'));
    const lacking = { ...result, branches: result.branches.filter(({ kind }) => kind === 'HB') };
    const along = (q) =>
      transectOf(
        diagram(bautin, { param: { p: BOX.p }, set: { q } }),
        { axis: 0, level: (q + 1) / 2 },
        { q },
        chart,
        2,
      );
    const judged = (known, transects) => {
      const parts = partsOf(known, transects, chart);
      const doubts = doubtsOf(parts);
      const { regions, slivers } = patchesOf(
        parts,
        doubts.map(({ part }) => part),
        (place) => place,
      );
      return [[...new Set(doubts.map(({ cause }) => cause))], regions.map(nameOf).sort(), slivers.length];
    };

    test('a slice that shows two counts in one part makes it doubtful', () => {
      const [causes, names] = judged(lacking, [along(0.8)]);
      expect(causes).toContain('inside');
      expect(names).toContain('1 0 doubtful');
    });

    test('so does a cycle that a subcritical Hopf curve cannot have made', () => {
      expect(judged(lacking, [along(-0.5)])[0]).toEqual(['across']);
    });

    test('a slice that misses a branch is overruled only by two, of which one crosses it', () => {
      const across = (cycles) => ({
        line: { axis: 1, level: 0.8 },
        readings: [{ range: [0, 1], equilibria: 0, cycles, isUnsure: false, cascade: false }],
        pins: [],
        others: [],
      });
      expect(judged(result, [along(-0.5), along(0.8), across(0)])[0]).toEqual([]);
      expect(judged(result, [along(0.8), across(0)])[0]).toContain('inside');
      expect(judged(result, [along(-0.5), along(0.8), across(2)])[0]).toContain('inside');
    });

    test('and with it, a part that no slice crosses is given no counts', () => {
      expect(judged(result, [along(-0.5)])).toEqual([[], ['0 1', '1 0'], 1]);
    });
  });

  test('are doubtful where the work ran out before slices had checked them', () => {
    const { regions } = run(small({ x: 'p + (q - 0.5)*x - x^3' }, {}, { q: -0.5 }), { effort: 1e-4 });
    expect(regions.map(nameOf)).toEqual(['1 0 doubtful']);
  });

  test('count the living state of a species that has died out', () => {
    // It has its fold at p = q/2 − 1/4.
    expectAreas(run(small({ x: 'x*(0.1*(q/2 - p - 0.25) - (x - 0.6)^2)' }, {}, { p: 0.9 })), [
      ['1 0', 2.5],
      ['2 0', 1.5],
    ]);
  });

  test('are left out of a run that is stopped', () => {
    const stopped = run(bautin, { progress: ({ statistics }) => statistics.steps < 0.9 * result.statistics.steps });
    expect(stopped.regions).toBeUndefined();
    expect(stopped.warnings).toContain('The run was stopped before the regions were counted.');
  });

  test('are refused with only some of the curves', () => {
    expect(() => run(bautin, { follow: ['HB'] })).toThrow('"follow" leaves out LP,');
    expect(() => curves(result, { point: result.special[0].id, regions: true })).toThrow('Regions need all the curves');
  });
});

test('slivers that touch at corners are one, with the same area', () => {
  const lens = (x) => ({
    outlines: [
      [
        [x, 0],
        [x + 1, 0],
        [x + 0.5, 1],
      ],
    ],
  });
  expect(strung([0, 2, 5, 1].map(lens)).map(areaOf)).toEqual([0.5, 1.5]);
});
