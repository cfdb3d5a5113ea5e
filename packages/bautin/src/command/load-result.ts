// A saved result and one of its points, as the command line names them.
import { extname } from 'node:path';
import { describeIds, withBranches } from '@bautin/diagrams';
import { InputError, type Model } from '@bautin/equations';
import { type Result, readResult } from '@bautin/results';
import { readText } from './files.ts';
import { loadModel } from './load-model.ts';

export interface PointFlags {
  point?: number;
  model?: string;
}

export interface LoadedResult {
  readonly result: Result;
  /** From `--model`, for a result of a plain function. */
  readonly model: Model | undefined;
}

export function isResultFile(source: string): boolean {
  return extname(source).toLowerCase() === '.json';
}

export async function loadResult(file: string, flags: PointFlags): Promise<LoadedResult> {
  if (!isResultFile(file))
    throw new InputError(`${file} is not a saved result. Save one first: bautin diagram ${file} --out run.json`);
  const result = withBranches(readResult(readText(file), file), file);
  return { result, model: flags.model === undefined ? undefined : await loadModel(flags.model, {}) };
}

/** For a command that needs `--point`. */
export async function loadPoint(file: string, flags: PointFlags): Promise<LoadedResult & { readonly id: number }> {
  const loaded = await loadResult(file, flags);
  if (flags.point === undefined) throw new InputError(`Name a point with --point. ${describeIds(loaded.result)}.`);
  return { ...loaded, id: flags.point };
}
