// The kinds of curve of special cycles, and their start.
import type { Event, Point } from '@bautin/continuation';
import { type Held, withHeldEntry } from '@bautin/equations';
import { unitVector } from '@bautin/linalg';
import type { CycleSettings } from '../cycles/cycle-branch.ts';
import type { Cycle } from '../cycles/cycle-curve.ts';
import { doubleMultiplier } from '../forced/events.ts';
import { downToTips } from '../forced/tongue.ts';
import { torusAngleOf } from '../normal-forms/coefficient.ts';
import { BranchingCycleCurve } from './branching-cycle-curve.ts';
import { criticalityChange } from './criticality.ts';
import { difficultyOfMultiplier, doubtOfMultiplier, endOfMultiplierCurve } from './ends.ts';
import { cusp, degenerateBranching, resonances, turningPoints } from './events.ts';
import { HOMOCLINIC } from './homoclinic.ts';
import { multiplierSingularity } from './multiplier-singularity.ts';
import type { SpecialCycle, SpecialKind } from './special-cycle.ts';
import { SpecialCycleCurve, withAngles } from './special-cycle-curve.ts';
import { withBothFree } from './two-parameters.ts';

export type SpecialCycleType = 'LPC' | 'PD' | 'NS' | 'BPC' | 'HOM';

/** A multiplier exp(iθ), at the `fixed` angle or else at any. */
function multiplierKind(events: readonly Event<SpecialCycle>[], fixed?: number): SpecialKind {
  return {
    angles: fixed === undefined ? 1 : 0,
    events: (parameters) => [...events, ...turningPoints(parameters)],
    singularity: (cycles, u, angle) => multiplierSingularity(cycles, u, angle, fixed),
    doubt: (point) => doubtOfMultiplier(point, fixed ?? point.u[0]),
    difficulty: difficultyOfMultiplier,
    end: endOfMultiplierCurve,
  };
}

/** The curve has equations of its own, in place of a singularity. */
function branchingKind(events: readonly Event<SpecialCycle>[]): SpecialKind {
  return { ...multiplierKind([...events, ...degenerateBranching], 0), singularity: () => () => [] };
}

const KINDS: Readonly<Record<SpecialCycleType, SpecialKind>> = {
  LPC: multiplierKind([cusp], 0),
  PD: multiplierKind([criticalityChange('GPD'), doubleMultiplier('R2')], Math.PI),
  NS: multiplierKind([...resonances, criticalityChange('CH')]),
  BPC: branchingKind([]),
  HOM: HOMOCLINIC,
};

/** Those of a forced system have the points of a map's curves. */
const FORCED_KINDS: typeof KINDS = {
  ...KINDS,
  BPC: branchingKind([doubleMultiplier('R1')]),
  LPC: downToTips(multiplierKind([{ ...cusp, type: 'CP' }, doubleMultiplier('R1')], 0)),
};

/**
 * The curve through a special cycle, which was found with one parameter held. `surface` has two directions in which
 * cycles go on from there. Those of a cycle of a diagram are its tangent and the parameter that was held.
 */
export function specialCurveThrough(
  type: SpecialCycleType,
  { u, tangent, solution }: Omit<Point<Cycle>, 'correction'>,
  held: Held,
  settings: CycleSettings,
  surface?: readonly Float64Array[],
): { curve: SpecialCycleCurve; u: Float64Array } {
  const kind = (settings.system.forcing ? FORCED_KINDS : KINDS)[type];
  const { cycles, reference } = withBothFree({ u, solution }, held, settings, type !== 'HOM');
  const start = withAngles(Float64Array.of(torusAngleOf(solution)), kind.angles, reference);
  const directions = surface ?? [
    withHeldEntry(tangent.subarray(0, reference.length - 1), held, 0),
    unitVector(reference.length, reference.length - 2 + held.index),
  ];
  if (type === 'BPC') return { curve: new BranchingCycleCurve(kind, cycles, start, directions.toReversed()), u: start };
  return { curve: new SpecialCycleCurve(kind, cycles, start, directions), u: start };
}
