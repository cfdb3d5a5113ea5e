// The special points on curves of special cycles.
import { type Coordinate, type Event, type Point, turningEvents } from '@bautin/continuation';
import type { Family } from '../cycles/cycle-curve.ts';
import { type SpecialCycle, scaledParameters } from './special-cycle.ts';

/** The noise of a slope is this many times the largest of its errors: the mesh's, the differences', and their rounding. */
const NOISE_SAFETY = 3;
const LEAST_NOISE = 3e-6;
/** For derivatives with the error ε, their differences have about √ε. The noise is at least this many times that. */
const DERIVATIVE_SAFETY = 10;

function slopesOf({ tangent, solution }: Point<SpecialCycle>): number[] {
  return scaledParameters(solution.cycle.curve, tangent);
}

/** Along a canard the parameters are constant, to within the error of the mesh. */
export function slopeNoiseOf({ tolerance, system }: Pick<Family, 'tolerance' | 'system'>, slopeError: number): number {
  return Math.max(
    LEAST_NOISE,
    NOISE_SAFETY * Math.max(tolerance, slopeError),
    DERIVATIVE_SAFETY * Math.sqrt(system.derivativeError[0]),
  );
}

function slopeNoise({ solution }: Point<SpecialCycle>): number {
  return slopeNoiseOf(solution.cycle.curve.family, solution.slopeError);
}

export function turningPoints(parameters: readonly Coordinate[]): Event<SpecialCycle>[] {
  const slope = (point: Point<SpecialCycle>, at: number): number =>
    slopesOf(point)[parameters.findIndex(({ index }) => index === at)];
  return turningEvents(parameters, slope, slopeNoise);
}

/** The motion of the parameters along a curve of folds reverses. */
export const cusp: Event<SpecialCycle> = {
  type: 'CPC',
  watch: true,
  test: (point) => {
    const [p, q] = slopesOf(point);
    return p * point.solution.heading[0] + q * point.solution.heading[1];
  },
  noise: slopeNoise,
};

/** The argument of the critical multiplier, on a torus curve. */
function angleOf({ u }: Point<SpecialCycle>): number {
  return u[0];
}

/** At the angles 0 and π the equations are those of a fold or a doubling too, whose curve crosses there. */
export const resonances: readonly Event<SpecialCycle>[] = [
  { type: 'R1', test: angleOf, singular: true, ending: 'resonance' },
  ...[2, 3, 4].map((order) => ({
    type: `R${order}`,
    test: (point: Point<SpecialCycle>) => angleOf(point) - (2 * Math.PI) / order,
    ...(order === 2 && { singular: true, ending: 'resonance' }),
  })),
];

/** A transcritical point changes sides, or a pitchfork does. */
export const degenerateBranching: readonly Event<SpecialCycle>[] = (['quadratic', 'cubic'] as const).map((term) => ({
  type: 'DBPC',
  test: ({ solution }) => solution.branching?.[term] ?? Number.NaN,
  noise: ({ solution }) => solution.branching?.noise ?? 0,
}));
