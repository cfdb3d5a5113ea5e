// From a cycle of a diagram to the surface of cycles in two parameters.
import type { Point } from '@bautin/continuation';
import { type Held, withHeldEntry } from '@bautin/equations';
import type { CycleSettings } from '../cycles/cycle-branch.ts';
import type { Cycle, CycleCurve } from '../cycles/cycle-curve.ts';
import { FIRST_STEP, TOWARD_HOPF } from '../cycles/metric.ts';
import { distanceToRepetition } from '../forced/phase.ts';

/** The equations with both parameters free, and the unknowns of a cycle that was found with one of them held. */
export function withBothFree(
  { u, solution: { curve, mesh } }: Pick<Point<Cycle>, 'u' | 'solution'>,
  held: Held,
  settings: CycleSettings,
  resolvesRates: boolean,
): { cycles: CycleCurve; reference: Float64Array } {
  const reference = withHeldEntry(u.subarray(0, mesh.parametersAt + 1), held);
  const family = {
    ...curve.family,
    ...settings,
    firstStep: FIRST_STEP,
    firstPeriod: mesh.period(u),
    resolvesRates,
    // A curve of subharmonics that ran through an orbit of fewer periods would come back along itself.
    stepLimit: (own: CycleCurve, point: Point<Cycle>) => TOWARD_HOPF * distanceToRepetition(own, point),
  };
  return { cycles: curve.withFamily(family, mesh, reference), reference };
}
