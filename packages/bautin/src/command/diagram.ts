// The commands that follow branches: `diagram` and `curves`.

import { curvesInSteps, diagramInSteps, OPTIONS, type Result } from '@bautin/diagrams';
import { InputError, runningTotals } from '@bautin/equations';
import { flagOf, pickOptions, rowsFor } from '@bautin/options';
import { SWEEP_OPTIONS } from '../sweep/table.ts';
import { runInterruptibly } from './interrupt.ts';
import { failuresOf, runJob, type SharedFlags } from './job.ts';
import { codeOf, loadModel } from './load-model.ts';
import { optionsOf } from './option-flags.ts';
import { givenRanges, ownRanges } from './ranges.ts';
import { optimiseSooner } from './tuning.ts';

export async function runBranches(kind: Result['kind'], source: string, flags: SharedFlags): Promise<void> {
  const count = kind === 'diagram' ? 1 : 2;
  const [stray] = Object.keys(pickOptions(SWEEP_OPTIONS, flags));
  if (stray && !flags.over) throw new InputError(`${flagOf(stray)} belongs to a sweep: give --over too.`);
  // In a sweep `--set` goes with each value, since a conserved total must be set after the parameters.
  const model = await loadModel(source, flags.over ? { setFile: flags.setFile } : flags);
  const param = flags.param ? givenRanges(flags.param, model, count) : ownRanges(model, count);
  const options = { ...optionsOf(rowsFor(OPTIONS, kind), flags), param };
  const free = Object.keys(param);
  // What is set aside takes time to find, and in a sweep it can differ from value to value.
  const absent = (flags.x ?? flags.y) && !flags.over ? [...free, ...runningTotals(model, free)] : free;
  const job = {
    kind,
    names: [model.name, ...Object.keys(param)],
    subject: { model, variables: Object.keys(model.variables).filter((name) => !absent.includes(name)), param },
  } as const;
  if (flags.over) return (await import('./sweep.ts')).runOver(model, await codeOf(model, source), options, flags, job);
  optimiseSooner();
  await runJob<Result>(flags, {
    ...job,
    compute: (progress) =>
      runInterruptibly<Result>((count === 1 ? diagramInSteps : curvesInSteps)(model, { ...options, progress })),
    failures: failuresOf,
  });
}
