// The command and the program that the page gives are run, for each place that a model can come from.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { commandFor, filesFor, programFor } from '../../packages/explorer/src/reproduce.ts';
import { editedSource, sourceOfModel, sourceOfOde } from '../../packages/explorer/src/source.ts';
import { reply, workOnSaved } from '../../packages/explorer/src/tasks.ts';
import { jobOf, withAxes, withSource, withValue, workIn, workOn } from '../../packages/explorer/src/work.ts';
import { toJson } from '../../packages/formats/src/index.ts';
import { plot } from '../../packages/plot/src/index.ts';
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
  const job = jobOf(work, view);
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

test.each([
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
