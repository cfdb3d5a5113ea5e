// Equilibria as the points of a result.

import { criticalPair, type Hopf, hopfAt, lyapunovInModelUnits } from '@bautin/bifurcations';
import { type Detection, type Equilibrium, isStable, type Point, type Step } from '@bautin/continuation';
import { named, type System, stateOf } from '@bautin/equations';
import type { ComplexVector } from '@bautin/linalg';
import type { EquilibriumPoint, FoundPoint, SpecialType } from '@bautin/results';
import { parametersOf, stateErrorOf } from '../../naming.ts';
import type { Problem } from '../../options/problem.ts';
import { isBifurcation } from '../../planner/branch-kind.ts';
import type { Fingerprint } from '../../planner/fingerprint.ts';

/** Special points of equilibria are located far better than this part of the scales. */
const SAME_EQUILIBRIUM = 1e-7;

export function equilibriumFingerprint(
  { angles }: System,
  z: Float64Array,
  scales: Float64Array,
  error?: Float64Array,
  tangent?: Float64Array,
): Fingerprint {
  return {
    coordinates: [...z],
    angles,
    tolerances: [...scales].map((scale, i) => SAME_EQUILIBRIUM * scale + (error?.[i] ?? 0)),
    heading: tangent?.map((entry, i) => entry / scales[i]),
  };
}

export function equilibriumPoint(step: Step<Equilibrium>, { system }: Problem): EquilibriumPoint {
  const { u, solution } = step.point;
  const { spectrum } = solution;
  const point: EquilibriumPoint = {
    parameters: parametersOf(system, u),
    state: stateOf(system, u),
    eigenvalues: spectrum.modes.map(({ re, im }) => ({ re: re + 0, im: im + 0 })),
    // A branch that is opened at a branch point has no determinant there.
    stable: isBifurcation(step) || Number.isNaN(solution.borderedDeterminant) ? null : isStable(spectrum),
  };
  if (spectrum.rest !== undefined) point.rightmostOnly = true;
  return point;
}

/** What every special point with a state has. `error` is that of z. */
export function specialEquilibrium(
  { system }: Problem,
  type: string,
  z: Float64Array,
  error: Float64Array,
): FoundPoint {
  return {
    type: type as SpecialType,
    parameters: parametersOf(system, z),
    error: parametersOf(system, error),
    state: stateOf(system, z),
    accuracy: { state: named(system.variables, stateErrorOf(system, z, error)) },
  };
}

/** The largest error of a located point, as a part of its scale. */
function uncertaintyOf({ solution: { scales } }: Point<Equilibrium>, error: Float64Array): number {
  return Math.max(...error.map((each, i) => each / scales[i]));
}

function omegaAt({ solution }: Point<Equilibrium>): number {
  return criticalPair(solution.spectrum.modes)?.im ?? Number.NaN;
}

/** A Hopf point is asked for its normal form when it is described, and again when cycles start there. */
const normalForms = new WeakMap<Detection<Equilibrium>, Hopf>();

/** The normal form at a simple Hopf point, or along an `axis` of a multiple one. */
export function hopfOf(
  { system }: Problem,
  point: Point<Equilibrium>,
  detection: Detection<Equilibrium>,
  axis?: ComplexVector,
): Hopf {
  if (axis) return hopfAt(system, point, omegaAt(point), uncertaintyOf(point, detection.error), axis);
  const hopf =
    normalForms.get(detection) ?? hopfAt(system, point, omegaAt(point), uncertaintyOf(point, detection.error));
  normalForms.set(detection, hopf);
  return hopf;
}

export function describeEquilibrium(
  point: Point<Equilibrium>,
  detection: Detection<Equilibrium>,
  problem: Problem,
): FoundPoint {
  const special = specialEquilibrium(problem, detection.type, point.u, detection.error);
  if (detection.type !== 'HB') return special;
  const { spectrum, scales } = point.solution;
  const omega = omegaAt(point);
  const period = (2 * Math.PI) / omega;
  // Beside a double zero eigenvalue, ω² is what varies smoothly.
  const fastest = Math.max(...spectrum.modes.map(({ re, im }) => Math.hypot(re, im)));
  const relative = (uncertaintyOf(point, detection.error) + spectrum.noise[0] / fastest) * (1 + fastest / omega) ** 2;
  const hopf = detection.multiplicity ? undefined : hopfOf(problem, point, detection);
  return {
    ...special,
    accuracy: { ...special.accuracy, period: period * relative },
    period,
    frequency: 1 / period,
    omega,
    ...(hopf?.criticality && { lyapunov: lyapunovInModelUnits(hopf, scales) + 0, criticality: hopf.criticality }),
  };
}
