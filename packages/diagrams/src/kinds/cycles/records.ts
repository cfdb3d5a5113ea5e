// Cycles as the points of a result.

import { type Detection, MAX_REMESH_SHIFT, type Point } from '@bautin/continuation';
import { fullState, named } from '@bautin/equations';
import { type Complex, resized, weightedNorm } from '@bautin/linalg';
import { type Cycle, type CycleSettings, centreOf, phaseOf, profileOf } from '@bautin/orbits';
import type { CyclePoint, FoundPoint, Saddle, SpecialType } from '@bautin/results';
import { parametersAt, stateErrorOf } from '../../naming.ts';
import type { Problem } from '../../options/problem.ts';
import type { Fingerprint } from '../../planner/fingerprint.ts';
import { cycleQuantities } from './quantities.ts';
import { turnCoordinates, windingOf } from './rotations.ts';
import { thinnedOrbit, wholeOrbit } from './samples.ts';

/** Halving the mesh cuts the error by 2¹² at best, and by 2⁶ in a stiff problem. This much of the change is taken to remain. */
const REMAINING_ERROR = 0.1;
/** A change of more than this many tolerances shows that the error does not yet fall by that law, and all of it may remain. */
const CONVERGING = 100;
/** Errors in units of the tolerance: with no finer mesh to compare with, the least that is stated, and that of an extremum's place. */
export const UNREFINED_ERROR: number = 10;
const LEAST_ERROR = 1e-5;
export const EXTREMUM_ERROR: number = 1e-2;
/** Two cycles are the same if their extrema and periods agree to this part, and their parameters to twice the tolerance. */
export const SAME_SHAPE: number = 3e-4;
/** The phase of a weakly forced response is less well determined than its shape. */
const SAME_PHASE = 10 * SAME_SHAPE;

export function cycleSettings({ system, ranges, tolerance, work, periods }: Problem): CycleSettings {
  return { system, ranges, tolerance, work, periods };
}

/** A special point has the solver's own samples, as has each step that is taken by hand. */
export function cyclePoint(problem: Problem, point: Point<Cycle>, isSpecial: boolean): Omit<CyclePoint, 'stable'> {
  const { system, task, tolerance } = problem;
  const profile = profileOf(point);
  const record = {
    parameters: parametersAt(point.solution.curve, point.u),
    period: profile.period,
    ...windingOf(problem, profile),
    max: named(system.variables, profile.max),
    min: named(system.variables, profile.min),
    orbit:
      isSpecial || task === 'steps'
        ? wholeOrbit(system.variables, profile)
        : thinnedOrbit(system.variables, profile, tolerance),
    multipliers: point.solution.spectrum?.modes.map(({ re, im }) => ({ logModulus: re + 0, angle: im + 0 })) ?? [],
    ...(point.solution.spectrum?.rest !== undefined && { leadingOnly: true as const }),
  };
  return Object.assign(record, cycleQuantities(problem, point));
}

/** The error of discretisation in a quantity of this size, from its `change` with the mesh if that is known. */
export function meshError({ tolerance }: Problem, change: number | undefined, size: number): number {
  if (change === undefined) return UNREFINED_ERROR * tolerance * size;
  const remaining = Math.abs(change) > CONVERGING * tolerance * size ? 1 : REMAINING_ERROR;
  return remaining * Math.abs(change) + LEAST_ERROR * tolerance * size;
}

/** The state of a forced response at t = 0. Its error is that of the extrema, and what a shift in phase adds to it. */
function stateAtZero(
  { system }: Problem,
  point: Point<Cycle>,
  coarse: Point<Cycle> | undefined,
  extrema: Float64Array,
): Record<'state' | 'error', Record<string, number>> {
  const [own, other] = [point, coarse ?? point].map(({ u, solution }) =>
    fullState(system, solution.mesh.withParameters(u, u)),
  );
  const error = extrema.map((size, i) => size + Math.abs(own[i] - other[i]));
  return { state: named(system.variables, own), error: named(system.variables, error) };
}

/** A special point of cycles. Its errors are those of locating it, and what remains of the change from the coarser mesh. */
export function specialCycle(point: Point<Cycle>, detection: Detection<Cycle>, problem: Problem): FoundPoint {
  const { system, tolerance } = problem;
  const { curve } = point.solution;
  const { mesh, scales } = curve;
  const { coarse, unrefined } = detection;
  // The finer mesh has no such point within the distance at which it was sought.
  const errorFrom = (change: number | undefined, size: number): number =>
    unrefined ? MAX_REMESH_SHIFT * size : meshError(problem, change, size);
  const profile = profileOf(point);
  const { max, min, period } = profile;
  const other = coarse && profileOf(coarse);
  const parameters = parametersAt(curve, point.u);
  const coarser = coarse && parametersAt(curve, coarse.u);
  const error = Object.entries(parametersAt(curve, detection.error)).map(
    ([name, own], k) => own + errorFrom(coarser && parameters[name] - coarser[name], scales[mesh.n + k]),
  );
  const located = new Float64Array(system.names.length);
  located.set(mesh.bounds(detection.error).high);
  // A forced response may be constant.
  const floors =
    system.forcing && stateErrorOf(system, system.start, resized(scales.subarray(0, mesh.n), located.length));
  const extrema = stateErrorOf(system, system.start, located).map((own, i) => {
    const change = other && Math.max(Math.abs(max[i] - other.max[i]), Math.abs(min[i] - other.min[i]));
    const size = Math.max(max[i] - min[i], floors?.[i] ?? 0);
    return own + errorFrom(change, size) + EXTREMUM_ERROR * tolerance * size;
  });
  const phase = system.forcing && stateAtZero(problem, point, coarse, extrema);
  return {
    type: detection.type as SpecialType,
    parameters,
    error: named(Object.keys(parameters), error),
    period,
    ...windingOf(problem, profile),
    max: named(system.variables, max),
    min: named(system.variables, min),
    ...(phase && { state: phase.state }),
    accuracy: {
      ...(phase && { state: phase.error }),
      period: period * detection.error[mesh.periodAt] + errorFrom(other && period - other.period, period),
      extrema: named(system.variables, extrema),
    },
  };
}

export function saddleRecord({ unstable, stable }: Record<'unstable' | 'stable', Complex>): Saddle {
  const plain = ({ re, im }: Complex): Complex => ({ re, im: im + 0 });
  return { unstable: plain(unstable), stable: plain(stable), quantity: unstable.re + stable.re + 0 };
}

/** How a cycle's fingerprint differs from that of the cycle as computed. */
export interface FingerprintAs {
  /** It runs this many times round the cycle that is meant. */
  readonly turns?: number;
  /** It is a regular special point, solved on a finer mesh with this error in each unknown. */
  readonly error?: Float64Array;
  /** The values of all the problem's parameters. */
  readonly parameters?: readonly number[];
}

/** A cycle by its parameters, period and extrema, and the turns of its angles. */
export function cycleFingerprint(point: Point<Cycle>, problem: Problem, as: FingerprintAs = {}): Fingerprint {
  const { system, ranges, tolerance } = problem;
  const { curve, mesh } = point.solution;
  const { period, max, min } = profileOf(point);
  const { error, turns = 1, parameters = Object.values(parametersAt(curve, point.u)) } = as;
  const located = error && UNREFINED_ERROR * (tolerance + weightedNorm(curve.weights, error));
  // The doublings of neighbouring branches beside a loop differ by less than SAME_SHAPE.
  const shape = Math.min(SAME_SHAPE, located ?? Infinity);
  const scales = resized(curve.scales.subarray(0, system.dimension), system.start.length);
  const slacks = stateErrorOf(system, system.start, scales).map((scale) => shape * scale);
  // At the tip of a pitchfork only the mean moves.
  const drift = [...centreOf(mesh, point.tangent), ...Object.values(parametersAt(curve, point.tangent))];
  const first = parameters.length + 1;
  const own = turnCoordinates(
    point,
    { max: first, min: first + max.length, own: first + 2 * max.length },
    turns,
    shape,
  );
  const phase = phaseOf(point);
  return {
    angles: own.angles,
    coordinates: [...parameters, Math.log(period / turns), ...max, ...min, ...own.coordinates, ...phase.coordinates],
    tolerances: [
      ...ranges.map(([low, high]) => 2 * tolerance * (high - low)),
      shape,
      ...slacks,
      ...slacks,
      ...own.tolerances,
      ...phase.scales.map((scale) => SAME_PHASE * scale),
    ],
    heading: Float64Array.of(
      ...drift.map((entry, i) => entry / curve.scales[i]),
      point.tangent[mesh.periodAt],
      ...phase.heading,
    ),
  };
}
