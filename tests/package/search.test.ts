// Conserved totals, the search, bounds and verification, through the command.
import { readFileSync } from 'node:fs';
import { beforeEach, expect, test } from 'vitest';
import { scratchFolder } from './scratch-folder.ts';

const { save, read, bautin } = scratchFolder();
const json = (line) => JSON.parse(bautin(`${line} --json`).stdout);

beforeEach(() => {
  for (const name of ['two-pools', 'split-window'])
    save(`${name}.ode`, readFileSync(new URL(`../conformance/models/report-${name}.ode`, import.meta.url), 'utf8'));
});

test('two pools: a1 = total_a1/3 and b1 = 2 total_b1/3', () => {
  expect(bautin('check two-pools.ode').stdout).toContain('Conserved: total_a1 = a1 + a2 = 2');
  const { branches, special, model } = json('diagram two-pools.ode --param total_a1=0.1:10 --set total_b1=9 --at 6');
  expect(branches).toHaveLength(1);
  expect(special.map(({ state }) => state.a1)).toEqual([expect.closeTo(2, 10)]);
  for (const { parameters, state, stable } of branches[0].points) {
    const wanted = [parameters.total_a1 / 3, (2 * parameters.total_a1) / 3, 6, 3];
    expect([...Object.values(state), stable]).toEqual([...wanted.map((value) => expect.closeTo(value, 8)), true]);
  }
  expect(model.variables.b1 + model.variables.b2).toBe(9);
  const { values } = json('simulate two-pools.ode --set total_a1=0.6 --time 20');
  expect([values.a1.at(-1), values.b1.at(-1)]).toEqual([expect.closeTo(0.2, 6), expect.closeTo(8 / 3, 6)]);
});

test('a curve of folds in a total: x (total - x) = k folds at k = total²/4', () => {
  save('fold.ode', "par k=0.5\ninit x=1.7, y=0.3\nx'=x*y-k\ny'=k-x*y\n");
  const { branches } = json('curves fold.ode --param k=0:5 --param total_x=1:4');
  expect(branches.map(({ kind }) => kind)).toEqual(['LP']);
  for (const { parameters } of branches[0].points) expect(parameters.k).toBeCloseTo(parameters.total_x ** 2 / 4, 8);
});

test('a search and a verification are reported, saved and read again', () => {
  const line = 'diagram split-window.ode --param k1=2:15 --search --bounds x=0:20 --bounds y=0:10 --verify';
  const { stdout } = bautin(`${line} --out run.json`);
  expect(stdout).toContain('Searched x from 0 to 20, y from 0 to 10');
  expect(stdout).toContain('The search added branch 2.');
  expect(stdout.match(/A search cannot prove that nothing is left/g)).toHaveLength(1);
  expect(stdout).toContain('no disagreement');
  expect(bautin('plot run.json --out run.svg').status).toBe(0);
  const saved = JSON.parse(read('run.json').toString());
  save('bad.json', JSON.stringify({ ...saved, verification: { ...saved.verification, checked: -1 } }));
  expect(bautin('plot bad.json').stderr).toContain('verification.checked');
});

test('without a search, the verification misses the other stable state', () => {
  const { stdout } = bautin('diagram split-window.ode --param k1=2:15 --bounds x=0:20,y=0:10 --verify');
  expect(stdout).toContain('Disagreement (missing): ');
});

test('a branch ends at the bounds', () => {
  const [{ ends, points }] = json('diagram two-pools.ode --param total_a1=1:10 --bounds a1=0:2').branches;
  const side = ends.findIndex(({ reason }) => reason === 'bounds');
  expect(points.at(-side).parameters.total_a1).toBeCloseTo(6, 6);
});

test.each([
  ['diagram two-pools.ode --param total_a=0:1', 'Did you mean "total_a1"?'],
  ['diagram two-pools.ode --param kaf=1:2 --bounds a1=3', 'low:high'],
  ['diagram two-pools.ode --param kaf=1:2 --bounds zz=0:3', '"zz"'],
  ['export two-pools.ode --param total_a1=0:1', 'cannot vary the conserved total'],
])('%s is refused', (line, message) => {
  expect(bautin(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
