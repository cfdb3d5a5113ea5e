import { genericVector } from '@bautin/linalg';

/** A factor between 0.6 and 1.6 that is different for each variable. */
export function unevenness(index: number): number {
  return 1 + genericVector(1, index)[0];
}

/** Moves each variable away from 0 by about `part` of itself, or of its size if it is 0. */
export function nudged(z: Float64Array, sizes: Float64Array, part: number): Float64Array {
  return z.map((value, i) =>
    i < sizes.length ? value + (value < 0 ? -part : part) * unevenness(i) * (Math.abs(value) || sizes[i]) : value,
  );
}
