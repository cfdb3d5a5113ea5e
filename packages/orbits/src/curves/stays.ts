// Where a loop stays beside saddles. A figure of eight does so twice, and a heteroclinic cycle once at each saddle.
import type { CycleCurve } from '../cycles/cycle-curve.ts';
import { distanceBetween } from '../cycles/saddle.ts';

/**
 * Beside a saddle with the rate λ, speed / λ is about the distance from it, as a part of the cycle's extent. A stay
 * begins below the first, and another can begin only after the second, so that a spiral is counted once.
 */
const ARRIVED = 1e-2;
const LEFT = 0.2;

export interface Stays {
  /** At least 1. */
  readonly count: number;
  /** The intervals of the mesh that they consist of, or else the slowest one. */
  readonly intervals: readonly number[];
}

export function staysOf(curve: CycleCurve, u: Float64Array, rate: number): Stays {
  const { mesh } = curve;
  const knot = (j: number): Float64Array => u.subarray((j % mesh.intervals) * mesh.stride);
  const distances = Array.from(
    mesh.widths,
    (_, j) => distanceBetween(curve, knot(j), knot(j + 1)) / Math.min(1, rate * mesh.duration(u, j)),
  );
  const isStaying = distances
    .filter((distance) => distance < ARRIVED || distance > LEFT)
    .map((distance) => distance < ARRIVED);
  const least = Math.min(...distances);
  const arrivals = isStaying.filter((staying, k) => staying && !isStaying.at(k - 1));
  return {
    count: Math.max(1, arrivals.length),
    intervals: [...distances.keys()].filter((j) => distances[j] < ARRIVED || distances[j] === least),
  };
}
