// What the worker is asked about a chosen solution.
import { algebraicOf } from '@bautin/equations';
import type { Attractor, Result, ShapedPoint } from '@bautin/results';
import { tiedTo } from '../conserved.ts';
import { classOf } from '../problems/classes.ts';
import { extentAt, modelAt } from '../solution.ts';
import type { Plane } from '../work.ts';
import { timeOfAttractor } from './attractors.ts';
import type { SolutionJob } from './types.ts';

/** Those that can be on an axis of the plane. The constraints decide the others. */
export function planeVariables({ variables, model }: Result): string[] {
  return variables.filter((name) => !algebraicOf(model).includes(name));
}

interface Choices {
  plane: Plane;
  /** The model has conserved totals. */
  hasLaws?: boolean;
  /** The one that the point stands for. */
  attractor?: Attractor;
  seed?: number;
}

export function solutionJob(
  result: Result,
  point: ShapedPoint,
  { plane, hasLaws, attractor, seed }: Choices,
): SolutionJob {
  const model = modelAt(result, point);
  const subject = { model: result.model, variables: result.variables, param: result.param, options: result.options };
  const job = { model, point, subject, seed, time: attractor && timeOfAttractor(result, attractor) };
  if (classOf(result).noPlane) return job;
  const variables = planeVariables(result);
  const x = variables.find((name) => name === plane.x) ?? variables[0];
  const others = variables.filter((name) => name !== x);
  const tied = hasLaws ? tiedTo(model, x) : [];
  const second = others.find((name) => name === plane.y) ?? others.find((name) => !tied.includes(name)) ?? others[0];
  const y = second ?? (model.discrete ? x : undefined);
  if (y === undefined) return job;
  const [xlim, ylim] = [plane.xlim ?? extentAt(result, point, x), plane.ylim ?? extentAt(result, point, y)];
  return { ...job, plane: { x, y, xlim, ylim, starts: plane.starts } };
}
