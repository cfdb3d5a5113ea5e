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
  for (const angle of angles ?? []) moved[angle.index] -= angle.period * turnsBetween(angle, target, z);
  return moved;
}

/** The whole turns that an angle makes from one state to another. One that is tied makes those of the other. */
export function turnsBetween(angle: Angle, from: ArrayLike<number>, to: ArrayLike<number>): number {
  const { index, period } = angle.tiedTo ?? angle;
  return turnsIn(to[index] - from[index], period);
}

/** States that are less than half a turn apart, with any whole turns that were dropped between them put back. */
export function unwrapped(angles: readonly Angle[] | undefined, states: readonly Float64Array[]): Float64Array[] {
  if (!angles?.length) return [...states];
  const whole = states.slice(0, 1);
  for (let k = 1; k < states.length; k++) whole.push(nearestTurn(angles, states[k], whole[k - 1]));
  return whole;
}

/** The size of an angle, whatever its value: one radian, over which its sine changes by its own size. */
export function radianOf({ period }: Angle): number {
  return period / (2 * Math.PI);
}

/** A period typed to four digits is still 2π. */
const IN_RADIANS = 1e-3;

/** The turn in which an angle is shown: from −π to π in radians, and from 0 in other units. */
export function principalTurn(period: number): [low: number, high: number] {
  return Math.abs(period - 2 * Math.PI) < IN_RADIANS ? [-period / 2, period / 2] : [0, period];
}

/** A copy of `z` with each angle in its principal turn. */
export function inPrincipalTurn(angles: readonly Angle[] | undefined, z: Float64Array): Float64Array {
  const middle = z.slice();
  for (const { index, period } of angles ?? []) middle[index] = principalTurn(period)[0] + period / 2;
  return nearestTurn(angles, z, middle);
}

/** The system's angles, by their places among its `variables` and not in x. */
export function reportedAngles({ angles = [], names, variables }: System): Angle[] {
  return angles.map(({ index, period }) => ({ index: variables.indexOf(names[index]), period }));
}
