// Whether motion that does not repeat has stopped changing.
import { zeros } from '@bautin/linalg';
import type { Orbit } from './orbit.ts';

/** From one segment to the next, steady motion changes its extent by less than this part of itself. */
const STEADY = 0.03;
/** Nearness to a periodic orbit is measured over so many iterates, for periods up to a quarter of that. */
const WINDOW = 256;
/** Motion is near one if it repeats to this part of its extent. The approach is then too fine for the extent to show. */
const NEARLY_PERIODIC = 0.1;
/** A largest value over the window scatters by less than this part of itself. */
const SCATTER = 0.1;

/** What is left of the slow approach to an orbit beside its bifurcation, as a part of the extent. */
const NO_DRIFT = 0.01;

export interface Spread {
  /** The sum over the variables, each as a part of its scale. */
  readonly extent: number;
  /** For each K from 1: the largest distance between iterates K apart, or that for a smaller K if it is less. */
  readonly gaps: Float64Array;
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
  const gaps = zeros(Math.floor(late.length / 4));
  let least = Infinity;
  for (let lag = 1; lag <= gaps.length; lag++) {
    for (let k = lag; k < late.length && gaps[lag - 1] < least; k++)
      gaps[lag - 1] = Math.max(gaps[lag - 1], orbit.distance(late[k], late[k - lag]));
    least = Math.min(least, gaps[lag - 1]);
    gaps[lag - 1] = least;
  }
  return { extent, gaps };
}

/** Whether, for some short K, every K-th point stays by the first. On a torus they would drift round it. */
export function staysNearOrbit(orbit: Orbit, points: readonly Float64Array[]): boolean {
  const { extent, gaps } = spreadOf(orbit, points);
  const isNear = (point: Float64Array): boolean => orbit.distance(point, points[0]) < NO_DRIFT * extent;
  return gaps.some((_, lag) => points.every((point, k) => k % (lag + 1) > 0 || isNear(point)));
}

/** `after` is of the longer segment. */
export function isSteady(before: Spread, after: Spread): boolean {
  const [was, is] = [before, after].map(({ gaps }) => gaps[before.gaps.length - 1]);
  return (
    Math.abs(after.extent - before.extent) < STEADY * after.extent &&
    (is > NEARLY_PERIODIC * after.extent || Math.abs(is - was) < SCATTER * is)
  );
}
