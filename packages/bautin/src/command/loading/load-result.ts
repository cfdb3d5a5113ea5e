// A saved result and one of its points, as the command line names them.
import { describeIds, withBranches } from '@bautin/diagrams';
import { InputError, type Model } from '@bautin/equations';
import type { Result } from '@bautin/results';
import { isResultFile, loadStandIn, type PointFlags } from './load-model.ts';

export type { PointFlags };

export interface LoadedResult {
  readonly result: Result;
  /** From `--model`, for a result of a plain function. */
  readonly model: Model | undefined;
}

export async function loadResult(file: string, flags: PointFlags): Promise<LoadedResult> {
  if (!isResultFile(file))
    throw new InputError(`${file} is not a saved result. Save one first: bautin diagram ${file} --out run.json`);
  const [result, { model }] = await loadStandIn(file, flags);
  return { result: withBranches(result, file), model };
}

/** For a command that needs `--point`. */
export async function loadPoint(file: string, flags: PointFlags): Promise<LoadedResult & { readonly id: number }> {
  const loaded = await loadResult(file, flags);
  if (flags.point === undefined) throw new InputError(`Name a point with --point. ${describeIds(loaded.result)}.`);
  return { ...loaded, id: flags.point };
}
