// Arithmetic up to whole turns.
import type { Angle, System } from '../system.ts';

/** The whole turns that are nearest to a change of an angle. */
export function turnsIn(change: number, period: number): number {
  return Math.round(change / period) + 0;
}

/** The period of entry i, if that is an angle. */
export function periodAt(angles: readonly Angle[] | undefined, i: number): number | undefined {
  return angles?.find(({ index }) => index === i)?.period;
}

/** a − b, for two values of entry i; the shorter way round if that is an angle. */
export function differenceOf(angles: readonly Angle[] | undefined, i: number, a: number, b: number): number {
  const period = periodAt(angles, i);
  return period ? a - b - period * turnsIn(a - b, period) : a - b;
}

/** A copy of `z` with each angle in the turn that is nearest to its value in `target`. */
export function nearestTurn(angles: readonly Angle[] | undefined, z: Float64Array, target: Float64Array): Float64Array {
  const moved = z.slice();
  for (const { index, period } of angles ?? []) moved[index] -= period * turnsIn(z[index] - target[index], period);
  return moved;
}

/** The system's angles, by their places among its `variables` and not in x. */
export function reportedAngles({ angles = [], names, variables }: System): Angle[] {
  return angles.map(({ index, period }) => ({ index: variables.indexOf(names[index]), period }));
}
