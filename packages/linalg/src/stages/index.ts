import { PlainStages } from './plain.ts';
import type { StageBatch, StageSolver } from './solver.ts';
import { vectorStages } from './vector.ts';

export type { StageBatch, StageSolver, Tableau } from './solver.ts';

export function stageSolver(batch: StageBatch): StageSolver {
  return vectorStages(batch) ?? new PlainStages(batch);
}
