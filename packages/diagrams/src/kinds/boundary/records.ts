// The solutions of a boundary-value problem as the points of a result.
import { correct, type Detection, MAX_REMESH_SHIFT, type Point, unlessFailed } from '@bautin/continuation';
import { type Boundary, named } from '@bautin/equations';
import { tabulate, unitVector } from '@bautin/linalg';
import { type BoundarySolution, type OnMesh, type Profile, profileOn, withoutNullFunction } from '@bautin/orbits';
import type { FoundPoint, ProfilePoint, SpecialType } from '@bautin/results';
import type { Problem } from '../../options/problem.ts';
import type { Fingerprint } from '../../planner/fingerprint.ts';
import { cycleQuantities } from '../cycles/quantities.ts';
import { EXTREMUM_ERROR, meshError, SAME_SHAPE } from '../cycles/records.ts';
import { thinnedOrbit, wholeOrbit } from '../cycles/samples.ts';

type Solved = Point<BoundarySolution>;

export function boundaryOf({ system }: Problem): Boundary {
  return system.boundary as Boundary;
}

/** The model's own part of a point's unknowns, or of a change of them. A fold has its null function too. */
function ownPart({ system }: Problem, { u, solution: { mesh } }: Solved, values: Float64Array = u): OnMesh {
  return mesh.n === system.dimension ? { mesh, u: values } : withoutNullFunction(mesh, values);
}

/** In the model's time. */
export function profileAt(problem: Problem, point: Solved): Profile {
  const { mesh, u } = ownPart(problem, point);
  const [left, right] = boundaryOf(problem).interval;
  const profile = profileOn(problem.system, mesh, u);
  return { ...profile, times: profile.times.map((time) => left + time).with(-1, right) };
}

export function parametersIn({ names }: Problem, u: Float64Array): Record<string, number> {
  return named(names, u.subarray(-names.length));
}

export function profilePoint(problem: Problem, point: Solved, isSpecial: boolean): ProfilePoint {
  const { variables } = problem.system;
  const profile = profileAt(problem, point);
  const { mesh, u } = ownPart(problem, point);
  return {
    parameters: parametersIn(problem, u),
    state: named(variables, profile.states),
    max: named(variables, profile.max),
    min: named(variables, profile.min),
    orbit: isSpecial ? wholeOrbit(variables, profile) : thinnedOrbit(variables, profile, problem.tolerance),
    ...cycleQuantities(problem, { u, solution: { mesh } }),
  };
}

/** A value asked for at an end of a branch has not been refined. All of its difference from this solution is error. */
function finerSolution(point: Solved): Solved | undefined {
  const { curve, u } = point.solution.curve.refine(point);
  const held = unitVector(u.length, u.length - 1);
  return unlessFailed(correct(curve, u, held, MAX_REMESH_SHIFT));
}

/** Its errors are those of locating it, and what remains of the change from the coarser mesh. */
export function specialProfile(
  point: Solved,
  detection: Detection<BoundarySolution>,
  problem: Problem,
  record: ProfilePoint,
): FoundPoint {
  const { system, names, tolerance } = problem;
  const { type, unrefined } = detection;
  const finer = type === 'UZ' && !detection.coarse ? finerSolution(point) : undefined;
  const coarse = detection.coarse ?? finer;
  const { scales } = point.solution.curve;
  // The finer mesh has no such point within the distance at which it was sought.
  const errorFrom = (change: number | undefined, size: number): number =>
    unrefined ? MAX_REMESH_SHIFT * size : meshError(problem, change, size) + Math.abs((finer && change) || 0);
  const fromEnd = (values: Float64Array, k: number): number => values[values.length - names.length + k];
  const error = names.map(
    (_, k) =>
      fromEnd(detection.error, k) + errorFrom(coarse && fromEnd(point.u, k) - fromEnd(coarse.u, k), fromEnd(scales, k)),
  );
  const [own, other] = [profileAt(problem, point), coarse && profileAt(problem, coarse)];
  const errorsOf = (
    located: Float64Array,
    least: number,
    ...fields: ('states' | 'max' | 'min')[]
  ): Record<string, number> =>
    named(
      system.variables,
      system.variables.map((_, i) => {
        const change = other && Math.max(...fields.map((field) => Math.abs(own[field][i] - other[field][i])));
        return located[i] + errorFrom(change, scales[i]) + least * tolerance * scales[i];
      }),
    );
  const { parameters, state, max, min } = record;
  return {
    type: type as SpecialType,
    parameters: { ...parameters },
    error: named(names, error),
    state: { ...state },
    max: { ...max },
    min: { ...min },
    accuracy: {
      state: errorsOf(detection.error, 0, 'states'),
      extrema: errorsOf(point.solution.mesh.bounds(detection.error).high, EXTREMUM_ERROR, 'max', 'min'),
    },
  };
}

/**
 * Linear functions of a solution that need no mesh: both ends, the mean and the first moment. The left end alone would
 * tell solutions apart, but not to any tolerance where there are layers.
 */
function measuresOf({ mesh, u }: OnMesh): number[] {
  const { n } = mesh;
  const moment = mesh.mean(tabulate(mesh.size, (e) => u[e] * (2 * mesh.timeOf(Math.floor(e / n)) - 1)));
  return [...u.subarray(0, n), ...mesh.endOf(u), ...mesh.mean(u), ...moment];
}

/** `parameters` are the values of all the problem's, if the point has only the first. */
export function profileFingerprint(point: Solved, problem: Problem, parameters?: readonly number[]): Fingerprint {
  const { system, names, ranges, tolerance } = problem;
  const { scales } = point.solution.curve;
  const n = system.dimension;
  const { max, min } = profileAt(problem, point);
  const shape = [...measuresOf(ownPart(problem, point)), ...max, ...min];
  const drift = measuresOf(ownPart(problem, point, point.tangent)).map((entry, e) => entry / scales[e % n]);
  const slopes = names.map((_, k) => (point.tangent.at(-1 - k) ?? 0) / (scales.at(-1 - k) ?? 1));
  return {
    coordinates: [...(parameters ?? point.u.subarray(-names.length)), ...shape],
    tolerances: [
      ...ranges.map(([low, high]) => 2 * tolerance * (high - low)),
      ...shape.map((_, e) => SAME_SHAPE * scales[e % n]),
    ],
    heading: parameters ? undefined : Float64Array.of(...drift, ...slopes),
  };
}
