import { parse } from 'node:path';
import { readResult } from '@bautin/results';
import { readText } from './files.ts';
import { checkOnlyPictures, type OutputFlags, prepareOutputs } from './outputs.ts';

export async function runPlot(files: readonly string[], flags: OutputFlags): Promise<void> {
  if (files.length > 1) checkOnlyPictures(flags);
  const results = files.map((file) => readResult(readText(file), file));
  const stems = files.map((file) => parse(file).name);
  const write = await prepareOutputs(
    flags,
    results[0].kind,
    undefined,
    stems[0] + (files.length > 1 ? '-overlay' : ''),
  );
  // Results of one kind look alike, so each is named after its file.
  const hasTwin = (index: number): boolean => results.filter(({ kind }) => kind === results[index].kind).length > 1;
  const labels = new Set(stems).size === stems.length ? stems : files;
  write(results.map((result, index) => ({ result, label: hasTwin(index) ? labels[index] : undefined })));
}
