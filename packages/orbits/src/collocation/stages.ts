import { jacobianAt } from '@bautin/continuation';
import type { System } from '@bautin/equations';
import { type StageBatch, zeros } from '@bautin/linalg';
import { patternOf } from './pattern.ts';
import type { Scheme } from './scheme.ts';

/** The Jacobian's pattern is read this far from the start, relatively and absolutely, where no entry is 0 by accident. */
const GENERIC_SHIFT = 0.01;
/** A variable goes last if it is coupled to this many times as many others as the median variable is. */
const DENSE_DEGREE = 2;

const orders = new WeakMap<System, Int32Array>();

/** The model's own order, but with the variables that most others touch, such as a voltage, last. Eliminating those first would fill the matrix. */
function eliminationOrder(system: System): Int32Array {
  const known = orders.get(system);
  if (known) return known;
  const { dimension: n, start } = system;
  const jacobian = jacobianAt(
    system,
    start.map((value, i) => (1 + GENERIC_SHIFT) * value + GENERIC_SHIFT / (i + 1)),
  );
  const all = Array.from({ length: n }, (_, i) => i);
  const degrees = all.map(
    (i) =>
      all.filter((j) => j !== i && (jacobian[i * start.length + j] !== 0 || jacobian[j * start.length + i] !== 0))
        .length,
  );
  const usual = degrees.toSorted((a, b) => a - b)[n >> 1];
  const order = Int32Array.from(
    all.toSorted((i, j) => +(degrees[i] >= DENSE_DEGREE * usual) - +(degrees[j] >= DENSE_DEGREE * usual)),
  );
  orders.set(system, order);
  return order;
}

/** The arrays of `count` intervals. The columns are those of `Sampler.linearise`. */
export function stageBatch(system: System, tableau: Scheme, count: number): StageBatch {
  const columns = system.start.length + 1;
  const block = system.dimension * columns;
  return {
    tableau,
    order: eliminationOrder(system),
    columns,
    pattern: patternOf(system).targets,
    jacobians: zeros(count * tableau.degree * block),
    durations: zeros(count),
    scales: zeros(count * system.dimension),
    transfers: zeros(count * block),
  };
}
