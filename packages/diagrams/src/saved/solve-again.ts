// From a point of a saved result to the engine's own solution.

import { dampedNewton, Failure, isAtRest, naturalSizes, type Point } from '@bautin/continuation';
import { entryOf, InputError, iterateNear, type Model, type System } from '@bautin/equations';
import { EPSILON, maxAbs } from '@bautin/linalg';
import { type Cycle, parameterValues, profileOf, restoredCycle, type Samples } from '@bautin/orbits';
import {
  type AnyResult,
  extremaOf,
  isBoundaryValued,
  KINDS,
  type OrbitShaped,
  type Range,
  type ShapedPoint,
  SPECIAL_TYPES,
  samplesOf,
  shapedPoints,
} from '@bautin/results';
import { cycleSettings } from '../kinds/cycles/records.ts';
import { orbitThrough } from '../kinds/fixed-points/find.ts';
import type { OrbitAt } from '../kinds/fixed-points/records.ts';
import { sliceOf } from '../kinds/two-parameters.ts';
import { type Problem, problemOf } from '../options/problem.ts';
import { closedLoop } from './closed-loop.ts';
import { filledIn } from './fill-in.ts';
import {
  asMeant,
  describePoint,
  modelAt,
  modelOfResult,
  type PointChoice,
  type SavedPoint,
  savedPoint,
} from './saved-point.ts';

export type Solved =
  | { readonly shape: 'state'; readonly z: Float64Array }
  | { readonly shape: 'orbit'; readonly point: Point<Cycle> }
  | ({ readonly shape: 'iterates' } & OrbitAt);

export interface SolvedPoint extends SavedPoint {
  /** The result's own model, at its own values. */
  readonly model: Model;
  /** In the result's first parameter, with the model as it is at the point. */
  readonly problem: Problem;
  readonly solved: Solved;
}

/** Ten times the coarsest accuracy. A solution that is further than this part of its size from the saved one is another. */
export const SAME_SOLUTION: number = 1e-3;

/** Where all the terms of a model vanish together, they tell no size. */
const LEAST_OF_BRANCH = 1e-3;

export function notSolved(saved: SavedPoint, cause: string): InputError {
  return new InputError(
    `The solution at ${describePoint(saved)} could not be computed again: ${cause}. If the result or its model was edited, compute it anew.`,
  );
}

/** The system's z at a point: its state or first sample, and its parameters. What the point lacks is the model's own. */
export function placeIn({ system }: Problem, point: ShapedPoint): Float64Array {
  const samples = samplesOf(point);
  return system.start.map((own, i) => {
    const name = system.names[i];
    return (i < system.dimension ? entryOf(samples, name)?.[0] : entryOf(point.parameters, name)) ?? own;
  });
}

/** Of each variable at an equilibrium. One that is 0 there has at least a part of the size that it has on the branch. */
export function sizesAt(
  system: System,
  z: Float64Array,
  ranges: readonly Range[],
  { branch }: SavedPoint,
): Float64Array {
  const extrema = shapedPoints(branch)
    .map(extremaOf)
    .flatMap(({ max, min }) => [max, min]);
  return naturalSizes(system, z, ranges).map((size, i) => {
    if (z[i] !== 0) return size;
    const name = system.names[i];
    return extrema.reduce(
      (most, values) => Math.max(most, LEAST_OF_BRANCH * Math.abs(entryOf(values, name) ?? 0)),
      size,
    );
  });
}

/** A saved state has every digit. On a fold or a branch point, Newton's method could only make it worse. */
function equilibriumOf(problem: Problem, saved: SavedPoint, system: System = problem.system): Float64Array {
  const { ranges } = problem;
  const start = placeIn(problem, saved.point);
  const sizes = sizesAt(system, start, ranges, saved);
  system.setScales(Float64Array.of(...sizes, ...ranges.map(([low, high]) => high - low)));
  if (isAtRest(system, start, sizes)) return start.slice();
  const z = dampedNewton(system, start, sizes);
  if (z && sizes.every((size, i) => Math.abs(z[i] - start[i]) <= SAME_SOLUTION * size)) return z;
  throw notSolved(saved, system === problem.system ? 'its state is not at rest' : 'its orbit does not close');
}

/** Where doubled orbits begin or end, the orbit is the shorter one. */
function iteratesOf(problem: Problem, saved: SavedPoint, point: OrbitShaped): OrbitAt {
  const { period } = point;
  if (!Number.isInteger(period) || period < 1 || point.orbit.t.length !== period + 1)
    throw notSolved(saved, 'its period is not the length of its orbit');
  const iterate = iterateNear(problem.system, period, placeIn(problem, point));
  return orbitThrough(problem, iterate, equilibriumOf(problem, saved, iterate));
}

export function samplesFor({ system }: Problem, saved: SavedPoint, { orbit }: Pick<OrbitShaped, 'orbit'>): Samples {
  const columns = system.names.slice(0, system.dimension).map((name) => {
    const column = entryOf(orbit.values, name);
    if (!column) throw notSolved(saved, `the result has no orbit for "${name}", which was set aside`);
    return column;
  });
  return { times: orbit.t, states: orbit.t.map((_, k) => Float64Array.from(columns, (column) => column[k])) };
}

/** A cycle that stands for a loop may be solved again with another period, and then has other multipliers. */
export function hasPeriodOf(point: OrbitShaped, period: number): boolean {
  return Math.abs(period / point.period - 1) <= SAME_SOLUTION;
}

function isSameCycle(problem: Problem, cycle: Point<Cycle>, point: OrbitShaped, isLoop: boolean): boolean {
  const { system } = problem;
  const { period, max, min } = profileOf(cycle);
  const { scales } = cycle.solution.curve;
  // A variable that is 0 on the cycle has no scale but the rounding that the others leave in it.
  const rounding = EPSILON * maxAbs(scales.subarray(0, system.dimension));
  const agrees = (name: string, i: number): boolean => {
    const k = system.variables.indexOf(name);
    return (
      Math.abs(max[k] - point.max[name]) + Math.abs(min[k] - point.min[name]) <= SAME_SOLUTION * scales[i] + rounding
    );
  };
  const hasPeriod = isLoop || hasPeriodOf(point, period);
  const n = system.dimension;
  const hasParameter = Math.abs(parameterValues(cycle)[0] - placeIn(problem, point)[n]) <= SAME_SOLUTION * scales[n];
  return hasPeriod && hasParameter && system.names.slice(0, system.dimension).every(agrees);
}

function cycleOf(problem: Problem, saved: SavedPoint, point: OrbitShaped): Point<Cycle> {
  const { system } = problem;
  if (!system.forcing && system.names.slice(0, system.dimension).every((name) => point.max[name] === point.min[name]))
    throw new InputError(`The cycle at ${describePoint(saved)} has no amplitude: it is a Hopf point.`);
  const samples = closedLoop(system, placeIn(problem, point), samplesFor(problem, saved, point), point);
  const isLoop =
    KINDS[saved.branch.kind].infinitePeriod || Boolean(saved.special && SPECIAL_TYPES[saved.special.type].limit);
  const parameter = placeIn(problem, point)[system.dimension];
  let cause = '';
  for (const orbit of [() => samples, () => filledIn(system, parameter, samples, point.period)]) {
    const cycle = restoredCycle(orbit(), parameter, cycleSettings(problem));
    if (!(cycle instanceof Failure) && isSameCycle(problem, cycle, point, isLoop)) return cycle;
    cause = cycle instanceof Failure ? cycle.cause : 'its orbit leads to another cycle';
  }
  throw notSolved(saved, cause);
}

/** The solution of a point, for any problem in one parameter whose other parameters are those of the point. Throws an `InputError`. */
export function solveAgain(problem: Problem, saved: SavedPoint): Solved {
  const { point } = saved;
  if (point.shape === 'profile')
    throw new InputError(
      `The solution at ${describePoint(saved)} is a profile, which is neither an equilibrium nor a cycle.`,
    );
  if (problem.system.discrete && point.shape === 'orbit')
    return { shape: 'iterates', ...iteratesOf(problem, saved, point) };
  return point.shape === 'state'
    ? { shape: 'state', z: equilibriumOf(problem, saved) }
    : { shape: 'orbit', point: cycleOf(problem, saved, point) };
}

/** A point of a result, solved to the result's accuracy. `given` is its model, if that is a plain function. */
export function solvedPoint(source: AnyResult, choice: PointChoice, given?: Model): SolvedPoint {
  return solvedAt(asMeant(savedPoint(source, choice)), given);
}

/** In all the result's parameters, with the result's `model` as it is at the point. */
export function wholeProblemAt(saved: SavedPoint, model: Model): Problem {
  const { kind, param, options } = saved.result;
  const accuracy = options?.accuracy as number | undefined;
  return problemOf(
    modelAt(saved, model, Object.keys(param)),
    { param, accuracy, bvp: isBoundaryValued(saved.result) },
    kind,
  );
}

/** The same in the result's first parameter. */
export function problemAt(saved: SavedPoint, model: Model): Problem {
  const whole = wholeProblemAt(saved, model);
  return saved.result.kind === 'curves' ? sliceOf(whole, false) : whole;
}

export function solvedAt(saved: SavedPoint, given?: Model): SolvedPoint {
  const model = modelOfResult(saved.result, given);
  const problem = problemAt(saved, model);
  return { ...saved, model, problem, solved: solveAgain(problem, saved) };
}
