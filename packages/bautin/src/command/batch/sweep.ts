// `diagram`, `curves` and `connect` with `--over`.

import { join } from 'node:path';
import type { ModelOrResult, Result } from '@bautin/diagrams';
import { InputError } from '@bautin/equations';
import { alignColumns, fileStem, toJson } from '@bautin/formats';
import { openFolder } from '../../sweep/folder.ts';
import { MAX_VALUES, type Plan, planSweep, type Value } from '../../sweep/plan.ts';
import { memoryStore, runSweep, runsOf, type Store } from '../../sweep/run.ts';
import { Summary, statusOf } from '../../sweep/summary.ts';
import { lanesFor } from '../../sweep/threads.ts';
import type { SweepOptions, SweepProgress, SweepRun } from '../../sweep/types.ts';
import type { SweptValues } from '../flags/flag-values.ts';
import { failuresOf, type Job, type SharedFlags } from '../job.ts';
import { checkOnlyPictures, prepareOutputs } from '../outputs.ts';
import { complain, FAILED, print } from '../terminal/terminal.ts';
import { collectLessOften, optimiseSooner } from '../tuning.ts';
import { slurmShard } from './slurm.ts';

/** As many as a picture has colours. */
const MAX_DRAWN = 9;

function expand(given: SweptValues): readonly number[] {
  if (!('count' in given)) return given;
  const { from, to, count } = given;
  if (count > MAX_VALUES) throw new InputError(`A sweep has at most ${MAX_VALUES} values, and --over gives ${count}.`);
  // Rounding on the scale of the ends gives 0.3 and 0, not 0.30000000000000004 and 1e-17, in names and labels.
  const decimals = 13 - Math.floor(Math.log10(Math.max(Math.abs(from), Math.abs(to))));
  const tidy = (value: number): number =>
    Number(decimals >= 0 && decimals <= 100 ? value.toFixed(decimals) : value.toPrecision(14)) + 0;
  const inner = Array.from({ length: count - 2 }, (_, k) => tidy(from + ((to - from) * (k + 1)) / (count - 1)));
  return [from, ...inner, to];
}

function planOf(model: ModelOrResult, flags: SharedFlags, options: object): Plan {
  const { over = [], set = [], init = [], threads } = flags;
  const twice = over.find(([name], index) => over.findIndex(([other]) => other === name) < index);
  if (twice) throw new InputError(`--over gives "${twice[0]}" twice. Join its values by commas.`);
  return planSweep(model, {
    set: Object.fromEntries(set),
    init: Object.fromEntries(init),
    ...options,
    over: Object.fromEntries(over.map(([name, values]) => [name, expand(values)])),
    threads,
    shard: flags.shard ?? (flags.json ? undefined : slurmShard(process.env)),
    // A line for each value serves a cluster's log as well as a terminal.
    progress: ({ done, total, label }: SweepProgress) => process.stderr.write(`[${done}/${total}] ${label}\n`),
  } as SweepOptions);
}

/** Reports what failed, and returns the run's row of the table. */
function report(run: SweepRun): string[] {
  const failures = run.result ? failuresOf(run.result) : [run.error];
  for (const message of failures) {
    complain(`${run.label}: ${message}`);
    process.exitCode = FAILED;
  }
  const counts = new Map<string, number>();
  for (const { type } of run.result?.special ?? []) counts.set(type, (counts.get(type) ?? 0) + 1);
  for (const warning of run.result?.warnings ?? []) {
    if (!failures.includes(warning)) complain(`Warning: ${run.label}: ${warning}`);
  }
  return [run.label, statusOf(run), [...counts].map(([type, count]) => `${count} ${type}`).join(', ')];
}

/** The first, the last, and others evenly between them. */
function spread<T>(items: readonly T[], count: number): readonly T[] {
  if (items.length <= count) return items;
  return Array.from({ length: count }, (_, k) => items[Math.round((k * (items.length - 1)) / (count - 1))]);
}

/** For a legend: four digits, or as many more as tell the values apart. */
function shortLabels(drawn: readonly Value[]): string[] {
  for (let digits = 4; ; digits++) {
    const labels = drawn.map(({ values }) =>
      Object.entries(values)
        .map(([name, value]) => `${name} = ${Number(value.toPrecision(digits))}`)
        .join(', '),
    );
    if (new Set(labels).size === labels.length) return labels;
  }
}

async function draw(plan: Plan, store: Store, failed: ReadonlyMap<string, string>, write: Writer): Promise<void> {
  const finished = plan.all.filter(({ label }) => !failed.has(label));
  const share = spread(finished, MAX_DRAWN);
  const labels = shortLabels(share);
  const drawn = [...runsOf({ ...plan, share }, store.load, failed)].flatMap(({ result }, index) =>
    result ? { result, label: labels[index] } : [],
  );
  if (drawn.length) await write(drawn);
  if (share.length < finished.length) print(`The picture shows ${share.length} of the ${finished.length} results.\n`);
}

type Writer = ReturnType<typeof prepareOutputs>;

export async function runOver(
  model: ModelOrResult,
  code: readonly string[],
  options: object,
  flags: SharedFlags,
  { kind, names, subject }: Pick<Job<Result>, 'kind' | 'names' | 'subject'>,
): Promise<void> {
  const folder = flags.folder ?? fileStem([...names, 'over', ...(flags.over ?? []).map(([name]) => name)]);
  const plan = planOf(model, flags, { ...options, folder: flags.json ? undefined : folder });
  optimiseSooner();
  collectLessOften();
  if (flags.json) {
    const store = memoryStore();
    const runs = [...runsOf(plan, store.load, await runSweep(plan, lanesFor(plan, store), store))];
    runs.forEach(report);
    process.stdout.write(toJson(runs));
    return;
  }
  checkOnlyPictures(flags);
  const store = openFolder(folder, plan, code);
  const write = prepareOutputs(flags, kind, subject, join(folder, 'overlay'));
  const errors = await runSweep(plan, lanesFor(plan, store), store);
  const summary = plan.isWhole ? new Summary(plan) : undefined;
  const rows = Array.from(runsOf(plan, store.outline, errors), (run) => {
    summary?.add(run);
    return report(run);
  });
  if (rows.length) print(`${alignColumns(['value', 'status', 'special points'], rows)}\n\n`);
  print(`Results for ${rows.length - errors.size} of ${plan.all.length} values are in ${folder}\n`);
  if (!summary) {
    print('When every shard has ended, run the same command with no shard to merge them.\n');
    return;
  }
  print(`Wrote ${summary.write(folder)}\n`);
  await draw(plan, store, errors, write);
}
