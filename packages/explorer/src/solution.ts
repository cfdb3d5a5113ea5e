// One point of a diagram, seen in time and in the plane of two variables.

import {
  type Eigenvalue,
  type Path,
  type PhasePlane,
  phase,
  type Range,
  type Result,
  type Simulation,
  simulate,
} from '@bautin/diagrams';
import {
  buildSystem,
  entryOf,
  InputError,
  type Model,
  principalTurn,
  type SavedModel,
  withHeld,
} from '@bautin/equations';
import { extremaOf, lacksOrbit, type ShapedPoint, samplesOf, shapedPoints } from '@bautin/results';
import { totalsOf } from './conserved.ts';
import { modelOf } from './model-cache.ts';
import type { Plane } from './work.ts';

export interface SolutionJob {
  /** With the values of the point in place. */
  model: SavedModel;
  point: ShapedPoint;
  /** Absent for a model of one variable. */
  plane?: Required<Plane>;
}

export interface Solution {
  job: SolutionJob;
  /** A message where there is none. */
  series: Pick<Simulation, 't' | 'values'> | string;
  plane: PhasePlane | string;
  /** The model has further independent variables, so the plane is a section and trajectories are projected on it. */
  isProjected: boolean;
}

const NO_EQUATIONS = 'This needs the equations, and the result is of a plain function.';
const NO_ORBIT = 'This orbit was not kept. The result has those of its special points only.';
/** The size of the nudge that starts the time series of an equilibrium, relative to each variable. */
const NUDGE = 0.01;
const MOST_STEPS = 20_000;
/** Of a map: enough to fill an invariant circle. */
const ITERATES = 1500;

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

/** Limits for a variable that hold this solution and the others of a diagram at its parameter. */
export function extentAt(result: Result, point: ShapedPoint, variable: string): Range {
  const period = entryOf(result.model.angles, variable);
  if (period) return principalTurn(period);
  const [name] = Object.keys(result.param);
  const side = (other: Pick<ShapedPoint, 'parameters'>): number =>
    Math.sign(other.parameters[name] - point.parameters[name]);
  const neighbours = (result.kind === 'diagram' ? result.branches : []).flatMap((branch) =>
    shapedPoints(branch).filter((other, k) => k > 0 && ![0, side(other)].includes(side(branch.points[k - 1]))),
  );
  const values = [point, ...neighbours].map(extremaOf).flatMap(({ min, max }) => [min[variable], max[variable]]);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const size = Math.max(Math.abs(low), Math.abs(high));
  // A cycle fills the picture however small it is. Equilibria that nearly meet are shown with what is around them.
  const isWide = high - low > (point.shape === 'orbit' ? 1e-6 : 0.05) * size && size > 1e-100;
  const margin = isWide ? 0.2 * (high - low) : 0.5 * (size > 1e-9 ? size : 2);
  // A concentration's nullclines often have poles just below 0.
  return [low > 0 ? Math.max(low - margin, 0) : low - margin, high + margin];
}

/** Long enough to see the slowest mode grow or die, and no more turns than a small picture can show. */
function settlingTime([{ re, im } = { re: 0, im: 0 }, ...others]: readonly Eigenvalue[]): number {
  const rate = [Math.hypot(re, im), ...others.map((mode) => Math.hypot(mode.re, mode.im))].find((size) => size > 1e-7);
  const folding = (re > 0 ? 14 : 6) / Math.abs(re);
  return Math.min(folding, (im === 0 ? 200 : 100) / (rate ?? 1));
}

function durationOf(point: ShapedPoint): number {
  if (point.shape === 'profile') return (point.orbit.t.at(-1) as number) - point.orbit.t[0];
  return point.shape === 'orbit' ? 8 * point.period : settlingTime(point.eigenvalues);
}

/** Keeps the conserved totals, since with others it would settle on another solution. */
function run(model: Model, init: Record<string, number>, time: number): Simulation {
  const set = totalsOf(model);
  const sampling = model.discrete ? { time: ITERATES, dt: 1 } : { time, dt: time / 1500, accuracy: 1e-7 };
  return simulate(model, { init, set, ...sampling, transient: 0, maxSteps: MOST_STEPS });
}

function seriesOf({ model, point }: SolutionJob): Solution['series'] {
  if (lacksOrbit(point)) return NO_ORBIT;
  if (point.shape === 'profile') return point.orbit;
  if (point.shape === 'orbit') {
    const { t, values } = point.orbit;
    const twice = Object.entries(values).map(([name, once]) => [name, [...once, ...once.slice(1)]]);
    return { t: [...t, ...t.slice(1).map((time) => time + point.period)], values: Object.fromEntries(twice) };
  }
  if (!model.equations) return NO_EQUATIONS;
  const nudged = Object.entries(point.state).map(([name, value], k) => [
    name,
    value + (NUDGE * (Math.abs(value) > 1e-12 ? Math.abs(value) : 0.1)) / (k + 1),
  ]);
  const { t, values } = run(modelOf(model), Object.fromEntries(nudged), durationOf(point));
  return t.length > 1 ? { t, values } : 'The simulation could not begin.';
}

function planeOf({ model: saved, point, plane }: SolutionJob, isProjected: boolean): Solution['plane'] {
  if (!plane) return 'A model of one variable has no phase plane.';
  if (lacksOrbit(point)) return NO_ORBIT;
  if (!saved.equations) return NO_EQUATIONS;
  const model = modelOf(saved);
  const { x, y, xlim, ylim, starts } = plane;
  const from = starts.map(([across, up]) => ({ [x]: across, [y]: up }));
  const isForced = model.forcing !== undefined;
  if (!isProjected && !isForced) return phase(model, { x, y, xlim, ylim, from });
  // The equilibria and the flow of the section, or at one instant of a forcing, are not those of the model, and would mislead.
  const trajectories = from.map((start): Path => {
    const { values } = run(model, start, durationOf(point));
    return { x: values[x] as number[], y: values[y] as number[] };
  });
  const still = phase(model, { x, y, xlim, ylim, from: [] });
  const nullclines = isForced ? [] : still.nullclines;
  return { ...still, nullclines, trajectories, equilibria: [], separatrices: [], field: [] };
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
  const { model } = job;
  const isProjected = model.equations !== undefined && buildSystem(modelOf(model), []).dimension > 2;
  return {
    job,
    isProjected,
    series: orMessage(() => seriesOf(job)),
    plane: orMessage(() => planeOf(job, isProjected)),
  };
}
