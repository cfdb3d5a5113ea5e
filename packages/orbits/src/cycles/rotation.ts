// Cycles along which angles make whole turns.
import { type Angle, type System, turnsBetween } from '@bautin/equations';
import type { Mesh, Rotation } from '../collocation/mesh.ts';

/** Those of an orbit that nearly closes, and whose angles run on without a jump. */
export function rotationsOf({ angles = [] }: System, states: readonly Float64Array[]): Rotation[] {
  return angles
    .map((angle) => ({ ...angle, count: turnsBetween(angle, states[0], states[states.length - 1]) }))
    .filter(({ count }) => count !== 0);
}

function commonDivisor(a: number, b: number): number {
  return b === 0 ? Math.abs(a) : commonDivisor(b, a % b);
}

/**
 * The means of a cycle, or of a change of it, in a form that does not depend on its phase. A shift in time moves the
 * mean of each rotating angle in proportion to its gain in one period, so the first is brought to 0 by such a shift.
 * What is left of the others is their lag behind it.
 */
export function centreOf(mesh: Mesh, values: Float64Array): Float64Array {
  const mean = mesh.mean(values);
  const [first] = mesh.rotations;
  return first ? mesh.advance(mean, 0, -mean[first.index] / (first.count * first.period)) : mean;
}

/** The entries of `centreOf` that count only up to a period. A turn of the first rotating angle moves each lag too. */
export function anglesOfCentre({ angles = [] }: System, { rotations }: Mesh): Angle[] {
  return angles.map(({ index, period }) => {
    const own = rotations.find((rotation) => rotation.index === index);
    const part = own ? commonDivisor(own.count, rotations[0].count) / Math.abs(rotations[0].count) : 1;
    return { index, period: part * period };
  });
}
