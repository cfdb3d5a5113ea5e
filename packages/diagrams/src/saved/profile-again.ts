// From a saved point of a boundary-value problem to the engine's own solution.
import { Failure, type Point } from '@bautin/continuation';
import { entryOf } from '@bautin/equations';
import { type BoundarySolution, branchProblem, guessFrom, type Samples, solveFrom } from '@bautin/orbits';
import { extremaOf } from '@bautin/results';
import { trajectory } from '../kinds/boundary/guesses.ts';
import { boundaryOf, profileAt } from '../kinds/boundary/records.ts';
import type { Problem } from '../options/problem.ts';
import type { SavedPoint } from './saved-point.ts';
import { notSolved, placeIn, SAME_SOLUTION } from './solve-again.ts';

/** Nothing if the result has kept only the left end. */
function samplesIn(problem: Problem, { point }: SavedPoint): Samples | undefined {
  if (point.shape === 'state' || point.orbit.t.length < 2) return undefined;
  const { t, values } = point.orbit;
  const { variables, start } = problem.system;
  const columns = variables.map((name) => entryOf(values, name));
  return {
    times: t.map((time) => time - t[0]),
    states: t.map((_, k) => Float64Array.from(columns, (column, i) => column?.[k] ?? start[i])),
  };
}

function isSaved(problem: Problem, solution: Point<BoundarySolution>, { point }: SavedPoint, value: number): boolean {
  const { scales } = solution.solution.curve;
  const [own, { max, min }] = [profileAt(problem, solution), extremaOf(point)];
  const misses = problem.system.variables.map(
    (name, i) => Math.abs(own.max[i] - max[name]) + Math.abs(own.min[i] - min[name]),
  );
  return ![...misses, Math.abs(solution.u[solution.u.length - 1] - value)].some(
    (miss, i) => miss > SAME_SOLUTION * scales[i],
  );
}

/** As `solveAgain`. Throws an `InputError`. */
export function profileAgain(problem: Problem, saved: SavedPoint): Point<BoundarySolution> {
  const boundary = boundaryOf(problem);
  const posed = branchProblem(boundary, problem);
  const z = placeIn(problem, saved.point);
  const value = z[z.length - 1];
  const samples = samplesIn(problem, saved) ?? trajectory(posed.system, z, boundary.interval);
  if (!samples) throw notSolved(saved, 'the result has kept only its left end');
  const isFold = saved.special?.type === 'LP' || saved.branch.kind === 'LP';
  let cause = '';
  for (const held of isFold ? (['arclength'] as const) : ([-1, 'arclength'] as const)) {
    const solution = solveFrom(posed, guessFrom(posed, samples, [value]), held);
    if (!(solution instanceof Failure) && isSaved(problem, solution, saved, value)) return solution;
    cause = solution instanceof Failure ? solution.cause : 'its samples lead to another solution';
  }
  throw notSolved(saved, cause);
}
