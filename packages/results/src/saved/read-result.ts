import { InputError } from '@bautin/equations';
import * as v from 'valibot';
import type { PhasePlane } from '../phase-plane.ts';
import { FORMAT } from '../provenance.ts';
import type { Result } from '../result.ts';
import type { PackedSimulation, Simulation } from '../simulation.ts';
import type { Solution } from '../solution.ts';
import { faultInDiagram } from './diagram.ts';
import { savedModel } from './model.ts';
import { noteOwner } from './owners.ts';
import { faultInPhasePlane } from './phase.ts';
import { faultIn } from './schemas.ts';
import { faultInSimulation } from './simulation.ts';
import { faultInSolution } from './solution.ts';

/** Whatever can be saved. */
export type AnyResult = Result | Simulation | PhasePlane | Solution;
/** What can be printed and written to files. */
export type WritableResult = AnyResult | PackedSimulation;

const RESULT_KINDS: readonly AnyResult['kind'][] = ['diagram', 'curves', 'simulation', 'phase', 'solution'];

const COMMON: v.GenericSchema = v.object({
  kind: v.picklist(RESULT_KINDS),
  version: v.optional(v.string()),
  options: v.optional(v.record(v.string(), v.unknown())),
  model: savedModel,
  warnings: v.array(v.string()),
});

function faultInBody(result: AnyResult): string | undefined {
  if (result.kind === 'simulation') return faultInSimulation(result);
  if (result.kind === 'solution') return faultInSolution(result);
  return result.kind === 'phase' ? faultInPhasePlane(result) : faultInDiagram(result);
}

/**
 * Reads and checks the JSON of a result. `source` names the file in messages. Fields that it does not know are kept.
 * The default type never gains a kind, since programs narrow it by exclusion. A solution is `readResult<Solution>`.
 */
export function readResult<R extends AnyResult = Result | Simulation | PhasePlane>(
  text: string,
  source: string = 'The text',
): NoInfer<R> {
  if (typeof text !== 'string') throw new InputError('readResult takes the text of a saved result, as a string.');
  let data: AnyResult;
  try {
    data = JSON.parse(text);
  } catch {
    const state = text.trimStart().startsWith('{') ? 'is damaged or cut short' : 'is not a saved result';
    throw new InputError(`${source} ${state}: it is not valid JSON.`);
  }
  if (!Number.isInteger(data?.format) || data.format < 1) {
    throw new InputError(`${source} is not a saved result: it has no "format" number.`);
  }
  if (data.format > FORMAT) {
    throw new InputError(
      `${source} has format ${data.format}, and this version of bautin reads formats up to ${FORMAT}. Update bautin to read it.`,
    );
  }
  if ((data.kind as string) === 'sensitivity')
    throw new InputError(`${source} holds sensitivities, from which nothing more can be computed or drawn.`);
  const fault = faultIn(data, COMMON) ?? faultInBody(data);
  if (fault) throw new InputError(`${source} is damaged: ${fault}.`);
  if (data.kind === 'diagram' || data.kind === 'curves') noteOwner({ result: data });
  return data as R;
}
