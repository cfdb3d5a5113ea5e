// npm run paper [-- --manual]: the numbers and figures of Kaouri, Chapman and Maini, "Mathematical modelling of calcium
// signalling taking into account mechanical effects". --manual also refreshes the table and the figures of docs/paper.md.
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import { ROOT } from '../../tests/run-command.ts';
import { compare, type Entry } from './compare.ts';
import { diagramFigures } from './figures/diagrams.ts';
import { oscillationFigures } from './figures/oscillations.ts';
import { planeFigures } from './figures/plane.ts';
import { slowManifoldFigures } from './figures/slow-manifold.ts';
import { trajectoryFigures } from './figures/trajectories.ts';
import { markdownTable, summary, textTable } from './table.ts';
import { cycleFindings } from './values/cycles.ts';
import { equilibriumFindings } from './values/equilibria.ts';
import { layerFindings } from './values/layer.ts';
import { planeFindings } from './values/plane.ts';
import { trajectoryFindings } from './values/trajectories.ts';

const OUTPUT = 'benchmarks/paper/output';
const PAGE = 'docs/paper.md';
const TABLE_IN_PAGE = /(?<=<!-- table -->\n)[\s\S]*(?=<!-- end of table -->)/;

function read(path: string): string {
  return readFileSync(join(ROOT, path), 'utf8');
}

function write(path: string, text: string): void {
  const file = join(ROOT, path);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(`${file}.tmp`, text);
  renameSync(`${file}.tmp`, file);
}

const { values: flags } = parseArgs({ options: { manual: { type: 'boolean' } } });

const entries: Entry[] = JSON.parse(read('benchmarks/paper/values.json')).values;
const rows = compare(entries, {
  ...layerFindings,
  ...equilibriumFindings,
  ...cycleFindings,
  ...planeFindings,
  ...trajectoryFindings,
});
const failed = rows.some(({ verdict }) => verdict === 'FAIL');
console.log(`${textTable(rows)}\n\n${summary(rows)}\n`);
process.exitCode = failed ? 1 : 0;

const figures = Object.entries({
  ...diagramFigures(),
  ...trajectoryFigures(),
  ...planeFigures(),
  ...oscillationFigures(),
  ...slowManifoldFigures(),
});
for (const [name, svg] of figures) write(`${OUTPUT}/${name}.svg`, svg);
console.log(`Wrote ${figures.length} figures to ${OUTPUT}/. ${(performance.now() / 1000).toFixed(1)} s in all.`);

if (flags.manual && !failed) {
  const page = read(PAGE).replace(TABLE_IN_PAGE, () => `\n${markdownTable(rows)}\n\n${summary(rows)}\n\n`);
  write(PAGE, page);
  for (const [name, svg] of figures) {
    if (page.includes(`images/paper/${name}.svg`)) write(`docs/images/paper/${name}.svg`, svg);
  }
  console.log(`Refreshed ${PAGE} and its figures.`);
}
