// A sweep's folder: a result for each finished value, and a record of which sweep they belong to.

import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Result } from '@bautin/diagrams';
import { InputError, inspectModel, type Model, saveModel } from '@bautin/equations';
import { toJson } from '@bautin/formats';
import { readResult, VERSION } from '@bautin/results';
import { checkWritable, makeFolder, readText } from '../command/files.ts';
import { type Computed, outlineOf } from './compute.ts';
import { fileNameOf, fileResult, isClaimed, RECORD, refusalOf } from './filing.ts';
import type { Plan, Value } from './plan.ts';
import type { Store } from './run.ts';

const MAX_NAME_LENGTH = 255;

/** A function's text leaves out the constants that it refers to. Most changes to those show in its first rates. */
function traceOf(model: Model): unknown {
  if (!model.rhs) return undefined;
  try {
    return [String(model.rhs), inspectModel(model).rhs];
  } catch {
    return String(model.rhs);
  }
}

const sorted = (record: object = {}): [string, unknown][] =>
  Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1));

/** All that the results depend on, whatever the order of the options. */
function recordOf({ task: { kind, model, options }, over }: Plan, code: readonly string[]): string {
  const { set, init, bounds, ...others } = options;
  const given = sorted(others).filter(([, value]) => value !== undefined);
  const inputs = JSON.stringify([saveModel(model), traceOf(model), given, [set, init, bounds].map(sorted), ...code]);
  const digest = createHash('sha256').update(inputs).digest('hex');
  return toJson({ version: VERSION, kind, model: model.name, over: Object.fromEntries(over), digest });
}

/** `code` is the text of the files that a plain function comes from, if they are known. */
export function openFolder(folder: string, plan: Plan, code: readonly string[] = []): Store {
  const pathOf = (value: Value): string => join(folder, fileNameOf(value));
  const long = plan.all.find((value) => fileNameOf(value).length > MAX_NAME_LENGTH);
  if (long) throw new InputError(`Cannot write the result for ${long.label}: its name is too long for a file.`);
  const filing = { folder, record: recordOf(plan, code) };
  makeFolder(folder);
  checkWritable(join(folder, RECORD));
  // Results are sought first, since another shard may be writing: the record comes before any of them.
  const hasResults = plan.all.some((value) => existsSync(pathOf(value)));
  if (!isClaimed(filing) && hasResults) throw refusalOf(filing);
  const load = (value: Value): Result | undefined => {
    const path = pathOf(value);
    if (!existsSync(path)) return undefined;
    const text = readText(path);
    try {
      return readResult(text, path) as Result;
    } catch {
      // A power cut can empty even a renamed file. It is computed again.
      return undefined;
    }
  };
  const outlines = new Map<string, Result>();
  return {
    filing,
    load,
    outline(value: Value): Result | undefined {
      const result = outlines.has(value.label) ? undefined : load(value);
      if (result) outlines.set(value.label, outlineOf(result));
      return outlines.get(value.label);
    },
    save(value: Value, { result, isFiled }: Computed): void {
      if (!isFiled) fileResult(filing, value.values, result);
      outlines.set(value.label, outlineOf(result));
    },
  };
}
