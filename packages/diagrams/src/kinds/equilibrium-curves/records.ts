// Points of curves of folds, Hopf points and node-focus points, as the points of a result.
import {
  bautinCoefficients,
  bogdanovTakensCoefficients,
  type Critical,
  criticalityOf,
  criticalPair,
  cuspCoefficients,
  isUnfolded,
  lyapunovInModelUnits,
  zeroHopfForm,
} from '@bautin/bifurcations';
import type { Detection, Point, Step } from '@bautin/continuation';
import { type System, stateOf } from '@bautin/equations';
import { combine } from '@bautin/linalg';
import { type CurvePoint, type FoundPoint, SPECIAL_TYPES, type SpecialType } from '@bautin/results';
import { parametersOf } from '../../naming.ts';
import type { Problem } from '../../options/problem.ts';
import type { Site } from '../../planner/branch-kind.ts';
import type { Fingerprint } from '../../planner/fingerprint.ts';
import { equilibriumFingerprint, specialEquilibrium } from '../equilibria/records.ts';
import { confirmCritical } from './confirm.ts';

/** The entries for the state and the parameters, without any unknown between them. */
export function zPart({ dimension, names }: System, v: Float64Array): Float64Array {
  return Float64Array.of(...v.subarray(0, dimension), ...v.subarray(dimension - names.length));
}

/** The curve itself is defined by first derivatives, so their error adds to that of locating a point. */
export function errorAt(
  { system }: Problem,
  { solution }: Point<Critical>,
  { error }: Detection<Critical>,
): Float64Array {
  return combine(zPart(system, error), system.derivativeError[0], solution.expansion.scales);
}

function hopfFields(
  point: Point<Critical>,
  types: readonly string[],
): Pick<CurvePoint, 'omega' | 'lyapunov' | 'criticality'> {
  const { hopf, critical, expansion } = point.solution;
  // The coefficient has a pole at these points, and a turn or a value that was asked for can lie on one.
  const isAt = (type: 'BT' | 'ZH'): boolean =>
    types.includes(type) ||
    (types.some((each) => SPECIAL_TYPES[each as SpecialType]?.regular) && confirmCritical(type, point) === true);
  if (!hopf || isAt('BT')) return {};
  const omega = critical[0].im;
  const criticality = types.includes('GH') ? 'degenerate' : criticalityOf(hopf.lyapunov, hopf.noise);
  return criticality && !isAt('ZH')
    ? { omega, lyapunov: lyapunovInModelUnits(hopf, expansion.scales) + 0, criticality }
    : { omega };
}

export function normalFormAt(
  type: string,
  { expansion, hopf, critical, rest }: Critical,
): Pick<FoundPoint, 'normalForm'> {
  // The usual normal forms are those of a fold. At a branch point their quadratic terms may all be 0.
  if ((type === 'BT' || type === 'ZH') && !isUnfolded(expansion)) return {};
  // With delays, the others need histories that are not exponentials, or terms of higher order than are formed.
  if (expansion.system.delays && type !== 'CP') return {};
  const compute: Record<string, () => Record<string, number> | undefined> = {
    CP: () => cuspCoefficients(expansion),
    BT: () => bogdanovTakensCoefficients(expansion),
    ZH: () => {
      const pair = criticalPair([...critical, ...rest.modes]);
      return pair && zeroHopfForm(expansion, pair.im)?.coefficients;
    },
    GH: () => hopf && bautinCoefficients(expansion, critical[0].im, hopf),
  };
  const entries = Object.entries(compute[type]?.() ?? {}).map(([name, value]): [string, number] => [name, value + 0]);
  return entries.length && entries.every(([, value]) => Number.isFinite(value))
    ? { normalForm: Object.fromEntries(entries) }
    : {};
}

export function criticalPoint({ point, detections }: Step<Critical>, { system }: Problem): CurvePoint {
  const { solution } = point;
  const z = zPart(system, point.u);
  const types = detections.map(({ type }) => type);
  return {
    parameters: parametersOf(system, z),
    state: stateOf(system, z),
    eigenvalues: [...solution.critical, ...solution.rest.modes]
      .map(({ re, im }) => ({ re: re + 0, im: im + 0 }))
      .sort((a, b) => b.re - a.re || b.im - a.im),
    ...(solution.rest.rest !== undefined && { rightmostOnly: true as const }),
    ...hopfFields(point, types),
  };
}

export function describeCritical(
  point: Point<Critical>,
  detection: Detection<Critical>,
  problem: Problem,
  { omega, lyapunov, criticality }: CurvePoint,
): FoundPoint {
  const { type } = detection;
  const special = specialEquilibrium(problem, type, point.solution.expansion.z, errorAt(problem, point, detection));
  if (omega) {
    const period = (2 * Math.PI) / omega;
    Object.assign(special, { period, frequency: 1 / period, omega }, criticality && { lyapunov, criticality });
    // The unknown after the state is ω².
    special.accuracy.period = (period * detection.error[problem.system.dimension]) / (2 * omega ** 2);
  }
  return { ...special, ...normalFormAt(type, point.solution) };
}

export function criticalFingerprint(
  point: Point<Critical>,
  problem: Problem,
  detection?: Detection<Critical>,
): Fingerprint {
  const { z, scales } = point.solution.expansion;
  const error = detection && errorAt(problem, point, detection);
  return equilibriumFingerprint(problem.system, z, scales, error, zPart(problem.system, point.tangent));
}

/** A special point that was solved for apart from any branch. */
export function criticalSite(
  problem: Problem,
  point: Point<Critical>,
  detection: Detection<Critical>,
): Site<Critical> & { fingerprint: Fingerprint } {
  const record = criticalPoint({ point, detections: [detection] }, problem);
  const special = describeCritical(point, detection, problem, record);
  return { special, point, fingerprint: criticalFingerprint(point, problem, detection) };
}
