// What an orbit of a map carries from its first point to the others.
import { copyOf, EPSILON, tabulate, zeros } from '@bautin/linalg';
import { turnsBetween } from '../angles/turns.ts';
import type { System } from '../system.ts';
import { type Iterate, iterateOf } from './iterate.ts';

/** The relative error that the operations of one step leave. */
const ROUNDING = 4 * EPSILON;

/** The image of a direction in z under a step whose Jacobian has `n` rows. The part of the parameters stays. */
function imageOf(jacobian: Float64Array, n: number, direction: Float64Array): Float64Array {
  const image = copyOf(direction).fill(0, 0, n);
  const width = direction.length;
  for (let i = 0; i < n; i++) for (let j = 0; j < width; j++) image[i] += jacobian[i * width + j] * direction[j];
  return image;
}

/** How each of the K points moves when the first moves along `tangent`. */
export function tangentsAlong(iterate: Iterate, z: Float64Array, tangent: Float64Array): Float64Array[] {
  const stops = iterate.orbit(z);
  const tangents = [tangent];
  for (let k = 1; k < iterate.period; k++)
    tangents.push(imageOf(stops[k - 1].jacobian, iterate.dimension, tangents[k - 1]));
  return tangents;
}

/**
 * The errors of the K points, from that of the first and from rounding. They are carried as a covariance,
 * C ← J·C·Jᵀ, since a bound by |J| grows even where the orbit contracts.
 */
export function errorsAlong(iterate: Iterate, z: Float64Array, error: Float64Array): Float64Array[] {
  const { dimension: n, period } = iterate;
  const width = z.length;
  const stops = iterate.orbit(z);
  let rows = Array.from(error, (size, i) => zeros(width).fill(size * size, i, i + 1));
  const errors = [error];
  for (let k = 1; k < period; k++) {
    const { jacobian, z: from } = stops[k - 1];
    const half = rows.map((row) => imageOf(jacobian, n, row));
    rows = half.map((_, j) =>
      imageOf(
        jacobian,
        n,
        tabulate(width, (i) => half[i][j]),
      ),
    );
    const terms = imageOf(jacobian.map(Math.abs), n, from.map(Math.abs));
    for (let i = 0; i < n; i++) rows[i][i] += (ROUNDING * (Math.abs(stops[k].z[i]) + terms[i])) ** 2;
    // A sum of so many terms is at most √width times the root of their squares.
    errors.push(tabulate(width, (i) => (i < n ? Math.sqrt(width * Math.abs(rows[i][i])) : error[i])));
  }
  return errors;
}

/** The iterate whose angles make the whole turns that are nearest to what they gain in `period` steps from z. */
export function iterateNear(map: System, period: number, z: Float64Array): Iterate {
  const advance = zeros(map.dimension);
  if (map.angles?.length) {
    const end = iterateOf(map, period).orbit(z)[period].z;
    for (const angle of map.angles) advance[angle.index] = angle.period * turnsBetween(angle, z, end);
  }
  return iterateOf(map, period, advance);
}
