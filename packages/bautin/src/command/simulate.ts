import { SIMULATE_OPTIONS, type SimulateOptions, simulateInSteps } from '@bautin/diagrams';
import { InputError, outputNames, resolveName, type SavedModel } from '@bautin/equations';
import { checkOption } from '@bautin/options';
import { SWEEP_OPTIONS } from '../sweep/table.ts';
import { optionsOf } from './flags/option-flags.ts';
import { type JobFlags, runJob } from './job.ts';
import { loadModel, type ModelFlags } from './loading/load-model.ts';
import { runInterruptibly } from './terminal/interrupt.ts';

/** Finds a misspelt name before a long run. */
function checkNames(model: SavedModel, { x, y }: JobFlags): void {
  for (const name of [x ?? [], y ?? []].flat())
    resolveName(name, [...Object.keys(model.variables), ...outputNames(model), 't'], 'variable or output', model);
}

export async function runSimulate(source: string, flags: ModelFlags & JobFlags & { threads?: number }): Promise<void> {
  const model = await loadModel(source, flags);
  checkNames(model, flags);
  const options: SimulateOptions = optionsOf(SIMULATE_OPTIONS, flags);
  const hasRuns = options.runs !== undefined && options.runs !== 1;
  if (flags.threads !== undefined) checkOption('threads', SWEEP_OPTIONS.threads, flags.threads);
  if (flags.threads !== undefined && options.runs === undefined) throw new InputError('--threads goes with --runs.');
  await runJob(flags, {
    kind: 'simulation',
    names: [model.name, 'simulation'],
    compute: async (progress) =>
      hasRuns
        ? (await import('./batch/runs.ts')).simulateRuns(model, options, flags.threads, progress)
        : runInterruptibly(simulateInSteps(model, { ...options, progress })),
    // A solution that ends on a fold of its constraints has been given in full.
    failures: ({ end }) => (end.reason === 'time' || end.reason === 'singular' ? [] : [end.message]),
  });
}
