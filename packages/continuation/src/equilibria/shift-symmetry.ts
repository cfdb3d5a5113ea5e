// Variables that enter only by their differences, as the phases of coupled oscillators do: f(x + s v) = f(x), so J v = 0.
import type { System } from '@bautin/equations';
import { DenseSystem, genericVector, maxAbs, toUnitLength } from '@bautin/linalg';
import { jacobianAt } from '../jacobians/full-matrix.ts';
import { MOST_VARIABLES } from './isolation.ts';

/** The shift of inverse iteration, in parts of the largest derivative: above rounding, and below any rate of interest. */
const SHIFT = 1e-11;
const ITERATIONS = 3;
/** J v is 0 below this part of its terms, which allows for numerical derivatives. */
const CANCELLED = 1e-6;
/** The symmetry must hold at so many places about the start. */
const PLACES = 3;

/** The names of two or more variables that can be shifted together with no effect on any rate, or else none. */
export function shiftedTogether(system: System): string[] {
  const { dimension: n, start, names } = system;
  if (n > MOST_VARIABLES) return [];
  const jacobians = Array.from({ length: PLACES }, (_, k) => {
    const offsets = genericVector(start.length, 7 * k);
    const place = start.map((value, i) => value + offsets[i] * (Math.abs(value) || 1));
    const full = jacobianAt(system, place);
    return Array.from({ length: n }, (_, i) => full.slice(i * start.length, i * start.length + n));
  });
  const shifted = new DenseSystem(n);
  const shift = SHIFT * Math.max(...jacobians[0].map((row) => maxAbs(row)));
  for (const [i, row] of jacobians[0].entries()) shifted.matrix.set(row.with(i, row[i] - shift), i * n);
  if (!shifted.factor()) return [];
  let vector = genericVector(n);
  for (let count = 0; count < ITERATIONS; count++) vector = toUnitLength(shifted.solve(vector));
  const members = [...vector.keys()].filter((i) => Math.abs(vector[i]) > maxAbs(vector) / 2);
  const cancels = (row: Float64Array): boolean =>
    Math.abs(members.reduce((sum, j) => sum + row[j], 0)) <=
    CANCELLED * Math.max(...members.map((j) => Math.abs(row[j])));
  return members.length > 1 && jacobians.flat().every(cancels) ? members.map((i) => names[i]) : [];
}
