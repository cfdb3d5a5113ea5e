// The period and the parameters of a cycle. The curve counts their places from the end of the unknowns, so they hold
// on any mesh.
import { coordinateOf, type Point } from '@bautin/continuation';
import type { Cycle } from './cycle-curve.ts';

function entryOf(v: Float64Array, index: number): number {
  return v[coordinateOf({ index }, v)];
}

export function logPeriodOf({ u, solution }: Point<Cycle>): number {
  return entryOf(u, solution.curve.logPeriod);
}

export function periodOf(point: Point<Cycle>): number {
  return Math.exp(logPeriodOf(point));
}

/** In the order of the curve's `parameters`. */
export function parameterValues({ u, solution }: Point<Cycle>): number[] {
  return solution.curve.parameters.map(({ index }) => entryOf(u, index));
}

/** d log T / ds, for the period T and the arclength s. */
export function logPeriodSlope({ tangent, solution }: Point<Cycle>): number {
  return entryOf(tangent, solution.curve.logPeriod);
}

/** dp / ds for each parameter, in the model's units. */
export function parameterSlopes({ tangent, solution }: Point<Cycle>): number[] {
  return solution.curve.parameters.map(({ index }) => entryOf(tangent, index));
}
