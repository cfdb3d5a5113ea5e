// The branches of a saved result, kept in another range. Those that the computation does not reach are started anew.
import { fullState, InputError } from '@bautin/equations';
import {
  type AnyBranch,
  describeParameters,
  extremaOf,
  fixedPeriodOf,
  holds,
  KINDS,
  lacksOrbit,
  type Result,
  runsOf,
  type ShapedPoint,
  samplesOf,
  shapedPoints,
  widthOf,
} from '@bautin/results';
import type { Problem } from '../options/problem.ts';
import type { Place, Start } from '../planner/branch-kind.ts';
import type { Computation } from '../planner/computation.ts';
import { marginIn } from '../planner/limits.ts';
import type { Planner } from '../planner/planner.ts';
import { type Compute, carried } from './at-point.ts';
import { type SavedPoint, savedPoint } from './saved-point.ts';
import { placeIn } from './solve-again.ts';

/** The conserved totals are those of the result if they give back its states to this part. */
const SAME_TOTALS = 1e-9;
/**
 * A branch whose steps are all below this part of the range, as beside a loop, cannot be recognised by its parameter.
 * In a diagram such a branch begins at a special point of another, and is found from there.
 */
const NARROW = 1e-5;
/** A cycle that cannot be solved again is taken to be kept if one at its parameters has its period, to this part. */
const SAME_PERIOD = 1e-4;

/** A piece of a saved branch that lies in the new ranges: points of it to try, in order. */
export type Piece = readonly SavedPoint[];

/** Whether the result is of the same equations in the same free parameters. */
function isOfProblem({ model: saved, param, variables }: Result, { model, names, system }: Problem): boolean {
  const isSame = (a: readonly string[], b: readonly string[]): boolean => a.toSorted().join() === b.toSorted().join();
  return (
    isSame(Object.keys(param), names) &&
    isSame(variables, system.variables) &&
    (saved.heldTime ?? 0) === (model.heldTime ?? 0) &&
    Object.entries(model.parameters).every(([name, value]) => names.includes(name) || saved.parameters[name] === value)
  );
}

function hasTotals(problem: Problem, point: ShapedPoint): boolean {
  const { system } = problem;
  const saved = system.variables.map((name) => samplesOf(point)[name][0]);
  const size = saved.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return fullState(system, placeIn(problem, point)).every(
    (value, i) => Math.abs(value - saved[i]) <= SAME_TOTALS * size,
  );
}

function isWithinLimits({ box, system, maxPeriod }: Problem, point: ShapedPoint): boolean {
  const { min, max } = extremaOf(point);
  const [low, high] = [min, max].map((values) => system.variables.map((name) => values[name]));
  return (!box || marginIn(box, low, high) >= 0) && (point.shape !== 'orbit' || point.period <= maxPeriod);
}

/** The points at which the last parameter moves most surely, for it is there that other branches are compared. */
function piecesOn(result: Result, branch: AnyBranch, problem: Problem): Piece[] {
  const { names, ranges } = problem;
  const name = names[names.length - 1];
  const points = shapedPoints(branch);
  const values = points.map(({ parameters }) => parameters[name]);
  const special = new Set(result.special.filter((point) => point.branch === branch.id).map(({ index }) => index));
  const move = (k: number): number => {
    const steps = [values[k] - values[k - 1], values[k + 1] - values[k]].filter(Number.isFinite);
    return steps.length === 0 || steps[0] * steps[steps.length - 1] <= 0 ? 0 : Math.min(...steps.map(Math.abs));
  };
  const inside = [...points.keys()].filter(
    (k) => names.every((each, j) => holds(ranges[j], points[k].parameters[each])) && isWithinLimits(problem, points[k]),
  );
  // An end or a special point may be singular, and serves only for want of another.
  const isLast = (k: number): number => Number(special.has(k) || k === 0 || k === points.length - 1);
  return runsOf(inside, (before, after) => after === before + 1).flatMap((run) => {
    if (names.length === 1 && run.every((k) => move(k) < NARROW * widthOf(result.param[name]))) return [];
    const ranked = run.toSorted((a, b) => isLast(a) - isLast(b) || move(b) - move(a));
    const tried = new Set([ranked[0], ranked.find((k) => !lacksOrbit(points[k])) ?? ranked[0]]);
    return [[...tried].map((index) => savedPoint(result, { branch: branch.id, index }))];
  });
}

/** Where a step of a diagram's branch passes over the whole of the new range, the solution in its middle. */
function piecesBetween(result: Result, branch: AnyBranch, problem: Problem, compute: Compute): Piece[] {
  const { model, names, ranges, options } = problem;
  const [[name], [[low, high]]] = [names, ranges];
  const values = branch.points.map(({ parameters }) => parameters[name]);
  return values.slice(1).flatMap((next, k) => {
    if (Math.min(values[k], next) >= low || Math.max(values[k], next) <= high) return [];
    const ends = [k, k + 1].map((index) => savedPoint(result, { branch: branch.id, index }));
    for (const point of ends.sort((a, b) => Number(a.point.stable === null) - Number(b.point.stable === null))) {
      const change = { name, from: point.point.parameters[name], to: (low + high) / 2 };
      const middle = unlessRefused(() =>
        carried(compute, { model, point }, change, { accuracy: options.accuracy, bvp: options.bvp }),
      );
      if (middle) return isWithinLimits(problem, middle.point.point) ? [[{ ...middle.point, special: undefined }]] : [];
    }
    return [];
  });
}

export function unlessRefused<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** None if the equations have changed. With `compute`, which is `diagram`, a range may lie within one step. */
export function piecesOf(result: Result | undefined, problem: Problem, compute?: Compute): Piece[] {
  if (!result || !isOfProblem(result, problem)) return [];
  return (result.branches as AnyBranch[])
    .filter(({ kind }) => kind !== 'HET')
    .filter((branch) => branch.points.length > 0 && hasTotals(problem, shapedPoints(branch)[0]))
    .filter((branch) => !KINDS[branch.kind].fixedPeriod || problem.periods.includes(fixedPeriodOf(branch) as number))
    .flatMap((branch) => [
      ...piecesOn(result, branch, problem),
      ...(compute ? piecesBetween(result, branch, problem, compute) : []),
    ]);
}

/** To be called before any branch is followed, so that each is solved for where it can be compared with the pieces. */
export function watchFor(planner: Planner, pieces: readonly Piece[]): void {
  const { names } = planner.problem;
  for (const { point } of pieces.flat()) planner.addCheckpoint(point.parameters[names[names.length - 1]]);
}

function hasPeriodOf({ branches, problem }: Planner, { point }: SavedPoint): boolean {
  const name = problem.names[problem.names.length - 1];
  const agrees = ({ parameters, period = 0 }: { parameters: Record<string, number>; period?: number }): boolean =>
    point.shape === 'orbit' &&
    parameters[name] === point.parameters[name] &&
    Math.abs(period / point.period - 1) < SAME_PERIOD;
  return branches.some(({ entries }) => entries.some(({ record }) => agrees(record)));
}

/** Opens each piece that no branch has passed, and gives it `share` of arithmetic at once. */
export function* followPieces(
  planner: Planner,
  pieces: readonly Piece[],
  through: (point: SavedPoint) => { start: Start; place?: Place },
  share: number = Infinity,
): Computation {
  const { warnings, work } = planner.problem;
  for (const [first, other] of pieces) {
    if (planner.stopped) return;
    const found = unlessRefused(() => through(first)) ?? (other && unlessRefused(() => through(other)));
    if (found ? planner.hasPassed(found.start.kind, found.place) : hasPeriodOf(planner, first)) continue;
    if (found && planner.begin(found.start)) yield* planner.run(work.arithmetic + share);
    else {
      warnings.add(
        `Branch ${first.branch.id} of the saved result could not be started again at ${describeParameters(first.point.parameters)}, and may be missing.`,
      );
    }
  }
}
