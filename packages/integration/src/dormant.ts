// Variables that have fallen to next to nothing and may grow again. When they do depends on their logarithms, so an
// absolute error, however small, moves the next outbreak; and one that changes their sign ruins the solution.
import type { Dynamics } from '@bautin/equations';
import { copyOf, zeros } from '@bautin/linalg';

/** Each round drops the variables that others feed. Along the tail of a front that would go on for a round to a cell. */
const MOST_ROUNDS = 3;

/** f at `base`, with the given values for some of the variables. */
function ratesWith(
  dynamics: Dynamics,
  base: Float64Array,
  indices: number[],
  value: (i: number) => number,
): Float64Array {
  const [z, f] = [copyOf(base), zeros(dynamics.dimension)];
  for (const i of indices) z[i] = value(i);
  dynamics.rhs(z, f);
  return f;
}

/** The largest subset whose rates are all 0 where its variables are. */
function invariantAmong(indices: number[], dynamics: Dynamics, z: Float64Array): number[] {
  let kept = indices;
  for (let round = 0; round < MOST_ROUNDS && kept.length > 0; round++) {
    const f = ratesWith(dynamics, z, kept, () => 0);
    if (kept.every((i) => f[i] === 0)) return kept;
    kept = kept.filter((i) => f[i] === 0);
  }
  return [];
}

/** Of the `faded` variables, those that nothing feeds; unless they all decay, at rates that the rest of the step has not changed. */
export function dormantAmong(faded: number[], dynamics: Dynamics, previous: Float64Array, z: Float64Array): number[] {
  const unfed = invariantAmong(faded, dynamics, z);
  if (unfed.length === 0) return unfed;
  const [before, now] = [previous, z].map((base) => ratesWith(dynamics, base, unfed, (i) => z[i]));
  return unfed.some((i) => before[i] !== now[i]) || unfed.every((i) => now[i] / z[i] > 0) ? unfed : [];
}
