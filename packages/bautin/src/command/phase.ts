import { PHASE_OPTIONS, phase } from '@bautin/diagrams';
import { type JobFlags, runJob } from './job.ts';
import { loadModel, type ModelFlags } from './load-model.ts';
import { optionsOf } from './option-flags.ts';

export async function runPhase(source: string, flags: ModelFlags & JobFlags): Promise<void> {
  const model = await loadModel(source, flags);
  // Here --x, --y and the limits say what to compute, and are not for the picture.
  const { json, out, title, xlabel, ylabel } = flags;
  await runJob(
    { json, out, title, xlabel, ylabel },
    {
      kind: 'phase',
      names: [model.name, 'phase'],
      compute: () => phase(model, optionsOf(PHASE_OPTIONS, flags)),
    },
  );
}
