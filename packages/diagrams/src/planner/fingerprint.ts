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
  readonly heading?: Float64Array | undefined;
  /** The same solution, entered at each of its other points. */
  readonly aliases?: readonly Fingerprint[];
}

function agree(a: Fingerprint, b: Fingerprint): boolean {
  const angles = a.angles ?? b.angles;
  return a.coordinates.every(
    (value, i) => Math.abs(differenceOf(angles, i, value, b.coordinates[i])) <= a.tolerances[i] + b.tolerances[i],
  );
}

/** `b`, entered where `a` is. Nothing if they are different solutions. */
function enteredLike(a: Fingerprint, b: Fingerprint): Fingerprint | undefined {
  return agree(a, b) ? b : b.aliases?.find((alias) => agree(a, alias));
}

export function sameSolution(a: Fingerprint, b: Fingerprint): boolean {
  return enteredLike(a, b) !== undefined;
}

/** The cosine of the angle between two directions of travel; 0 if one is not known. */
export function alignment(first: Fingerprint, second: Fingerprint): number {
  const [a, b] = [first.heading, (second.aliases ? enteredLike(first, second) : second)?.heading];
  return a && b ? dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b)) || 0 : 0;
}
