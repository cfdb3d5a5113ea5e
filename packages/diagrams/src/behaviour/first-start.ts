// The first branch of a diagram.
import {
  Failure,
  firstStart as firstEquilibrium,
  NOT_ISOLATED,
  type Point,
  shiftedTogether,
  unlessFailed,
} from '@bautin/continuation';
import { entryOf, fullState, InputError, named, unwrapped } from '@bautin/equations';
import { type Cycle, cycleNear, profileOf } from '@bautin/orbits';
import { describeParameters, type Orbit } from '@bautin/results';
import { ownTurn, settle } from '@bautin/simulation';
import { firstSolution } from '../kinds/boundary/first.ts';
import { boundarySolutions } from '../kinds/boundary/kinds.ts';
import { cycleSettings } from '../kinds/cycles/records.ts';
import { NOT_ISOLATED_WARNING } from '../kinds/equilibria/open.ts';
import { firstOrbit } from '../kinds/fixed-points/find.ts';
import { extentOf } from '../kinds/fixed-points/records.ts';
import { cyclesFrom, equilibriaFrom, fixedPointsFrom, solutionsFrom } from '../kinds/origins.ts';
import { firstResponse } from '../kinds/responses/first.ts';
import type { Problem } from '../options/problem.ts';
import type { Start } from '../planner/branch-kind.ts';
import { marginIn } from '../planner/limits.ts';
import { attractorFrom } from './attractor.ts';
import { cycleOf } from './recognise.ts';

/** A cycle is also sought at this part of the range: near its middle, and on no round number. */
const MIDDLE = 0.51;
/** The arithmetic, for each variable, in which a state that blows up does so. A phase that rotates gets nowhere as far. */
const BLOW_UP_WORK = 3e6;

/** The same for one turn from the initial state: some ten thousand steps. */
const OWN_TURN_WORK = 1e7;

export function middleOf({ ranges: [[low, high]] }: Problem): number {
  return low + MIDDLE * (high - low);
}

/** The model's own value of the parameter, or the nearest in the range. */
export function ownValue({ system, ranges: [[low, high]] }: Problem): number {
  return Math.min(high, Math.max(low, system.start[system.dimension]));
}

function assertInBox({ box, system }: Problem, min: Float64Array, max: Float64Array = min): void {
  if (!box || marginIn(box, min, max) >= 0) return;
  throw new InputError(
    `The initial state leads to a solution outside the bounds, at ${describeParameters(named(system.variables, max))}. Give another state (init), or search.`,
  );
}

function startOnCycle(problem: Problem, point: Point<Cycle>): Start {
  const { min, max } = profileOf(point);
  assertInBox(problem, min, max);
  return cyclesFrom({ from: 'cycle', point });
}

/** The cycle on which the initial state lies. It need not be stable. */
function ownCycle(problem: Problem, value: number): Start | undefined {
  const { system, ranges } = problem;
  const found = ownTurn(system, system.start.with(system.dimension, value), ranges, OWN_TURN_WORK * system.dimension);
  const point = found && cycleOf(problem, found);
  return point && startOnCycle(problem, point);
}

function firstCycle(problem: Problem, values: readonly number[]): Start | undefined {
  const { system } = problem;
  for (const value of values) {
    const attractor = attractorFrom(problem, system.start.with(system.dimension, value));
    if (attractor.kind === 'cycle') return startOnCycle(problem, attractor.point);
  }
  return undefined;
}

/** Whether the initial state escapes, or leaves the place where the model is finite, which ends a run before its work does. */
function blowsUp({ system, ranges }: Problem, value: number): boolean {
  const maxWork = BLOW_UP_WORK * system.dimension;
  const { kind, work } = settle(system, system.start.with(system.dimension, value), ranges, { maxWork });
  return kind === 'unbounded' || (kind === 'unsettled' && work < maxWork);
}

/** Why no equilibrium of the model is isolated, if that is known. */
function continuumOf({ system }: Problem, failure: Failure): string | undefined {
  const phases = shiftedTogether(system).map((name) => `"${name}"`);
  if (phases.length === 0) return failure === NOT_ISOLATED ? NOT_ISOLATED_WARNING : undefined;
  return `The variables ${phases.join(', ')} enter only by their differences, so equilibria are not isolated. To get branches, make the differences the variables.`;
}

/**
 * The branch that the model's initial state leads to: of equilibria, or else of cycles. Nothing, and a warning, if only
 * integration can tell what the model does. With `only`, there is a branch of equilibria or an `InputError`.
 */
export function firstStart(problem: Problem, only: 'equilibrium'): Start;
export function firstStart(problem: Problem): Start | undefined;
export function firstStart(problem: Problem, only?: 'equilibrium'): Start | undefined {
  const { system, names, ranges, work, warnings } = problem;
  const own = ownValue(problem);
  if (system.boundary) {
    const point = firstSolution(problem, [own, middleOf(problem), ...ranges[0]]);
    const { min, max } = boundarySolutions.extent(point, problem);
    assertInBox(problem, min, max);
    return solutionsFrom({ from: 'solution', point });
  }
  if (system.forcing) {
    if (only) throw new InputError('A forced system has no equilibria to follow. Its diagram has its responses.');
    return startOnCycle(problem, firstResponse(problem, own));
  }
  if (system.discrete) {
    const origin = firstOrbit(problem, own);
    if (!origin) return undefined;
    const { min, max } = extentOf(origin);
    assertInBox(problem, min, max);
    return fixedPointsFrom(origin);
  }
  if (problem.fromCycle && !only) {
    const start = ownCycle(problem, own) ?? firstCycle(problem, [own]);
    if (start) return start;
    throw new InputError(
      `At ${names[0]} = ${own} the initial state does not settle on a cycle. Give a value at which it does (set), or another state (init).`,
    );
  }
  const [low, high] = ranges[0];
  const start = firstEquilibrium(system, ranges[0], work);
  if (!(start instanceof Failure)) {
    assertInBox(problem, fullState(system, start.u));
    if (start.besideContinuum) warnings.add(NOT_ISOLATED_WARNING);
    return equilibriaFrom({ from: 'regular point', start });
  }
  const continuum = continuumOf(problem, start);
  if (continuum) {
    if (only) throw new InputError(continuum);
    warnings.add(continuum);
    return undefined;
  }
  const values = only ? [] : [own, middleOf(problem), ...(system.angles?.length ? ranges[0] : [])];
  const cycle = firstCycle(problem, values);
  if (cycle) return cycle;
  const message = `No isolated equilibrium was found for ${names[0]} between ${low} and ${high}${only ? '' : ', and no stable cycle'}. If the model has one there, give an initial state nearer to it (init).`;
  if (values.every((value) => blowsUp(problem, value))) throw new InputError(message);
  warnings.add(message);
  return undefined;
}

/** The first mesh follows the samples. Those of a thinned orbit are too few for a stiff cycle, so each gap is cut into this many. */
const SUBDIVISIONS = 4;

/** With each gap cut into equal parts. */
function subdivided(values: readonly number[], parts: number): number[] {
  const inner = (from: number, k: number): number[] =>
    Array.from({ length: parts }, (_, part) => from + ((values[k + 1] - from) * part) / parts);
  return [...values.slice(0, -1).flatMap(inner), values[values.length - 1]];
}

/** The branch through the cycle near a user's own orbit. */
export function startOnOrbit(problem: Problem, orbit: Orbit): Start {
  const { system } = problem;

  const times = orbit?.t;
  if (
    !Array.isArray(times) ||
    times.length < 6 ||
    !times.every((time, k) => Number.isFinite(time) && (k === 0 || time > times[k - 1]))
  ) {
    const cause = times?.length === 1 ? ' With orbits: "special", only those of special points are kept.' : '';
    throw new InputError(`An orbit needs six or more rising times in "t".${cause}`);
  }
  const columns = system.names.slice(0, system.dimension).map((name) => {
    const column = entryOf(orbit.values, name);
    if (column?.length === times.length && column.every(Number.isFinite)) return column;
    throw new InputError(`The orbit needs a finite value of "${name}" for each of its ${times.length} times.`);
  });
  const whole = unwrapped(
    system.angles,
    times.map((_, k) => Float64Array.from(columns, (column) => column[k])),
  );
  const series = [times, ...columns.map((_, i) => whole.map((state) => state[i]))];
  const cycleFrom = (parts: number): Point<Cycle> | undefined => {
    const [t, ...values] = series.map((column) => subdivided(column, parts));
    const states = t.map((_, k) => Float64Array.from(values, (column) => column[k]));
    return unlessFailed(cycleNear({ times: t, states }, ownValue(problem), cycleSettings(problem)));
  };
  const point = cycleFrom(1) ?? cycleFrom(SUBDIVISIONS);
  if (!point)
    throw new InputError(
      `No cycle was found near the orbit at ${problem.names[0]} = ${ownValue(problem)}. Give one whole turn.`,
    );
  return cyclesFrom({ from: 'cycle', point });
}
