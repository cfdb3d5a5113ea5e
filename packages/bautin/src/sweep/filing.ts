// Writing a value's result into the folder of its sweep, from any thread.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Result } from '@bautin/diagrams';
import { InputError } from '@bautin/equations';
import { toJson } from '@bautin/formats';
import { readText, writeWhole } from '../command/files.ts';
import type { Value } from './plan.ts';
import type { Filing } from './run.ts';

export const RECORD: string = 'sweep.json';

export function fileNameOf({ values }: Pick<Value, 'values'>): string {
  const parts = Object.entries(values).map(([name, value]) => `${encodeURIComponent(name)}=${value}`);
  return `${parts.join(',')}.json`;
}

export function refusalOf({ folder }: Filing): InputError {
  return new InputError(
    `${folder} holds another sweep: its model, options, values or version of bautin differ. Choose another folder, or remove that one.`,
  );
}

/** Whether the folder has this sweep's record. Throws if it has another's. */
export function isClaimed(filing: Filing): boolean {
  const path = join(filing.folder, RECORD);
  if (!existsSync(path)) return false;
  if (readText(path) !== filing.record) throw refusalOf(filing);
  return true;
}

export function fileResult(filing: Filing, values: Value['values'], result: Result): void {
  // Claimed only now, so that a run with a slip in its options does not bar the corrected one.
  if (!isClaimed(filing)) writeWhole(join(filing.folder, RECORD), filing.record);
  writeWhole(join(filing.folder, fileNameOf({ values })), toJson(result));
}
