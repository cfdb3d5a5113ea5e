import { InputError } from '@bautin/equations';
import { FORMAT } from '@bautin/results';
import * as v from 'valibot';
import type { AnyResult } from './names.ts';
import { faultInDiagram } from './saved/diagram.ts';
import { savedModel } from './saved/model.ts';
import { faultInPhasePlane } from './saved/phase.ts';
import { faultIn } from './saved/schemas.ts';
import { faultInSimulation } from './saved/simulation.ts';

const KINDS: readonly AnyResult['kind'][] = ['diagram', 'curves', 'simulation', 'phase'];

const COMMON: v.GenericSchema = v.object({ kind: v.picklist(KINDS), model: savedModel, warnings: v.array(v.string()) });

function faultInBody(result: AnyResult): string | undefined {
  if (result.kind === 'simulation') return faultInSimulation(result);
  return result.kind === 'phase' ? faultInPhasePlane(result) : faultInDiagram(result);
}

/** Reads what `toJson` wrote. `source` names the file in messages. Fields that it does not know are kept. */
export function readResult(text: string, source: string): AnyResult {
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
  const fault = faultIn(data, COMMON) ?? faultInBody(data);
  if (fault) throw new InputError(`${source} is damaged: ${fault}.`);
  return data;
}
