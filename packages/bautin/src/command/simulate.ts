import { SIMULATE_OPTIONS, simulateInSteps } from '@bautin/diagrams';
import { outputNames, resolveName, type SavedModel } from '@bautin/equations';
import { optionsOf } from './flags/option-flags.ts';
import { type JobFlags, runJob } from './job.ts';
import { loadModel, type ModelFlags } from './loading/load-model.ts';
import { runInterruptibly } from './terminal/interrupt.ts';

/** Finds a misspelt name before a long run. */
function checkNames(model: SavedModel, { x, y }: JobFlags): void {
  for (const name of [x ?? [], y ?? []].flat())
    resolveName(name, [...Object.keys(model.variables), ...outputNames(model), 't'], 'variable or output');
}

export async function runSimulate(source: string, flags: ModelFlags & JobFlags): Promise<void> {
  const model = await loadModel(source, flags);
  checkNames(model, flags);
  await runJob(flags, {
    kind: 'simulation',
    names: [model.name, 'simulation'],
    compute: (progress) =>
      runInterruptibly(simulateInSteps(model, { ...optionsOf(SIMULATE_OPTIONS, flags), progress })),
    // A solution that ends on a fold of its constraints has been given in full.
    failures: ({ end }) => (end.reason === 'time' || end.reason === 'singular' ? [] : [end.message]),
  });
}
