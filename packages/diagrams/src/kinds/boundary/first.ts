// The first solution of a boundary-value problem.
import { correct, Failure, NUDGE, type Point, reversed, unlessFailed } from '@bautin/continuation';
import { type Boundary, InputError } from '@bautin/equations';
import { addScaled, dot, genericVector, unitVector, zeros } from '@bautin/linalg';
import {
  type BoundarySolution,
  branchProblem,
  guessFrom,
  homotopyOfConditions,
  homotopyOfLength,
  isWellPosed,
  type OnMesh,
  type Samples,
  SINGULAR_PROBLEM,
  slopeOf,
  solveFrom,
  unseenAtZero,
} from '@bautin/orbits';
import { describeParameters } from '@bautin/results';
import type { Problem } from '../../options/problem.ts';
import { isInRanges } from '../../planner/limits.ts';
import { pointNear } from '../two-parameters.ts';
import { sampled, straightLine, trajectory } from './guesses.ts';
import { boundaryOf } from './records.ts';

type Solved = Point<BoundarySolution>;

/** Well outside the distance from a branch point within which Newton's method is unreliable. */
const OFF_BIFURCATION: readonly number[] = [4 * NUDGE, -4 * NUDGE];
/** A longer correction has found some other solution. */
const REACH = 0.1;
/** A solution counts as on a fold if the parameter's part of the tangent is below this. */
const NEARLY_TURNING = 1e-3;
/** A gradient depends on others if they leave less than this part of it. */
const DEPENDENT = 1e-12;

const NOT_ISOLATED: Failure = new Failure('the solutions are not isolated');

/** The first condition whose gradient is a combination of those before it, at two places that are like no others. */
function dependentCondition({ conditions }: Boundary): number | undefined {
  const { dimension, start } = conditions;
  const [first, second] = [1, 2].map((seed) => {
    const place = genericVector(start.length, seed).map((entry, i) => (start[i] || 1) * (1 + entry / 10));
    const jacobian = zeros(dimension * start.length);
    conditions.linearise(place, zeros(dimension), jacobian);
    const rows = Array.from({ length: dimension }, (_, b) =>
      jacobian.subarray(b * start.length, (b + 1) * start.length - 1),
    );
    // No unit of a variable is to make its column small.
    const sizes = rows[0]?.map((_, c) => Math.max(...rows.map((row) => Math.abs(row[c]))) || 1);
    const scaled = rows.map((row) => row.map((entry, c) => entry / sizes[c]));
    return scaled.findIndex((row, b) => {
      const whole = dot(row, row);
      for (const other of scaled.slice(0, b)) addScaled(row, -dot(row, other) / dot(other, other), other);
      return whole > 0 && dot(row, row) <= DEPENDENT ** 2 * whole;
    });
  });
  return first >= 0 && first === second ? first : undefined;
}

/**
 * The solution itself, or one a little way off if it is special, facing toward larger values of the parameter. Where
 * branches cross, the tangent may be of either or of none, so the parameter is moved instead.
 */
export function regularSolutionNear(problem: Problem, solution: Solved, isCrossing: boolean): Solved | undefined {
  const {
    u,
    solution: { curve },
  } = solution;
  const isGood = (point: Solved | undefined): boolean =>
    point !== undefined && isInRanges(problem, curve, point) && isWellPosed(point, false);
  const along = unitVector(u.length, u.length - 1);
  const moved = (offset: number): Solved | undefined =>
    unlessFailed(correct(curve, u.with(-1, u[u.length - 1] + offset * curve.scales[curve.mesh.n]), along, REACH));
  const point =
    isCrossing || !isWellPosed(solution, false)
      ? OFF_BIFURCATION.map(moved).find(isGood)
      : Math.abs(slopeOf(solution)) < NEARLY_TURNING && !isWellPosed(solution, true)
        ? pointNear(curve, u, OFF_BIFURCATION, isGood)
        : solution;
  return point && slopeOf(point) < 0 ? reversed(curve, point) : point;
}

/** Guesses at a value of the parameter. Those that keep closest to the model's own come first. */
function* guessesAt(problem: Problem, value: number): Generator<OnMesh | Failure> {
  const boundary = boundaryOf(problem);
  const posed = branchProblem(boundary, problem);
  const [left, right] = boundary.interval;
  const state = problem.system.start.slice(0, problem.system.dimension);
  const still = sampled(right - left, () => state);
  const given = (time: number): Float64Array => {
    const x = zeros(state.length);
    boundary.guess?.(left + time, x);
    return x;
  };
  const own = boundary.guess
    ? sampled(right - left, given)
    : trajectory(posed.system, Float64Array.of(...state, value), boundary.interval);
  const on = (samples: Samples): OnMesh => guessFrom(posed, samples, [value]);
  if (own) yield on(own);
  if (own) yield homotopyOfConditions(boundary, problem, own, value);
  const line = straightLine(boundary, Float64Array.of(...state, value));
  if (!boundary.guess) yield* [still, line].map(on);
  yield homotopyOfLength(boundary, problem, (boundary.guess && own) || line, value);
}

function noSolution(problem: Problem, value: number, failures: readonly Failure[]): InputError {
  const {
    names,
    ranges: [[low, high]],
    system,
  } = problem;
  if (failures.includes(NOT_ISOLATED) || failures.every((failure) => failure === SINGULAR_PROBLEM)) {
    return new InputError(
      `The conditions determine no isolated solution near the guess: the linearised problem is singular, or not finite. If any shift or multiple of a solution is one too, replace a condition by one that fixes it. Otherwise give another initial state (init), or a guess.`,
    );
  }
  const fault = system.lastFault?.();
  return new InputError(
    `No solution that meets the boundary conditions was found for ${names[0]} between ${low} and ${high}, by Newton's method or by homotopy. At ${describeParameters({ [names[0]]: value })}, ${failures[0].cause}${fault ? ` (${fault})` : ''}. If there is one, give an initial state nearer to its left end (init), or a guess.`,
  );
}

/** At the first of these values of the parameter at which one is found. Throws an `InputError` if none is. */
export function firstSolution(problem: Problem, values: readonly number[]): Solved {
  const boundary = boundaryOf(problem);
  const dependent = dependentCondition(boundary);
  if (dependent !== undefined) {
    throw new InputError(
      `The boundary conditions are dependent: number ${dependent + 1} repeats or contradicts those before it. In a condition, x is the value at the left end and x' that at the right.`,
    );
  }
  const posed = branchProblem(boundary, problem);
  const failures: Failure[] = [];
  let doubtful: Solved | undefined;
  for (const value of new Set(values)) {
    for (const guess of guessesAt(problem, value)) {
      const solution = guess instanceof Failure ? guess : solveFrom(posed, guess);
      const point =
        solution instanceof Failure ? solution : (regularSolutionNear(problem, solution, false) ?? NOT_ISOLATED);
      if (point instanceof Failure) {
        if (!(guess instanceof Failure)) failures.push(point);
      } else if (unseenAtZero(point)) doubtful ??= point;
      else return point;
    }
  }
  if (doubtful) {
    problem.warnings.add(
      `In the first solution "${unseenAtZero(doubtful)}" passes through 0, where the equations change faster than the mesh resolves. If they have a pole there, the branch is false: give a guess that keeps the sign.`,
    );
    return doubtful;
  }
  throw noSolution(problem, values[0], failures);
}
