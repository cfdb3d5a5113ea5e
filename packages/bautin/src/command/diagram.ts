// The commands that follow branches: `diagram`, `curves` and `connect`.

import {
  type BranchTask,
  connectInSteps,
  curvesInSteps,
  diagramInSteps,
  OPTIONS,
  type Range,
  type Result,
} from '@bautin/diagrams';
import { InputError, resolveName, runningTotals } from '@bautin/equations';
import { flagOf, pickOptions, rowsFor } from '@bautin/options';
import { SWEEP_OPTIONS } from '../sweep/table.ts';
import { optionsOf } from './flags/option-flags.ts';
import { givenRanges, ownRanges } from './flags/ranges.ts';
import { failuresOf, runJob, type SharedFlags } from './job.ts';
import { codeOf } from './loading/load-model.ts';
import { loadSubject } from './subject.ts';
import { runInterruptibly } from './terminal/interrupt.ts';
import { optimiseSooner } from './tuning.ts';

const IN_STEPS = { diagram: diagramInSteps, curves: curvesInSteps, connect: connectInSteps } as const;

export async function runBranches(task: BranchTask, name: string, flags: SharedFlags): Promise<void> {
  const count = task === 'curves' ? 2 : 1;
  const [stray] = Object.keys(pickOptions(SWEEP_OPTIONS, flags));
  if (stray && !flags.over) throw new InputError(`${flagOf(stray)} belongs to a sweep: give --over too.`);
  const { source, model, ranges, options: values } = await loadSubject(name, flags, task);
  const saved = ranges.length >= count ? Object.fromEntries(ranges.slice(0, count)) : undefined;
  if (task === 'connect' && flags.param && flags.param.length > 1)
    throw new InputError(
      `A connection varies one parameter, and --param gives ${flags.param.length}. That of --free has no range.`,
    );
  const param = flags.param ? givenRanges(flags.param, model, count) : (saved ?? ownRanges(model, count));
  const options = { ...optionsOf(rowsFor(OPTIONS, task), flags), ...values, param };
  const free = Object.keys(param);
  // What is set aside takes time to find, and in a sweep it can differ from value to value.
  const bvp = Boolean(Reflect.get(options, 'bvp') ?? ('options' in source && source.options?.bvp));
  const absent = (flags.x ?? flags.y) && !flags.over && !bvp ? [...free, ...runningTotals(model, free)] : free;
  const written = Reflect.get(options, 'free') ?? (task === 'connect' && 'options' in source && source.options?.free);
  const adjusted =
    typeof written === 'string' ? resolveName(written, Object.keys(model.parameters), 'parameter', model) : undefined;
  const job = {
    kind: task === 'diagram' ? task : 'curves',
    names: [model.name, ...Object.keys(param)],
    subject: {
      model,
      variables: [...Object.keys(model.variables), ...((bvp && model.boundary?.free) || [])].filter(
        (each) => !absent.includes(each),
      ),
      // The values that a free parameter takes are not known yet, so any must be allowed for.
      param: { ...(adjusted && { [adjusted]: [-Infinity, Infinity] as Range }), ...param },
      options: { bvp, free: adjusted },
    },
  } as const;
  if (flags.over)
    return (await import('./batch/sweep.ts')).runOver(
      source,
      await codeOf(model, flags.model ?? name),
      { ...options, kind: task },
      flags,
      job,
    );
  optimiseSooner();
  await runJob<Result>(flags, {
    ...job,
    compute: (progress) => runInterruptibly<Result>(IN_STEPS[task](source, { ...options, progress })),
    failures: failuresOf,
  });
}
