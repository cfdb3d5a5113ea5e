// A saved result in place of a model: what a computation takes from it.
import { hasDelays, InputError, type Model, spellingIn } from '@bautin/equations';
import { isRecord, pickOptions, rowsFor, rowsWhere } from '@bautin/options';
import type { AnyMapCurveKind, AnyResult, MapBranch, Range, Result } from '@bautin/results';
import { type AnyOptions, OPTIONS, type Task } from '../options/table.ts';
import { asMeant, modelAt, modelOfResult, type PointChoice, type SavedPoint, savedPoint } from './saved-point.ts';

/** A model, or any result in place of the model that it was computed from. */
export type ModelOrResult<V extends string = string, P extends string = string> = Model<V, P> | AnyResult;

/** The options that go with a result in place of a model. */
export interface ResultOptions {
  /** Start from this point of the result. */
  point?: PointChoice;
  /** The result's model, if that is a plain function, which a result cannot hold. */
  model?: Model;
}

export interface Source {
  readonly model: Model;
  readonly options: AnyOptions;
  /** Its branches are kept, as far as they solve the new problem. */
  readonly kept?: Result;
  readonly point?: SavedPoint;
}

/** The options that say how to follow a branch. They pass on to whatever is computed from a result. */
const LIMITS: readonly string[] = [
  'accuracy',
  'bounds',
  'maxDoublings',
  'maxPeriod',
  'maxSteps',
  'effort',
  'orbits',
  'bvp',
];
/** These say where to start and to look, and pass on unless a point does. */
const STARTS: readonly string[] = ['search', 'fromCycle', 'regions'];
/** These say which orbit `connect` follows. */
const CONNECTION: readonly string[] = ['from', 'to', 'free'];
/** These say what to list, and pass on to the same task. */
const LISTINGS: readonly string[] = ['follow', 'nodeFocus', 'neutralSaddles', 'switchCurves', 'verify'];

const OFF_THE_CYCLE =
  'The history is one state of the cycle, held constant, so a run does not start on the cycle and may settle elsewhere. "solution" gives the cycle itself.';

export function isResult(source: unknown): source is AnyResult {
  return isRecord(source) && ['format', 'kind', 'model'].every((field) => field in source);
}

/** The names of some ranges. One that is not the model's is a conserved total, and those never differ only in case. */
function namesOfRanges({ model }: Result, ranges: object = {}): string[] {
  return Object.keys(ranges).map((written) => {
    const name = spellingIn(model, written);
    return Object.hasOwn(model.parameters, name) || Object.hasOwn(model.variables, name) ? name : name.toLowerCase();
  });
}

/** The recorded `at` and `isoPeriod`, as far as they have a meaning in the new ranges. Periods that are given add to them. */
function valuesAsked(result: Result, given: AnyOptions): AnyOptions {
  const { param, special, options } = result;
  const [before, now] = [param, given.param].map((ranges) => namesOfRanges(result, ranges));
  const range: unknown = Object.values(given.param ?? {}).at(-1);
  const isInside = (value: number): boolean => Array.isArray(range) && value >= range[0] && value <= range[1];
  // The first release recorded no options, and its `UZ` points tell what was asked for.
  const asked = special
    .filter(({ type }) => type === 'UZ')
    .map(({ parameters }) => parameters[Object.keys(param).at(-1) as string]);
  const { at, isoPeriod } = options ?? { at: asked };
  const hasPeriods = Array.isArray(isoPeriod) && before.toSorted().join() === now.toSorted().join();
  return {
    ...(Array.isArray(at) && !given.at && before.at(-1) === now.at(-1) && { at: at.filter(isInside) }),
    ...(hasPeriods && { isoPeriod: isoPeriod.concat(given.isoPeriod ?? []) }),
  };
}

/** The ranges of a result that a task takes over. Only curves take that which the free parameter of a connection spans. */
export function rangesOf({ param, options }: Result, task: Task): [string, Range][] {
  return Object.entries(param).filter(([name]) => task === 'curves' || name !== options?.free);
}

/** The options that are given, and for the others those that the result records. */
function optionsFrom(result: Result, given: AnyOptions, task: Task, hasPoint: boolean): AnyOptions {
  const count = task === 'curves' ? 2 : 1;
  const ranges = rangesOf(result, task).slice(0, count);
  const param = given.param ?? (ranges.length === count ? Object.fromEntries(ranges) : undefined);
  const names = [...LIMITS, ...CONNECTION, ...(hasPoint ? [] : [...STARTS, ...(result.kind === task ? LISTINGS : [])])];
  const rows = rowsWhere(rowsFor(OPTIONS, task), (_, name) => names.includes(name));
  const recorded = pickOptions(rows, result.options ?? {});
  // A variable that is now frozen has its range in place of bounds.
  if (isRecord(recorded.bounds)) {
    const isFree = (name: string): boolean => namesOfRanges(result, param).includes(spellingIn(result.model, name));
    recorded.bounds = Object.fromEntries(Object.entries(recorded.bounds).filter(([name]) => !isFree(name)));
  }
  const own = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  return { ...recorded, ...own, param, ...(!hasPoint && valuesAsked(result, { ...given, param })) };
}

/** The model, the point, and the other options. Those that are no object are left for their own check to refuse. */
function split<Options>(
  source: ModelOrResult,
  given: Options & ResultOptions,
): Omit<Source, 'options'> & { options: Options } {
  if (!isRecord(given)) return { model: isResult(source) ? modelOfResult(source) : source, options: given };
  const { point, model, ...others } = given as ResultOptions;
  const options = others as Options;
  if (isResult(source)) {
    const saved = point === undefined ? undefined : savedPoint(source, point);
    return {
      model: modelOfResult(source, model),
      options,
      point: saved && asMeant(saved),
    };
  }
  if (point === undefined && model === undefined) return { model: source, options };
  throw new InputError(`"${point === undefined ? 'model' : 'point'}" goes with a saved result in place of the model.`);
}

/** What a task that follows branches starts from. */
export function sourceOf(source: ModelOrResult, given: AnyOptions & ResultOptions, task: Task): Source {
  const { model, options, point } = split<AnyOptions>(source, given);
  if (!isResult(source) || !isRecord(options) || (source.kind !== 'diagram' && source.kind !== 'curves'))
    return { model, options };
  const completed = optionsFrom(source, options, task, point !== undefined);
  return { model, options: completed, ...(point ? { point } : { kept: source }) };
}

/** For any other task: the model, started on the point if there is one, and the task's own options. */
export function modelFrom<Options>(
  source: ModelOrResult,
  given: Options & ResultOptions,
): [model: Model, options: Options] {
  const { model, options, point } = split<Options>(source, given);
  if (!point) return [model, options];
  const moved = modelAt(point, model);
  const isOff = point.point.shape === 'orbit' && hasDelays(moved);
  return [isOff ? { ...moved, warnings: [...(moved.warnings ?? []), OFF_THE_CYCLE] } : moved, options];
}

/** What tells the class of a problem in its type: a model's `discrete`, or the kinds of a result's branches. */
export type Mark = boolean | string;

/** A type argument stands in for overloads, with which `(flag ? curves : diagram)(model)` would not compile. */
export type Marked<V extends string, P extends string, M extends Mark> = ModelOrResult<V, P> & {
  readonly discrete?: M;
  readonly branches?: readonly { readonly kind: M }[];
};

/** The option `bvp`, whose type tells the class of the problem. */
export interface Posed<W extends boolean> {
  bvp?: W;
}

/** What a boundary-value problem lists as variables. A model's type does not say which of its parameters are free. */
export type Unknowns<V extends string, P extends string, C extends string> = V | Exclude<P, C>;

export type IfBoundary<W extends boolean, M extends Mark, OfBoundary, Otherwise> = [M] extends ['bvp']
  ? OfBoundary
  : [W] extends [true]
    ? OfBoundary
    : Otherwise;

export type IfMap<M extends Mark, OfMap, Otherwise> = [M] extends [true | MapBranch['kind'] | AnyMapCurveKind]
  ? OfMap
  : Otherwise;
