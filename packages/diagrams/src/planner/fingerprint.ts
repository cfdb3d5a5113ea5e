import { type Angle, differenceOf } from '@bautin/equations';
import { dot } from '@bautin/linalg';

/** A solution, in terms that do not depend on how it was reached. */
export interface Fingerprint {
  readonly coordinates: readonly number[];
  /** Two solutions that differ by less than the sum of theirs, in every coordinate, are the same. */
  readonly tolerances: readonly number[];
  /** The coordinates that count only up to whole turns. */
  readonly angles?: readonly Angle[] | undefined;
  /** The direction of travel, in scaled quantities that do not depend on a mesh or a phase either. */
  readonly heading?: Float64Array;
}

export function sameSolution(a: Fingerprint, b: Fingerprint): boolean {
  const angles = a.angles ?? b.angles;
  return a.coordinates.every(
    (value, i) => Math.abs(differenceOf(angles, i, value, b.coordinates[i])) <= a.tolerances[i] + b.tolerances[i],
  );
}

/** The cosine of the angle between two directions of travel; 0 if one is not known. */
export function alignment({ heading: a }: Fingerprint, { heading: b }: Fingerprint): number {
  return a && b ? dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b)) || 0 : 0;
}
