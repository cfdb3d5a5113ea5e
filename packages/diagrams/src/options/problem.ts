// Options are checked and completed once, here.
import { boundsOf, type FollowOptions, noWork, slackAt, withAllEigenvalues } from '@bautin/continuation';
import {
  assertFiniteAtStart,
  buildSystem,
  defineModel,
  InputError,
  type Model,
  resolveName,
  type System,
  withValues,
} from '@bautin/equations';
import { checkNumber, checkRange } from '@bautin/options';
import type { Range, Statistics } from '@bautin/results';
import type { Census } from '../census.ts';
import type { DiagramOptions } from './options.ts';

export { checkNumber, checkOptionNames, checkProgress, checkRange } from '@bautin/options';

const DEFAULT_ACCURACY = 1e-6;
const ACCURACIES: Range = [1e-11, 1e-4];
const DEFAULT_MAX_STEPS = 3000;

/** A model with its free parameters, and how to follow its branches. */
export interface Problem {
  readonly model: Model;
  readonly system: System;
  /** The free parameters, as the model spells them. */
  readonly names: readonly string[];
  readonly ranges: readonly Range[];
  readonly course: Omit<FollowOptions, 'mayClose' | 'margin'>;
  /** The limits on each of the system's `variables`, if any was given. */
  readonly box: readonly Range[] | undefined;
  /** Where the solutions are counted, for a search or a verification. */
  readonly census?: Census;
  /** The values of the last parameter at which every solution is wanted. */
  readonly at: readonly number[];
  readonly maxSteps: number;
  readonly tolerance: number;
  readonly maxPeriod: number;
  readonly maxDoublings: number;
  readonly nodeFocus: boolean;
  readonly fromCycle: boolean;
  readonly work: Statistics;
  /** What is missing or uncertain, each said once. */
  readonly warnings: Set<string>;
}

export type ProblemOptions = Omit<DiagramOptions, 'follow' | 'progress'>;

export const PROBLEM_OPTIONS: readonly string[] = [
  'param',
  'at',
  'set',
  'init',
  'accuracy',
  'maxPeriod',
  'maxSteps',
  'nodeFocus',
  'fromCycle',
  'maxDoublings',
  'bounds',
];

/** The entries of a list option, each one of `known`; all of `byDefault` if there is no list. */
export function checkChoices<T extends string>(
  given: readonly string[] | undefined,
  known: readonly T[],
  byDefault: readonly T[] = known,
): Set<T> {
  if (given !== undefined && !Array.isArray(given))
    throw new InputError(`"follow" must be a list, such as ["${known[0]}"].`);
  return new Set(given?.map((name) => resolveName(String(name), known, 'kind of point to follow') as T) ?? byDefault);
}

export function checkMaxSteps(value: number | undefined): number {
  return checkNumber(
    'The limit on steps',
    value,
    DEFAULT_MAX_STEPS,
    (steps) => Number.isInteger(steps) && steps > 0,
    'a whole number above 0',
  );
}

function checkLevels(at: readonly number[], name: string, [low, high]: Range): number[] {
  if (!Array.isArray(at) || !at.every(Number.isFinite)) throw new InputError('"at" must be a list of finite numbers.');
  const outside = at.find((value) => value < low || value > high);
  if (outside !== undefined)
    throw new InputError(`The value ${outside} of "at" is outside the range of "${name}", ${low} to ${high}.`);
  return [...new Set(at)];
}

function checkBox(given: unknown, variables: readonly string[]): Range[] | undefined {
  if (given === undefined) return undefined;
  if (typeof given !== 'object' || given === null)
    throw new InputError('"bounds" must give variables their ranges, as in { x: [0, 10] }.');
  const box = variables.map((): Range => [-Infinity, Infinity]);
  for (const [name, range] of Object.entries(given))
    box[variables.indexOf(resolveName(name, variables, 'variable'))] = checkRange(name, range);
  return box;
}

/** Whether what is asked for needs every eigenvalue, or the whole Jacobian for integration. */
function needsAllEigenvalues({ nodeFocus, fromCycle, search, verify }: ProblemOptions, count: number): boolean {
  return count === 2 || Boolean(nodeFocus || fromCycle || search || verify);
}

/** The problem with `count` free parameters. The values of `at` are those of the last. */
export function problemOf(definition: Model, options: ProblemOptions, count: 1 | 2): Problem {
  const own = Object.entries(defineModel(definition).ranges ?? {}).slice(0, count);
  const given =
    options.param === undefined && own.length === count
      ? own
      : Object.entries(typeof options.param === 'object' ? (options.param ?? {}) : {});
  if (given.length !== count) {
    const wanted =
      count === 1 ? 'A diagram needs one parameter with its range' : 'Curves need two parameters with their ranges';
    throw new InputError(
      `${wanted}, but ${['none was', 'one was', 'two were'][given.length] ?? `${given.length} were`} given.`,
    );
  }
  const model = withValues(definition, { set: options.set, init: options.init });
  const built = buildSystem(
    model,
    given.map(([name]) => name),
  );
  const system = needsAllEigenvalues(options, count) ? withAllEigenvalues(built) : built;
  const names = system.names.slice(system.dimension);
  const ranges = given.map(([, range], i) => checkRange(names[i], range));
  assertFiniteAtStart(model);
  const last = ranges[count - 1];
  const levels = checkLevels(options.at ?? [], names[count - 1], last).map((value) => ({
    index: -1,
    value,
    slack: slackAt(last, value),
  }));
  const [finest, coarsest] = ACCURACIES;
  return {
    model,
    system,
    names,
    ranges,
    course: { bounds: boundsOf(ranges), levels, maxSteps: checkMaxSteps(options.maxSteps) },
    at: levels.map(({ value }) => value),
    maxSteps: checkMaxSteps(options.maxSteps),
    tolerance: checkNumber(
      'The accuracy',
      options.accuracy,
      DEFAULT_ACCURACY,
      (value) => value >= finest && value <= coarsest,
      `between ${finest} and ${coarsest}`,
    ),
    maxPeriod: checkNumber('The limit on the period', options.maxPeriod, Infinity, (period) => period > 0, 'above 0'),
    maxDoublings: checkNumber(
      'The limit on doublings',
      options.maxDoublings,
      2,
      (depth) => Number.isInteger(depth) && depth >= 0 && depth <= 8,
      'a whole number from 0 to 8',
    ),
    box: checkBox(options.bounds, system.variables),
    nodeFocus: options.nodeFocus === true,
    fromCycle: options.fromCycle === true,
    work: { ...noWork(), intervals: 0 },
    warnings: new Set(),
  };
}
