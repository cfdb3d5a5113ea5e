import { PlainStages } from './plain.ts';
import type { StageBatch, StageSolver } from './solver.ts';
import { vectorStages } from './vector.ts';

export type { StageBatch, StageSolver, Tableau } from './solver.ts';

/** With `transfersOnly`, the factors are not kept, and nothing can be solved with them. */
export function stageSolver(batch: StageBatch, transfersOnly: boolean): StageSolver {
  return vectorStages(batch, transfersOnly) ?? new PlainStages(batch);
}
