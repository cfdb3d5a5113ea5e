// The criticality of doublings and torus points of cycles, as fields of a result.
import { criticalityOf } from '@bautin/bifurcations';
import type { Detection, Point } from '@bautin/continuation';
import {
  type Cycle,
  type CycleCoefficient,
  coefficientOnCurve,
  cycleCoefficient,
  type SpecialCycle,
  torusAngleOf,
} from '@bautin/orbits';
import { SPECIAL_TYPES, type SpecialPoint, type SpecialType } from '@bautin/results';

type Fields = Pick<SpecialPoint, 'lyapunov' | 'criticality'>;

function fieldsOf(found: CycleCoefficient | undefined): Fields {
  const criticality = found && criticalityOf(found.lyapunov, found.noise);
  return criticality ? { lyapunov: found.lyapunov + 0, criticality } : {};
}

/** At a special point of a diagram. One that is multiple, or that the finer mesh lacks, has none. */
export function criticalityOfCycle(
  { u, solution }: Point<Cycle>,
  { type, multiplicity, unrefined }: Detection<Cycle>,
): Fields {
  if ((type !== 'PD' && type !== 'NS') || multiplicity || unrefined) return {};
  return fieldsOf(cycleCoefficient(solution, u, type === 'PD' ? Math.PI : torusAngleOf(solution)));
}

/** At a point of a curve of doublings or torus points, where these were detected. */
export function criticalityOnCurve(point: Point<SpecialCycle>, detections: readonly Detection<SpecialCycle>[]): Fields {
  const types = detections.map(({ type }) => type as SpecialType);
  if (types.includes('GPD') || types.includes('CH'))
    return { ...fieldsOf(coefficientOnCurve(point)), criticality: 'degenerate' };
  return types.some((type) => SPECIAL_TYPES[type].signless) ? {} : fieldsOf(coefficientOnCurve(point));
}
