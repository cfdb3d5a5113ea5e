import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { blocksOf, readPage } from '../manual/examples.ts';
import { scratchFolder } from '../package/scratch-folder.ts';

const { bautin, save, read, written } = scratchFolder();

test('a variable that is set aside is refused with the reason, before anything is computed', () => {
  save('count.ode', "par p=0\nx'=p-x\nq'=x\n");
  const { status, stdout, stderr } = bautin('diagram count.ode --param p=0:1 --x q --out run.json');
  expect([status, stdout, written()]).toEqual([2, '', []]);
  expect(stderr).toContain('"q" is not in the diagram. It is set aside');
});

test('a file of the first release gives outputs from its model', () => {
  const saved = JSON.parse(
    readFileSync(new URL('../../packages/formats/src/fixtures/format-1.json', import.meta.url), 'utf8'),
  );
  const withAux = (aux) => save('old.json', JSON.stringify({ ...saved, model: { ...saved.model, aux } }));
  withAux({ shifted: 'x + p' });
  expect(bautin('plot old.json --x norm --y mean:shifted --out old.svg --out old.csv').status).toBe(0);
  const [head, ...rows] = read('old.csv')
    .toString()
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  for (const row of rows) {
    const [mean, x, p] = ['mean.shifted', 'mean.x', 'param.p'].map((name) =>
      Number.parseFloat(row[head.indexOf(name)]),
    );
    expect(mean).toBeCloseTo(x + p, 9);
  }
  for (const aux of [null, { shifted: 'x +' }]) {
    withAux(aux);
    expect(bautin('plot old.json --y shifted')).toMatchObject({ status: 2, stderr: expect.stringContaining('aux') });
  }
});

test("the cell cycle's MPF has the extrema and the mean that a simulation gives, over three decades", () => {
  const { code } = blocksOf(readPage('docs/cell-cycle.md')).find(({ info }) => info.includes('yeast.ode'));
  save('yeast.ode', code);
  const { special } = JSON.parse(bautin('diagram yeast.ode --param mass=1.9:2.1 --set mass=2 --at 2 --json').stdout);
  const { period, auxMax, auxMin, auxMean } = special.find(({ stable }) => stable);
  const flags = `--time ${21 * period} --transient ${20 * period} --dt ${period / 50_000} --accuracy 1e-11`;
  const { MPF } = JSON.parse(bautin(`simulate yeast.ode --set mass=2 ${flags} --json`).stdout).values;
  const turn = MPF.slice(0, 50_000);
  expect(auxMax.MPF / auxMin.MPF).toBeGreaterThan(1000);
  expect(auxMax.MPF / Math.max(...turn)).toBeCloseTo(1, 5);
  expect(auxMin.MPF / Math.min(...turn)).toBeCloseTo(1, 4);
  expect(auxMean.MPF / (turn.reduce((sum, value) => sum + value) / turn.length)).toBeCloseTo(1, 5);
});
