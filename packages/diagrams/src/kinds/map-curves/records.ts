// Points of a map's curves, as the points of a result.
import { type Critical, criticalityOf, foldDefect } from '@bautin/bifurcations';
import type { Detection, Point, Step } from '@bautin/continuation';
import type { Iterate } from '@bautin/equations';
import { combine, EPSILON, sumOverRow, tabulate } from '@bautin/linalg';
import {
  type AnyMapCurveKind,
  type FoundPoint,
  type MapCurveBranch,
  SPECIAL_TYPES,
  type SpecialType,
} from '@bautin/results';
import type { Problem } from '../../options/problem.ts';
import type { Fingerprint } from '../../planner/fingerprint.ts';
import { errorAt, normalFormAt, zPart } from '../equilibrium-curves/records.ts';
import { type OrbitAt, orbitFingerprint, orbitRecord, specialOrbit } from '../fixed-points/records.ts';

/** What one step of the map leaves in its image and its Jacobian. */
const STEP_ROUNDING = 4 * EPSILON;
/** A smaller row of the Jacobian is 0 by the point's own definition, as on an invariant line, and not for being slow. */
const SLOWEST = 1e-8;

export type MapCurvePoint = MapCurveBranch['points'][number];

export function orbitOf({ solution: { expansion } }: Point<Critical>): OrbitAt {
  return { iterate: expansion.system as Iterate, z: expansion.z, scales: expansion.scales };
}

/** The error of z. An iterate is a difference from the identity, whose rounding weighs more the less a variable changes. */
export function errorOnMapCurve(
  problem: Problem,
  point: Point<Critical>,
  detection: Detection<Critical>,
): Float64Array {
  const { n, layout, jacobian, scales } = point.solution.expansion;
  const rates = tabulate(n, (i) => sumOverRow(layout, i, (e) => Math.abs(jacobian[e])));
  const slowest = Math.min(1, ...rates.filter((rate) => rate > SLOWEST));
  return combine(errorAt(problem, point, detection), (STEP_ROUNDING * orbitOf(point).iterate.period) / slowest, scales);
}

function criticalityAt({ hopf }: Critical, types: readonly string[]): MapCurvePoint['criticality'] {
  if (types.includes('GPD') || types.includes('CH')) return 'degenerate';
  const isResonant = types.some((type) => !SPECIAL_TYPES[type as SpecialType].regular);
  return hopf && !isResonant ? criticalityOf(hopf.lyapunov, hopf.noise) : undefined;
}

export function mapCurvePoint({ point, detections }: Step<Critical>, problem: Problem): MapCurvePoint {
  const types = detections.map(({ type }) => type);
  const criticality = criticalityAt(point.solution, types);
  return Object.assign(orbitRecord(problem, orbitOf(point)), criticality && { criticality });
}

export function describeOnMapCurve(
  kind: AnyMapCurveKind,
  point: Point<Critical>,
  detection: Detection<Critical>,
  problem: Problem,
): FoundPoint {
  const { type } = detection;
  const orbit = orbitOf(point);
  const { state = 0, parameters = 0 } = kind === 'LP' ? foldDefect(point) : {};
  const error = errorOnMapCurve(problem, point, detection).map(
    (each, i) => each + (i < orbit.iterate.dimension ? state : parameters) * orbit.scales[i],
  );
  const criticality = criticalityAt(point.solution, [type]);
  return {
    ...specialOrbit(problem, type, orbit, error),
    ...(criticality && { criticality }),
    ...normalFormAt(type, point.solution),
  };
}

export function mapCurveFingerprint(
  point: Point<Critical>,
  problem: Problem,
  detection?: Detection<Critical>,
): Fingerprint {
  const error = detection && errorOnMapCurve(problem, point, detection);
  return orbitFingerprint(orbitOf(point), error, zPart(problem.system, point.tangent));
}
