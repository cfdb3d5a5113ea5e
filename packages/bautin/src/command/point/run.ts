import { existsSync, realpathSync } from 'node:fs';
import { extname, parse } from 'node:path';
import { SENSITIVITY_OPTIONS, SOLUTION_OPTIONS, sensitivity, solution } from '@bautin/diagrams';
import { InputError } from '@bautin/equations';
import { toCsv, toJson, toTable } from '@bautin/formats';
import type { Sensitivity } from '@bautin/results';
import { checkWritable, writeWhole } from '../files.ts';
import { optionsOf } from '../flags/option-flags.ts';
import { type JobFlags, runJob } from '../job.ts';
import { loadPoint, type PointFlags } from '../loading/load-result.ts';
import { print } from '../terminal/terminal.ts';

const WRITERS: ReadonlyMap<string, (result: Sensitivity) => string> = new Map([
  ['.json', toJson],
  ['.csv', toCsv],
]);

/** What is written here holds no branches, so it must not replace the result that it comes from. */
function checkNotSource(file: string, { out = [] }: JobFlags): void {
  const same = out.find((path) => existsSync(path) && realpathSync(path) === realpathSync(file));
  if (same) throw new InputError(`Cannot write ${same}: it is the result that is read.`);
}

export async function runSolution(file: string, flags: PointFlags & JobFlags): Promise<void> {
  const { result, id, model } = await loadPoint(file, flags);
  checkNotSource(file, flags);
  await runJob(flags, {
    kind: 'solution',
    names: [parse(file).name, 'point', `${id}`],
    compute: () => solution(result, id, { ...optionsOf(SOLUTION_OPTIONS, flags), model }),
  });
}

export async function runSensitivity(file: string, flags: PointFlags & JobFlags): Promise<void> {
  const { result, id, model } = await loadPoint(file, flags);
  checkNotSource(file, flags);
  const files = [...new Set(flags.out)].map((path) => {
    const write = WRITERS.get(extname(path).toLowerCase());
    if (!write) throw new InputError(`Cannot write ${path}: its name must end in .csv or .json.`);
    checkWritable(path);
    return { path, write };
  });
  const found = sensitivity(result, id, { ...optionsOf(SENSITIVITY_OPTIONS, flags), model });
  if (flags.json) process.stdout.write(toJson(found));
  else print(toTable(found) + (files.length ? '\n' : ''));
  for (const { path, write } of files) {
    writeWhole(path, write(found));
    print(`Wrote ${path}\n`);
  }
}
