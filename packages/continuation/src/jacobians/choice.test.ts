import { buildSystem, defineModel } from '@bautin/equations';
import { expect, test } from 'vitest';
import { entriesAt, jacobiansOf, nullDirection, withAllEigenvalues } from './choice.ts';

const CELLS = 101;
const cells = Array.from({ length: CELLS }, (_, j) => j);
const at = (j) => (j < 0 || j === CELLS ? '0' : `u${j}`);
const heat = buildSystem(
  defineModel({
    name: 'heat',
    parameters: { p: 0 },
    variables: Object.fromEntries(cells.map((j) => [at(j), 0])),
    equations: Object.fromEntries(cells.map((j) => [at(j), `${at(j - 1)} - 2*${at(j)} + ${at(j + 1)} + 2*p`])),
  }),
  ['p'],
);
const ones = new Float64Array(CELLS + 1).fill(1);

test.each([
  ['left to choose', heat, 3 * CELLS - 2, false],
  ['asked for all eigenvalues', withAllEigenvalues(heat), CELLS ** 2, true],
])('the heat equation, %s, has its sine modes and its parabola', (_, system, kept, all) => {
  const entries = entriesAt(system, system.start);
  expect(entries).toHaveLength(kept + CELLS);
  const { modes } = jacobiansOf(system).spectra()(entries, ones);
  expect(modes.length === CELLS).toBe(all);
  for (const k of [1, 2, 3])
    expect(modes[k - 1].re).toBeCloseTo(-4 * Math.sin((k * Math.PI) / (2 * CELLS + 2)) ** 2, 11);
  const direction = nullDirection(system, system.start, ones);
  for (const j of cells) expect(direction[j] / direction[CELLS] / ((j + 1) * (CELLS - j))).toBeCloseTo(1, 8);
});
