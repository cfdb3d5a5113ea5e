import { zeros } from '../allocate.ts';
import { addScaled, dot, rescale } from '../vectors.ts';

/** A second pass follows if the first leaves less than this part of a vector (Daniel, Gragg, Kaufman and Stewart). */
const SECOND_PASS = Math.SQRT1_2;

/** A linear map, which gives a new vector. */
export type Operator = (x: Float64Array) => Float64Array;

/**
 * Modified Gram-Schmidt: makes `v` a unit vector at right angles to an orthonormal basis. Gives its coordinates in that
 * basis, and last the length of what was left.
 */
export function orthogonalise(basis: readonly Float64Array[], v: Float64Array): Float64Array {
  const coordinates = zeros(basis.length + 1);
  let length = Math.sqrt(dot(v, v));
  for (let pass = 0; pass < 2; pass++) {
    const before = length;
    for (let i = 0; i < basis.length; i++) {
      const part = dot(basis[i], v);
      coordinates[i] += part;
      addScaled(v, -part, basis[i]);
    }
    length = Math.sqrt(dot(v, v));
    if (length > SECOND_PASS * before) break;
  }
  coordinates[basis.length] = length;
  if (length > 0) rescale(v, 1 / length);
  return coordinates;
}
