// A point of a saved result, and the model as it is there.
import { defineModel, InputError, type Model, spellingIn, withHeld, withValues } from '@bautin/equations';
import { isRecord } from '@bautin/options';
import {
  type AnyBranch,
  type AnyResult,
  type Result,
  type ShapedPoint,
  type SpecialPoint,
  samplesOf,
  shapedPoint,
} from '@bautin/results';
import { withExactZeros } from './zeros.ts';

/** The `id` of a special point, that point itself, or any place in the `points` of the branch with that `id`. */
export type PointChoice = number | { readonly branch: number; readonly index: number };

export interface SavedPoint {
  readonly result: Result;
  readonly branch: AnyBranch;
  readonly index: number;
  /** For `HOM` and `SNIC` it is the longest cycle computed, with that cycle's parameters. */
  readonly point: ShapedPoint;
  readonly special: SpecialPoint | undefined;
}

/** Throws an `InputError` for anything but a diagram or curves. */
export function withBranches(result: AnyResult, source: string = 'This result'): Result {
  if (result?.kind === 'diagram' || result?.kind === 'curves') return result;
  if (!['simulation', 'phase', 'solution'].includes(result?.kind))
    throw new InputError('Give a result of diagram or curves, or one that readResult has read.');
  const what = result.kind === 'phase' ? 'a phase plane' : `a ${result.kind}`;
  throw new InputError(`${source} is ${what}, which has no branches. Give a result of diagram or curves.`);
}

/** Which ids there are, for a message. */
export function describeIds({ special }: Result): string {
  if (special.length === 0) return 'The result has no special points';
  if (special.length === 1) return `The result's only special point is ${special[0].id}`;
  return `The result's special points are ${special[0].id} to ${special[special.length - 1].id}`;
}

function specialWithId(result: Result, id: number): SpecialPoint {
  const special = result.special.find((each) => each.id === id);
  if (special) return special;
  throw new InputError(
    `There is no point ${id}. ${describeIds(result)}. To make one at a value of the parameter, compute it with "at".`,
  );
}

/** Throws an `InputError` if the result has no such point. */
export function savedPoint(given: AnyResult, choice: PointChoice): SavedPoint {
  const result = withBranches(given);
  const place = typeof choice === 'number' ? specialWithId(result, choice) : choice;
  if (!isRecord(place) || !Number.isInteger(place.branch) || !Number.isInteger(place.index))
    throw new InputError('Name a point by its id, such as 3, or by its place, such as { branch: 2, index: 10 }.');
  const { index } = place;
  const branch = (result.branches as AnyBranch[]).find(({ id }) => id === place.branch);
  if (!branch) throw new InputError(`There is no branch ${place.branch}. The result has ${result.branches.length}.`);
  if (!branch.points[index])
    throw new InputError(`Branch ${branch.id} has no index ${index}. Its last is ${branch.points.length - 1}.`);
  const here = result.special.filter((each) => each.branch === branch.id && each.index === index);
  const special = here.find(({ id }) => id === Reflect.get(place, 'id')) ?? here[0];
  const point = shapedPoint(branch, index);
  return { result, branch, index, point: special ? withExactZeros(point, special) : point, special };
}

/** A special point at an end of cycles, or a point of a `SNIC` curve, as the equilibrium that they end on. Any other point stays as it is. */
export function asEquilibrium(saved: SavedPoint): SavedPoint {
  const { special, point } = saved;
  const { parameters, state } = special ?? (point as Pick<SpecialPoint, 'parameters' | 'state'>);
  if (point.shape !== 'orbit' || !state || !(special || saved.branch.kind === 'SNIC')) return saved;
  const rest: ShapedPoint = { shape: 'state', parameters, state, eigenvalues: [] };
  return { ...saved, point: special ? withExactZeros(rest, special) : rest };
}

/** A special point at the end of a map's curve, as the shorter orbit that it ends on. Its first state is all that is kept. */
function asShorterOrbit(saved: SavedPoint): SavedPoint {
  const { special, point, result } = saved;
  if (!result.model.discrete || point.shape !== 'orbit' || !special?.state || special.period === point.period)
    return saved;
  const { parameters, state, period = point.period } = special;
  const values = Object.fromEntries(Object.entries(state).map(([name, value]) => [name, [value]]));
  const orbit = { t: point.orbit.t.slice(0, period + 1), values };
  return { ...saved, point: { ...point, parameters, state, period, orbit } };
}

/** The solution that a point stands for. For a `GH` or `BT` at the end of a curve of cycles, that is an equilibrium. */
export function asMeant(saved: SavedPoint): SavedPoint {
  return !saved.special || saved.special.max ? asShorterOrbit(saved) : asEquilibrium(saved);
}

/** "point 3 (HB)", for a message. */
export function describePoint({ special, branch, index }: SavedPoint): string {
  return special ? `point ${special.id} (${special.type})` : `index ${index} of branch ${branch.id}`;
}

/** The model that a result was computed from. A result cannot hold a plain function, which must be `given` again. */
export function modelOfResult({ model: saved }: AnyResult, given?: Model): Model {
  if (!given) {
    if (saved.equations) return defineModel(saved as Model);
    throw new InputError(
      `The model "${saved.name}" is a plain function, which a result cannot hold. Give it again with "model".`,
    );
  }
  const model = defineModel(given);
  const namesIn = ({ variables, parameters }: Pick<Model, 'variables' | 'parameters'>): string =>
    [variables, parameters].map((values) => Object.keys(values).sort().join()).join(';');
  if (namesIn(model) !== namesIn(saved)) {
    throw new InputError(
      `The model "${model.name}" does not have the variables and parameters of "${saved.name}", which the result is of.`,
    );
  }
  const timed = saved.heldTime === undefined ? model : withValues(model, { set: { t: saved.heldTime } });
  return withValues(timed, {
    set: saved.parameters,
    init: saved.variables,
    forcing: saved.forcing,
    angle: saved.angles,
  });
}

/**
 * A history and initial formulas belong to the model's own start. At a point the state has been constant, and the other
 * parameters have not followed those that were varied.
 */
function withoutStart(model: Model): Model {
  if (model.rhs || !(model.history || model.initial)) return model;
  const { history: _h, initial: _i, ...rest } = model;
  return rest;
}

/**
 * The model with the parameters of a point, and started on its solution; that state holds any conserved totals. A
 * variable that the result froze becomes a parameter, unless it is among the `free` names, which will freeze it again.
 */
export function modelAt({ point }: SavedPoint, model: Model, free: readonly string[] = []): Model {
  const among = (names: object): [string, number][] =>
    Object.entries(point.parameters).filter(([name]) => Object.hasOwn(names, name));
  const frozen = among(model.variables);
  const state = Object.entries(samplesOf(point)).map(([name, [first]]) => [name, first]);
  // The free parameters of a boundary-value problem are listed with its variables.
  const isParameter = ([name]: (string | number)[]): boolean => Object.hasOwn(model.parameters, name);
  const moved = withValues(withoutStart(model), {
    set: Object.fromEntries([...among(model.parameters), ...state.filter(isParameter)]),
    init: Object.fromEntries([...state.filter((entry) => !isParameter(entry)), ...frozen]),
  });
  const held = frozen.filter(([name]) => !free.some((each) => spellingIn(model, each) === name));
  return held.length === 0 ? moved : defineModel(withHeld(moved, Object.fromEntries(held)));
}
