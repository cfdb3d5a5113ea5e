// The command and the program that the page gives are run, for each place that a model can come from.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { excerptOf } from '../../packages/explorer/src/problems/excerpt.ts';
import { callOf, goingOn } from '../../packages/explorer/src/problems/going-on.ts';
import { commandFor, filesFor, programFor } from '../../packages/explorer/src/reproduce.ts';
import { solve } from '../../packages/explorer/src/solution.ts';
import { solutionJob } from '../../packages/explorer/src/solutions/job.ts';
import { responseRecipe, seriesRecipe } from '../../packages/explorer/src/solutions/recipes.ts';
import { editedSource, sourceOfModel, sourceOfOde } from '../../packages/explorer/src/source.ts';
import { reply, workOnSaved } from '../../packages/explorer/src/tasks.ts';
import { withAxes, withSource, withValue, workIn, workOn } from '../../packages/explorer/src/work.ts';
import { toJson } from '../../packages/formats/src/index.ts';
import { plot } from '../../packages/plot/src/index.ts';
import { shapedPoint } from '../../packages/results/src/index.ts';
import { inScratchProject, runBlock } from '../manual/examples.ts';

// XPPAUT can take neither the long name nor the unit.
const MODEL = {
  name: 'cell',
  parameters: { stimulus_current: 1, q: -1 },
  variables: { x: 1, z: 0 },
  equations: { x: 'stimulus_current + q + z - x^2', z: '-z' },
  units: { x: 'µM' },
};
const BUILT_IN = { morrisLecar: 'morris-lecar' };
const RANGES = Object.entries({ stimulus_current: [-3, 3], q: [-2, 0] });
const compute = (work, view, more) => {
  const job = callOf(work, view);
  return reply({ task: 'compute', argument: { ...job, options: { ...job.options, ...more } }, isFirstTry: false })
    .value;
};

const plugin = workOn(sourceOfModel(MODEL, 'cell.mjs'), RANGES);
const json = toJson(compute(plugin, 'diagram', { at: [2] }));
const saved = workOnSaved(json, 'results/run.json');
const edited = (work) => withSource(work, editedSource(work.source, work.source.text.replace("z'=", "z'=0.5+")));
const ode = workOn(
  sourceOfOde('cell', "par p=1\ninit x=1\n#include rate.inc\nx'=f+z\nz'=-z\n", { 'rate.inc': 'f=p-x^2\n' }),
);

const on = (text, ranges, options = {}) => ({
  ...workOn(sourceOfOde('cell', text, {}), Object.entries(ranges)),
  options,
});
const fromFold = (work, result, view) =>
  goingOn(
    work,
    work,
    result,
    result.special.find(({ type }) => type === 'LP'),
    view,
  );
const oneParameter = { ...plugin, view: 'diagram' };
const foldCurve = fromFold(oneParameter, compute(oneParameter, 'diagram'), 'curves');
const BRATU = "par p=0\nu'=v\nv'=-p*exp(u)\nbdry u\nbdry u'\n@ total=1\n";
const NAGUMO = "par a=0.25,c=0.3\nu'=v\nv'=-c*v-u*(1-u)*(u-a)\n";

test.each([
  [
    'a boundary-value problem',
    on(BRATU, { p: [0, 4] }, { bvp: true, at: [1, 2], follow: [], bounds: { u: [-1, 5] } }),
    'diagram',
  ],
  ['a connection', on(NAGUMO, { a: [0.2, 0.3] }, { free: 'c', from: { u: 1 }, to: { u: 0 } }), 'diagram'],
  ['the curve through a point', foldCurve, 'curves'],
  [
    'a point of a saved result, carried by a slider',
    withValue(fromFold(saved, saved.saved, 'diagram'), 'q', -0.5),
    'diagram',
  ],
  ['a built-in model', reply({ task: 'open', argument: 'morris-lecar' }).value, 'diagram'],
  ['two parameters of a plugin', withAxes(plugin, 'curves', { xlim: [-1, 2], ylim: [-1.5, -0.5] }), 'curves'],
  ['an edited model with units', edited(plugin), 'diagram'],
  ['an edited file that includes another', edited(ode), 'diagram'],
  ['a saved result', withAxes(saved, 'diagram', { xlim: [-1, 2.5] }), 'diagram'],
  ['a saved result with another value', withValue(saved, 'q', -2), 'diagram'],
  ['a slice at a frozen variable', workOn(plugin.source, [RANGES[0], ['z', [0, 1]]], { z: 0.5 }), 'diagram'],
])('%s', (_, whole, view) => {
  const work = workIn(whole, view);
  const picture = plot(work.saved ?? compute(work, view), work.axes[view]);
  inScratchProject((folder) => {
    const own = Object.entries({ 'cell.mjs': `export default ${JSON.stringify(MODEL)};`, 'run.json': json });
    for (const [name, text] of [...own, ...filesFor(work, view)]) writeFileSync(join(folder, name), text);
    for (const [language, code] of Object.entries({
      sh: commandFor(work, view),
      ts: programFor(work, view, BUILT_IN),
    })) {
      runBlock({ language, info: '', code }, folder);
      const path = join(
        folder,
        readdirSync(folder).find((name) => name.endsWith('.svg')),
      );
      // A model is named after its file.
      expect(readFileSync(path, 'utf8').replace('cell-edited', 'cell')).toBe(picture);
      rmSync(path);
    }
  });
});

test('the phase response and the run with noise of a chosen cycle', () => {
  const work = on("par p=-1\nwiener w\ng=p-x^2-y^2\nx'=g*x-y+0.1*w\ny'=x+g*y\n", { p: [-1, 1] });
  const result = compute(work, 'diagram');
  const place = { branch: 1, index: result.branches[1].points.length - 3 };
  const point = shapedPoint(result.branches[1], place.index);
  const shown = solve(solutionJob(result, point, { plane: { starts: [] }, seed: 3 }));
  const recipes = [seriesRecipe(work, shown, 'y'), responseRecipe(work, result, point, undefined, 'y')];
  const [series, response] = recipes.map((recipe) => {
    let written = {};
    inScratchProject((folder) => {
      for (const [name, text] of filesFor(work, recipe)) writeFileSync(join(folder, name), text);
      const code = `${commandFor(work, recipe)} --out out.json --out out.svg`;
      runBlock({ language: 'sh', info: '', code }, folder);
      runBlock({ language: 'ts', info: '', code: programFor(work, recipe, {}) }, folder);
      const read = (name) => readFileSync(join(folder, name), 'utf8');
      expect(read(`cell-${recipe.names}.svg`)).toBe(read('out.svg'));
      written = JSON.parse(read('out.json'));
    });
    return written;
  });
  expect(series.values.y).toEqual(shown.noisy.values.y);
  const own = reply({ task: 'respond', argument: excerptOf(result, place) }).value;
  for (const {
    response: { y },
  } of [own, response])
    expect(y[0]).toBeCloseTo(1 / Math.sqrt(point.parameters.p), 4);
});
