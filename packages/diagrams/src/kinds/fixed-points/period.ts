// Whether an orbit of an iterate repeats sooner than that does.
import { differenceOf, type Iterate, iterateOf } from '@bautin/equations';
import { type OrbitAt, sizesOf } from './records.ts';

/**
 * Points of an orbit are one within this part of its sizes. Newton's method at a multiple root, as a shorter orbit
 * at its doubling is, leaves the cube root of rounding.
 */
const SAME_POINT = 2e-5;

/** The iterate of the least period, if that is less. */
export function shorterIterate(orbit: OrbitAt, tolerance: number = SAME_POINT): Iterate | undefined {
  const { iterate, z } = orbit;
  const { map, period, advance, angles } = iterate;
  const sizes = sizesOf(orbit);
  const stops = iterate.orbit(z);
  for (let divisor = 1; divisor < period; divisor++) {
    if (period % divisor !== 0) continue;
    // An orbit that passes a critical point has two points far closer than the rest.
    const repeats = stops
      .slice(divisor, period)
      .every((stop, k) =>
        advance.every((_, i) => Math.abs(differenceOf(angles, i, stop.z[i], stops[k].z[i])) <= tolerance * sizes[i]),
      );
    if (repeats)
      return iterateOf(
        map,
        divisor,
        advance.map((whole) => (whole * divisor) / period),
      );
  }
  return undefined;
}
