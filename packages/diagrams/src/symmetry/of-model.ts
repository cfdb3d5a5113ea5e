// The symmetry of a problem, and that of a model at its own parameters.
import {
  algebraicOf,
  buildSystem,
  findSymmetry,
  listDelays,
  type Model,
  runningTotals,
  type Symmetry,
} from '@bautin/equations';
import type { ModelSymmetry } from '@bautin/results';
import type { Problem } from '../options/problem.ts';
import { symmetryRecord } from './pattern.ts';

/** Variables with different bounds are not exchanged, since an image must lie within them too. */
export function symmetryOf({ system, ranges, box }: Problem): Symmetry | undefined {
  return findSymmetry(system, ranges, box?.map(String));
}

export function modelSymmetry(model: Model): ModelSymmetry | undefined {
  if (algebraicOf(model).length > 0 || listDelays(model).length > 0) return undefined;
  const aside = runningTotals(model, []);
  if (Object.keys(model.variables).length - aside.length < 2) return undefined;
  const system = buildSystem(model, [], aside);
  const symmetry = findSymmetry(system, []);
  return symmetry && symmetryRecord(symmetry.group, system.variables);
}
