// What the commands that compute have in common: check the outputs, compute, report, write.

import type { Range, Result } from '@bautin/diagrams';
import { fileStem, jsonInPieces, toTable } from '@bautin/formats';
import type { PlotSubject } from '@bautin/plot';
import { ENDS, type WritableResult } from '@bautin/results';
import type { Entries, SweptValues } from './flags/flag-values.ts';
import type { ModelFlags } from './loading/load-model.ts';
import type { OutputFlags } from './outputs.ts';
import { wasInterrupted } from './terminal/interrupt.ts';
import { type ProgressLine, progressLine } from './terminal/progress-line.ts';
import { complain, FAILED, print, send } from './terminal/terminal.ts';

export interface JobFlags extends OutputFlags {
  json?: boolean;
}

/** Those that the command reads itself. The rest go to the library, by the table of options. */
export interface SharedFlags extends ModelFlags, JobFlags {
  param?: Entries<Range>;
  over?: Entries<SweptValues>;
  threads?: number;
  folder?: string;
  shard?: readonly [k: number, n: number];
}

type Progress = (...report: Parameters<ProgressLine['update']>) => boolean;

export interface Job<R extends WritableResult> {
  kind: R['kind'];
  /** What the default picture is named after. */
  names: readonly string[];
  /** For a diagram or curves: what the options of the picture are checked against. */
  subject?: PlotSubject;
  /** `progress` returns false after Ctrl-C, if the computation is run by `runInterruptibly`. */
  compute(progress: Progress): R | Promise<R>;
  /** A message for each part of the computation that failed. The result is still printed and written. */
  failures?(result: R): string[];
}

export function failuresOf({ branches }: Result): string[] {
  const messages = branches.flatMap(({ id, ends }) =>
    ends.flatMap(({ reason, message }) => (ENDS[reason].failure ? `Branch ${id}: ${message}` : [])),
  );
  return [...new Set(messages)];
}

async function withProgress<R extends WritableResult>(compute: Job<R>['compute']): Promise<R> {
  const line = progressLine(process.stderr);
  try {
    return await compute((report) => {
      line.update(report);
      return !wasInterrupted();
    });
  } finally {
    line.clear();
  }
}

export async function runJob<R extends WritableResult>(flags: JobFlags, job: Job<R>): Promise<void> {
  const write = flags.json
    ? undefined
    : (await import('./outputs.ts')).prepareOutputs(flags, job.kind, job.subject, fileStem(job.names));
  const result = await withProgress<R>(job.compute);
  if (flags.json) await send(jsonInPieces(result));
  else print(`${toTable(result, flags)}\n`);
  for (const message of job.failures?.(result) ?? []) {
    complain(message);
    process.exitCode = FAILED;
  }
  await write?.([{ result }]);
}
