import { PlainSimilarities } from './plain.ts';
import type { Similarities } from './similarities.ts';
import { vectorSimilarities } from './vector.ts';

export type { Similarities } from './similarities.ts';

/** With fewer rows, vectors do not gain back the time that their code takes to assemble. */
const FEWEST_ROWS = 5;
/** A size has code of its own once it has been asked for this often. Krylov methods pass through many sizes, each seldom. */
const FEWEST_USES = 20;
/** From this many rows on, a single use repays it. */
const MANY_ROWS = 100;

const uses: number[] = [];

/** The factors may be overwritten. Both kinds give the same numbers, so results do not depend on what was asked before. */
export function similaritiesOf(factors: readonly Float64Array[], n: number): Similarities {
  uses[n] = (uses[n] ?? 0) + factors.length;
  const repays = n >= FEWEST_ROWS && (uses[n] >= FEWEST_USES || n >= MANY_ROWS);
  return (repays && vectorSimilarities(factors, n)) || new PlainSimilarities(factors, n);
}
