// One point of a diagram, seen in time and in the plane of two variables.

import type { PhasePlane, Range, Result } from '@bautin/diagrams';
import { buildSystem, entryOf, InputError, principalTurn, type SavedModel, withHeld } from '@bautin/equations';
import { extremaOf, type ShapedPoint, samplesOf, shapedPoints } from '@bautin/results';
import { modelOf } from './model-cache.ts';
import { classOf } from './problems/classes.ts';
import { planeOf } from './solutions/plane.ts';
import { noisyRun, type Series, seriesOf } from './solutions/series.ts';
import type { SolutionJob } from './solutions/types.ts';

export interface Solution {
  job: SolutionJob;
  /** A message where there is none. */
  series: Series | string;
  /** Absent for a model without Wiener terms. */
  noisy?: ReturnType<typeof noisyRun> | string;
  plane: PhasePlane | string;
  /** The model has further independent variables, so the plane is a section and trajectories are projected on it. */
  isProjected: boolean;
}

function stateOf(point: ShapedPoint): Record<string, number> {
  return Object.fromEntries(Object.entries(samplesOf(point)).map(([name, [first]]) => [name, first]));
}

/** The result's model, started at a point. A variable that is frozen or set aside becomes a parameter, and a total is in the state already. */
export function modelAt({ model, variables }: Result, point: ShapedPoint): SavedModel {
  const varied = Object.entries(point.parameters).filter(
    ([name]) => Object.hasOwn(model.parameters, name) || Object.hasOwn(model.variables, name),
  );
  const absent = Object.entries(model.variables).filter(([name]) => !variables.includes(name));
  // With delays, the past is that state too, and not the history that the model began with.
  const { history: _, ...held } = withHeld(model, Object.fromEntries([...absent, ...varied]));
  return { ...held, variables: stateOf(point) };
}

/** A variable that swings by less than this part of its size is constant on its cycle. */
const LEAST_SWING = 1e-6;

/**
 * Limits for a variable that hold this solution and the others of a diagram at its parameter. Those that lie further
 * from a cycle than its own swing are left out, or it would be a blob.
 */
export function extentAt(result: Result, point: ShapedPoint, variable: string): Range {
  const period = entryOf(result.model.angles, variable);
  if (period) return principalTurn(period);
  const [name] = Object.keys(result.param);
  const side = (other: Pick<ShapedPoint, 'parameters'>): number =>
    Math.sign(other.parameters[name] - point.parameters[name]);
  const neighbours = (result.kind === 'diagram' ? result.branches : []).flatMap((branch) =>
    shapedPoints(branch).filter((other, k) => k > 0 && ![0, side(other)].includes(side(branch.points[k - 1]))),
  );
  const [own, ...others] = [point, ...neighbours].map(extremaOf).map(({ min, max }) => [min[variable], max[variable]]);
  const swing = own[1] - own[0];
  const reach = swing > LEAST_SWING * Math.max(...own.map(Math.abs)) ? swing : Infinity;
  const values = [...own, ...others.flat().filter((value) => value >= own[0] - reach && value <= own[1] + reach)];
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const size = Math.max(Math.abs(low), Math.abs(high));
  // A cycle fills the picture however small it is. Equilibria that nearly meet are shown with what is around them.
  const isWide = high - low > (point.shape === 'orbit' ? LEAST_SWING : 0.05) * size && size > 1e-100;
  const margin = isWide ? 0.2 * (high - low) : 0.5 * (size > 1e-9 ? size : 2);
  // A concentration's nullclines often have poles just below 0.
  return [low > 0 ? Math.max(low - margin, 0) : low - margin, high + margin];
}

function orMessage<T>(compute: () => T): T | string {
  try {
    return compute();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

export function solve(job: SolutionJob): Solution {
  const { model, subject = { model } } = job;
  const problem = classOf(subject);
  const isProjected = Boolean(job.plane && model.equations) && buildSystem(modelOf(model), []).dimension > 2;
  const series = orMessage(() => seriesOf(job, problem));
  return {
    job,
    isProjected,
    series,
    noisy: typeof series === 'string' || problem.isProfile ? undefined : orMessage(() => noisyRun(job, series)),
    plane: orMessage(() => planeOf(job, problem, isProjected)),
  };
}
