import { PHASE_OPTIONS, phase } from '@bautin/diagrams';
import { pickOptions, rowsFor } from '@bautin/options';
import { PLOT_OPTIONS } from '@bautin/plot';
import { optionsOf } from './flags/option-flags.ts';
import { type JobFlags, runJob } from './job.ts';
import { loadModel, type ModelFlags } from './loading/load-model.ts';

export async function runPhase(source: string, flags: ModelFlags & JobFlags): Promise<void> {
  const model = await loadModel(source, flags);
  // Here --x, --y and the limits say what to compute, and are not for the picture.
  const picture = pickOptions(rowsFor(PLOT_OPTIONS, 'phase'), flags);
  await runJob(
    { ...picture, json: flags.json, out: flags.out },
    {
      kind: 'phase',
      names: [model.name, 'phase'],
      compute: () => phase(model, optionsOf(PHASE_OPTIONS, flags)),
    },
  );
}
