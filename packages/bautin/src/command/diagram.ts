// The commands that follow branches: `diagram` and `curves`.

import { curvesInSteps, diagramInSteps, OPTIONS, type Result } from '@bautin/diagrams';
import { InputError, runningTotals } from '@bautin/equations';
import { flagOf, pickOptions, rowsFor } from '@bautin/options';
import { SWEEP_OPTIONS } from '../sweep/table.ts';
import { optionsOf } from './flags/option-flags.ts';
import { givenRanges, ownRanges } from './flags/ranges.ts';
import { failuresOf, runJob, type SharedFlags } from './job.ts';
import { codeOf } from './loading/load-model.ts';
import { loadSubject } from './subject.ts';
import { runInterruptibly } from './terminal/interrupt.ts';
import { optimiseSooner } from './tuning.ts';

export async function runBranches(kind: Result['kind'], name: string, flags: SharedFlags): Promise<void> {
  const count = kind === 'diagram' ? 1 : 2;
  const [stray] = Object.keys(pickOptions(SWEEP_OPTIONS, flags));
  if (stray && !flags.over) throw new InputError(`${flagOf(stray)} belongs to a sweep: give --over too.`);
  const { source, model, ranges, options: values } = await loadSubject(name, flags);
  const saved = ranges.length >= count ? Object.fromEntries(ranges.slice(0, count)) : undefined;
  const param = flags.param ? givenRanges(flags.param, model, count) : (saved ?? ownRanges(model, count));
  const options = { ...optionsOf(rowsFor(OPTIONS, kind), flags), ...values, param };
  const free = Object.keys(param);
  // What is set aside takes time to find, and in a sweep it can differ from value to value.
  const bvp = Boolean(Reflect.get(options, 'bvp') ?? ('options' in source && source.options?.bvp));
  const absent = (flags.x ?? flags.y) && !flags.over && !bvp ? [...free, ...runningTotals(model, free)] : free;
  const job = {
    kind,
    names: [model.name, ...Object.keys(param)],
    subject: {
      model,
      variables: [...Object.keys(model.variables), ...((bvp && model.boundary?.free) || [])].filter(
        (each) => !absent.includes(each),
      ),
      param,
      options: { bvp },
    },
  } as const;
  if (flags.over)
    return (await import('./sweep.ts')).runOver(source, await codeOf(model, flags.model ?? name), options, flags, job);
  optimiseSooner();
  await runJob<Result>(flags, {
    ...job,
    compute: (progress) =>
      runInterruptibly<Result>((count === 1 ? diagramInSteps : curvesInSteps)(source, { ...options, progress })),
    failures: failuresOf,
  });
}
