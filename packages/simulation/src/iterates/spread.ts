// Whether motion that does not repeat has stopped changing.
import type { Orbit } from './orbit.ts';

/** From one segment to the next, steady motion changes its extent by less than this part of itself. */
const STEADY = 0.03;
/** Nearness to a periodic orbit is measured over so many iterates, for periods up to a quarter of that. */
const WINDOW = 256;
/** Motion is near one if it repeats to this part of its extent. The approach is then too fine for the extent to show. */
const NEARLY_PERIODIC = 0.1;
/** A largest value over the window scatters by less than this part of itself. */
const SCATTER = 0.1;

export interface Spread {
  /** The sum over the variables, each as a part of its scale. */
  readonly extent: number;
  /** The least over K of the largest distance between iterates K apart. */
  readonly aperiodicity: number;
}

export function spreadOf(orbit: Orbit, points: readonly Float64Array[]): Spread {
  let extent = 0;
  for (let i = 0; i < orbit.x.length; i++) {
    let [low, high] = [0, 0];
    for (const point of points) {
      const offset = orbit.difference(point, points[0], i);
      low = Math.min(low, offset);
      high = Math.max(high, offset);
    }
    extent += (high - low) / orbit.scales[i];
  }
  const late = points.slice(-WINDOW);
  let aperiodicity = Infinity;
  for (let lag = 1; 4 * lag <= late.length; lag++) {
    let largest = 0;
    for (let k = lag; k < late.length && largest < aperiodicity; k++)
      largest = Math.max(largest, orbit.distance(late[k], late[k - lag]));
    aperiodicity = Math.min(aperiodicity, largest);
  }
  return { extent, aperiodicity };
}

export function isSteady(before: Spread, after: Spread): boolean {
  const isWithin = (part: number, key: keyof Spread): boolean => Math.abs(after[key] - before[key]) < part * after[key];
  return (
    isWithin(STEADY, 'extent') &&
    (after.aperiodicity > NEARLY_PERIODIC * after.extent || isWithin(SCATTER, 'aperiodicity'))
  );
}
