// A solution between two computed points of a branch.
import { connect, curves, diagram } from '@bautin/diagrams';
import { InputError } from '@bautin/equations';
import { type AnyBranch, extremaOf, isConnection, type Result, type ShapedPoint, shapedPoint } from '@bautin/results';
import { excerptOf } from './problems/excerpt.ts';
import { type AnyPoint, type Place, placeOfSpecial, specialAt } from './selection.ts';

/** The place on the step from a point to the next at which a parameter has a value. */
export interface Between extends Place {
  name: string;
  value: number;
}

export interface BetweenJob {
  result: Result;
  between: Between;
}

/** A solution of a step is no further from either end than this many of its lengths. One beyond is of another sheet. */
const FARTHEST = 1.5;
/** Extrema are known no better than this part of their size. */
const NOISE = 1e-5;

/** With only the points that the worker needs, since a result can take long to copy. */
export function betweenJob(result: Result, between: Between): BetweenJob {
  const index = Math.min(between.index, 1);
  return { result: excerptOf(result, between).result, between: { ...between, branch: 0, index } };
}

/** The greatest difference of two points, in parts of the ranges and of the sizes of the variables. */
function metricOf(
  { param, variables }: Result,
  ends: readonly ShapedPoint[],
): (a: ShapedPoint, b: ShapedPoint) => number {
  const extrema = ends.map(extremaOf).flatMap(({ min, max }) => [min, max]);
  const sizes = variables.map((name) => Math.max(...extrema.map((values) => Math.abs(values[name]))));
  // A variable that is 0 but for rounding has no size of its own.
  const least = NOISE * Math.max(...sizes) || 1;
  const coordinates = (point: ShapedPoint): number[] => [
    ...Object.entries(param).map(([name, [low, high]]) => point.parameters[name] / (high - low)),
    ...[extremaOf(point).min, extremaOf(point).max].flatMap((values) =>
      variables.map((name, k) => values[name] / Math.max(least, sizes[k])),
    ),
  ];
  return (a, b) => {
    const other = coordinates(b);
    return Math.max(...coordinates(a).map((value, k) => Math.abs(value - other[k])));
  };
}

/** Follows the branch from one of its points as far as the value. Nothing if it cannot start there. */
function followed({ result, between: { branch, name, value } }: BetweenJob, index: number): Result | undefined {
  const { id, points } = result.branches[branch];
  const from = points[index].parameters[name];
  const others = Object.entries(result.param).filter(([other]) => other !== name && other !== result.options?.free);
  const param = Object.fromEntries([...others, [name, [Math.min(from, value), Math.max(from, value)]]]);
  const options = { point: { branch: id, index }, param, at: [value] };
  try {
    if (isConnection(result)) return connect(result, options);
    return result.kind === 'curves' ? curves(result, options) : diagram(result, { ...options, follow: [] });
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Throws an `InputError` if the solution cannot be reached from either end of its step. */
export function solveBetween(job: BetweenJob): AnyPoint {
  const { result, between } = job;
  const branch = result.branches[between.branch];
  const indices = [between.index, between.index + 1];
  const [a, b] = indices.map((index) => shapedPoint(branch, index));
  const gap = metricOf(result, [a, b]);
  // From a bifurcation there are several ways to go.
  const isSpecial = (index: number): number => Number(specialAt(result, { ...between, index }) !== undefined);
  for (const start of indices.toSorted((i, j) => isSpecial(i) - isSpecial(j))) {
    const found = followed(job, start);
    let [best, least]: [AnyPoint | undefined, number] = [undefined, FARTHEST * gap(a, b) + NOISE];
    for (const arrival of found?.special.filter(({ type }) => type === 'UZ') ?? []) {
      const place = placeOfSpecial(found as Result, arrival);
      const own = (found as Result).branches[place.branch];
      if (own.kind !== branch.kind) continue;
      const farthest = Math.max(...[a, b].map((end) => gap(end, shapedPoint(own, place.index))));
      if (farthest < least) [best, least] = [own.points[place.index], farthest];
    }
    // The parameters keep the order of the result.
    if (best) return { ...best, parameters: { ...a.parameters, ...best.parameters } };
  }
  throw new InputError('No solution could be computed there.');
}

/** The result with one more point, after the one at a place. */
export function withPointAfter(result: Result, { branch, index }: Place, point: AnyPoint): Result {
  const own = result.branches[branch];
  const longer = { ...own, points: (own.points as AnyPoint[]).toSpliced(index + 1, 0, point) } as AnyBranch;
  const special = result.special.map((each) =>
    each.branch === own.id && each.index > index ? { ...each, index: each.index + 1 } : each,
  );
  return { ...result, branches: (result.branches as AnyBranch[]).with(branch, longer), special } as Result;
}
