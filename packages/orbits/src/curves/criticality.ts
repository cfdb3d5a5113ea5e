// The cubic coefficient along curves of doublings and torus points, and the points at which it passes through 0.
import type { Event, Point } from '@bautin/continuation';
import { polynomialAt } from '../forced/events.ts';
import { type CycleCoefficient, cycleCoefficient } from '../normal-forms/coefficient.ts';
import type { SpecialCycle } from './special-cycle.ts';

/** A factor that has fallen to this part of its size on either side is itself what vanishes. */
const VANISHED = 1e-2;
/** Where the factor is below this, it is the nearness of a pole that hides the coefficient. The test is then taken as 0. */
const AT_POLE = 1e-3;

const known = new WeakMap<SpecialCycle, CycleCoefficient | undefined>();

/** At a point of a curve of doublings or of torus points. */
export function coefficientOnCurve({ u, solution }: Point<SpecialCycle>): CycleCoefficient | undefined {
  const { cycle, unknowns, kind } = solution;
  if (!known.has(solution)) known.set(solution, cycleCoefficient(cycle, unknowns, kind.angles ? u[0] : Math.PI));
  return known.get(solution);
}

/** What vanishes at the coefficient's poles: where a further multiplier is 1, and for a doubling where one is −1. */
function poleFactor({ solution: { cycle, kind } }: Point<SpecialCycle>): number {
  if (!cycle.spectrum) return Number.NaN;
  return polynomialAt(cycle.spectrum, 0).value * (kind.angles ? 1 : polynomialAt(cycle.spectrum, Math.PI).slope);
}

/** With its poles cancelled, the test cannot lose a zero that lies in the same step as one. */
export function criticalityChange(type: 'GPD' | 'CH'): Event<SpecialCycle> {
  return {
    type,
    test: (point) => {
      const factor = poleFactor(point);
      return factor * (coefficientOnCurve(point)?.lyapunov ?? (Math.abs(factor) < AT_POLE ? 0 : Number.NaN));
    },
    noise: (point) => (coefficientOnCurve(point)?.noise ?? 0) * Math.abs(poleFactor(point)),
    // In a symmetric model there may be no pole, and the factor alone changes the sign.
    confirm: (...points) => {
      const [here, ...beside] = points.map((point) => Math.abs(poleFactor(point)));
      return coefficientOnCurve(points[0]) !== undefined && here > VANISHED * Math.min(...beside);
    },
  };
}
