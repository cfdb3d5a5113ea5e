// Connecting orbits as the points of a result.
import { type Detection, MAX_REMESH_SHIFT, type Point } from '@bautin/continuation';
import { fullState, inPrincipalTurn, named, principalTurn, reportedAngles, stateOf } from '@bautin/equations';
import { resized } from '@bautin/linalg';
import {
  type Connection,
  isToSaddleNode,
  leadingModesOf,
  type Profile,
  profileOn,
  withoutEquilibria,
} from '@bautin/orbits';
import { type CycleCurvePoint, type FoundPoint, type SpecialType, widthOf } from '@bautin/results';
import { parametersOf, stateErrorOf } from '../../naming.ts';
import type { Problem } from '../../options/problem.ts';
import type { Fingerprint } from '../../planner/fingerprint.ts';
import { cycleQuantities } from '../cycles/quantities.ts';
import { EXTREMUM_ERROR, meshError, saddleRecord } from '../cycles/records.ts';
import { windingBetween, windingOf } from '../cycles/rotations.ts';
import { thinnedOrbit, wholeOrbit } from '../cycles/samples.ts';

/** The orbits that stand for one loop differ in how near they come to its equilibrium, by up to this part of their extent. */
const SAME_LOOP = 2e-2;
/** The tangent is from a Jacobian up to this far from its point, and a finer mesh does not mend that. A turn is as uncertain. */
const TANGENT_ERROR = 1e-7;

/** The extrema include the equilibria. A variable that gains along a loop has the ends of a turn, as on a rotation. */
export function connectionProfile({ system }: Problem, connection: Connection): Profile {
  const { mesh, u, rests, family } = connection;
  const profile = profileOn(system, mesh, withoutEquilibria(connection, u));
  const { max, min } = profile;
  const [from, to] = rests.map(({ z }) => fullState(system, z));
  const angles = reportedAngles(system);
  from.forEach((value, k) => {
    [min[k], max[k]] = [Math.min(min[k], value, to[k]), Math.max(max[k], value, to[k])];
    const period = angles.find(({ index }) => index === k)?.period;
    if (family.turns && period && Math.abs(to[k] - value) > period / 2) [min[k], max[k]] = principalTurn(period);
  });
  return profile;
}

/** `period` is the time over which the orbit was computed. */
export function loopPoint(problem: Problem, connection: Connection, isSpecial: boolean): CycleCurvePoint {
  const { system, tolerance } = problem;
  const { variables } = system;
  const { rests, family, mesh, u } = connection;
  const profile = connectionProfile(problem, connection);
  const { z } = rests[0];
  const [from, to] = rests.map((rest) => fullState(system, rest.z));
  return {
    parameters: parametersOf(system, z),
    period: profile.period,
    ...windingBetween(problem, from, to),
    max: named(variables, profile.max),
    min: named(variables, profile.min),
    orbit: isSpecial ? wholeOrbit(variables, profile) : thinnedOrbit(variables, profile, tolerance),
    multipliers: [],
    ...cycleQuantities(problem, { u: withoutEquilibria(connection, u), solution: { mesh } }),
    state: stateOf(system, family.turns?.some(Boolean) ? inPrincipalTurn(system.angles, z) : z),
    ...(!isToSaddleNode(family) && { saddle: saddleRecord(leadingModesOf(connection)) }),
  };
}

/** The errors of a special point: those of locating it, and what remains of the change from a coarser and shorter orbit. */
export function connectionErrors(
  { solution, tangent }: Point<Connection>,
  { type, error, coarse, unrefined }: Detection<Connection>,
  problem: Problem,
): Pick<FoundPoint, 'error' | 'accuracy'> {
  const { system, tolerance } = problem;
  const { mesh, rests, scales } = solution;
  const { n } = mesh;
  // The finer mesh has no such point within the distance at which it was sought.
  const errorFrom = (change: number | undefined, size: number): number =>
    unrefined ? MAX_REMESH_SHIFT * size : meshError(problem, change, size);
  const { z } = rests[0];
  const ofZ = z.map((value, i) => {
    const place = i < n ? mesh.parametersAt + i : error.length - z.length + i;
    const change = coarse && value - coarse.solution.rests[0].z[i];
    const ofTurn = type === 'TP' ? TANGENT_ERROR * Math.abs(tangent[place]) + Math.abs(change ?? 0) : 0;
    // An equilibrium, a fold and their eigenvalues are no better than the derivatives.
    const ofDerivatives = system.derivativeError[0] * scales[i];
    return error[place] + ofTurn + ofDerivatives + errorFrom(change, scales[i]);
  });
  const [own, other] = [connectionProfile(problem, solution), coarse && connectionProfile(problem, coarse.solution)];
  const extrema = stateErrorOf(system, z, resized(mesh.bounds(error).high, z.length)).map((located, i) => {
    const change = other && Math.max(Math.abs(own.max[i] - other.max[i]), Math.abs(own.min[i] - other.min[i]));
    const size = own.max[i] - own.min[i];
    return located + (change ?? 0) + errorFrom(change, size) + EXTREMUM_ERROR * tolerance * size;
  });
  return {
    error: parametersOf(system, ofZ),
    accuracy: {
      state: named(system.variables, stateErrorOf(system, z, ofZ.slice().fill(0, n))),
      extrema: named(system.variables, extrema),
    },
  };
}

export function specialLoop(
  point: Point<Connection>,
  detection: Detection<Connection>,
  problem: Problem,
  { parameters, period, winding, max, min, state, saddle }: CycleCurvePoint,
): FoundPoint {
  const { error, accuracy } = connectionErrors(point, detection, problem);
  return structuredClone({
    type: detection.type as SpecialType,
    parameters,
    error,
    period,
    ...(winding && { winding }),
    max,
    min,
    accuracy: { ...accuracy, period: problem.tolerance * period },
    state,
    ...(saddle && detection.type !== 'NCH' && { saddle }),
  });
}

/** A loop by its parameters, its extrema and the turns of its angles. `scales` begin with those of the state. */
export function loopFingerprint(
  problem: Problem,
  parameters: ArrayLike<number>,
  profile: Profile,
  scales: Float64Array,
  tangent?: Float64Array,
): Fingerprint {
  const { system, ranges, tolerance } = problem;
  const { max, min } = profile;
  const sizes = resized(scales.subarray(0, system.dimension), system.start.length);
  const slacks = stateErrorOf(system, system.start, sizes).map((size) => SAME_LOOP * size);
  const turns = Object.values(windingOf(problem, profile).winding ?? {});
  return {
    angles: [0, max.length].flatMap((first) =>
      reportedAngles(system).map(({ index, period }) => ({ index: ranges.length + first + index, period })),
    ),
    coordinates: [...Array.from(parameters), ...max, ...min, ...turns],
    tolerances: [...ranges.map((range) => 2 * tolerance * widthOf(range)), ...slacks, ...slacks, ...turns.map(() => 0)],
    heading: tangent?.slice(-ranges.length).map((entry, k) => entry / widthOf(ranges[k])),
  };
}

export function connectionFingerprint(
  { solution, tangent }: { solution: Connection; tangent?: Float64Array },
  problem: Problem,
): Fingerprint {
  const parameters = solution.u.subarray(-problem.ranges.length);
  return loopFingerprint(problem, parameters, connectionProfile(problem, solution), solution.scales, tangent);
}
