import type { Model } from '@bautin/equations';
import { openFolder } from './folder.ts';
import { planSweep } from './plan.ts';
import { memoryStore, runSweep, runsOf } from './run.ts';
import { Summary } from './summary.ts';
import { lanesFor } from './threads.ts';
import type { SweepOptions, SweepRun } from './types.ts';

export async function sweepOnThreads(model: Model, options: SweepOptions): Promise<SweepRun[]> {
  const plan = planSweep(model, options);
  const store = options.folder ? openFolder(options.folder, plan) : memoryStore();
  const runs = [...runsOf(plan, store.load, await runSweep(plan, lanesFor(plan, store), store))];
  if (options.folder && plan.isWhole) {
    const summary = new Summary(plan);
    for (const run of runs) summary.add(run);
    summary.write(options.folder);
  }
  return runs;
}
