// From a model and options to what the engine computes with.

import { noWork, type Work, withAllEigenvalues } from '@bautin/continuation';
import {
  assertDeterministic,
  assertFiniteAtStart,
  assertPeriodic,
  boundarySystem,
  buildSystem,
  checkForcing,
  constraintsUseTime,
  defineModel,
  InputError,
  idleParameters,
  isInConditions,
  type Model,
  type Outputs,
  outputsOf,
  runningTotals,
  type System,
  spellingIn,
  undeclaredAngleWarnings,
  unfollowedWarnings,
  withValues,
} from '@bautin/equations';
import { checkOptions, checkRange } from '@bautin/options';
import type { Range, Statistics } from '@bautin/results';
import { checkBoundaryOptions, unusedAngleWarnings, unusedConditionWarnings } from './boundary-values.ts';
import { cornerWarnings } from './corners.ts';
import { checkDelays } from './delays.ts';
import { withFree } from './free.ts';
import { boxOf, levelsOf, periodsOf, variedOf } from './ranges.ts';
import { type AnyOptions, type CheckedOptions, CURVE_FOLLOW, OPTIONS, type Task } from './table.ts';

/** A model with its free parameters, and how to follow its branches. */
export interface Problem {
  readonly task: Task;
  readonly options: CheckedOptions;
  readonly model: Model;
  readonly system: System;
  readonly outputs: Outputs;
  /** The free parameters, as the model spells them. */
  readonly names: readonly string[];
  /** That of the option `free`, which is the first, is a scale and no bound. */
  readonly ranges: readonly Range[];
  /** The limits on each of the system's `variables`, if any was given. */
  readonly box: readonly Range[] | undefined;
  /** The values of the last parameter at which every solution is wanted. */
  readonly at: readonly number[];
  /** The periods at which every cycle is wanted: as `UZ` points in one parameter, and as curves in two. */
  readonly periods: readonly number[];
  /** For a map or a forced system: the least period of the first orbit, in steps or periods of the forcing. */
  readonly period: number;
  readonly maxSteps: number;
  readonly tolerance: number;
  readonly maxPeriod: number;
  readonly maxDoublings: number;
  readonly nodeFocus: boolean;
  readonly fromCycle: boolean;
  /** `integrated` is the arithmetic of time stepping, which `arithmetic` leaves out. */
  readonly work: Required<Statistics> & Work & { integrated: number };
  /** The time, as `Date.now` gives it, at which to stop. */
  readonly deadline: number;
  /** What is missing or uncertain, each said once. */
  readonly warnings: Set<string>;
}

/** Whether what is asked for has no banded method, since it needs every eigenvalue. */
function needsAllEigenvalues({ nodeFocus, follow, search, verify, regions }: CheckedOptions): boolean {
  return nodeFocus || follow?.includes('NF') || search || verify || regions;
}

function asideWarning(names: readonly string[]): string {
  const list = names.map((name) => `"${name}"`).join(', ');
  return `Running totals and clocks that feed nothing back are set aside, and are not in the result: ${list}.`;
}

function idleWarning(name: string): string {
  return `No equation depends on "${name}", with the other parameters as they are, so nothing changes along its range.`;
}

const MAP_CURVES: readonly string[] = ['LP', 'PD', 'NS'];

function checkCurvesOfMap({ follow = [], isoPeriod, neutralSaddles, switchCurves }: CheckedOptions): void {
  const foreign = follow.find((type) => !MAP_CURVES.includes(type));
  if (foreign) throw new InputError(`A map has no curves of type ${foreign}. Its curves are LP, PD and NS.`);
  if (isoPeriod?.length)
    throw new InputError('A map has no curves of fixed period. Give the period of an orbit to start from instead.');
  if (neutralSaddles || switchCurves)
    throw new InputError('A map has no BT or ZH point at which to go on along another curve.');
}

/** Without one kind of curve the parts that it divides would have no single counts. */
function checkRegions({ follow }: CheckedOptions, { discrete, forcing }: Model): void {
  const needed = discrete ? MAP_CURVES : forcing === undefined ? CURVE_FOLLOW : ['LPC', 'PD', 'NS'];
  const lacking = needed.filter((type) => type !== 'NF' && follow && !follow.some((given) => given === type));
  if (lacking.length > 0)
    throw new InputError(
      `Regions need every kind of curve that can bound one, and "follow" leaves out ${lacking.join(', ')}.`,
    );
}

/** Throws an `InputError` for any fault of the options. Curves and connections have two free parameters, and the other tasks one. */
export function problemOf(definition: Model, given: AnyOptions, task: Task): Problem {
  const options = checkOptions(OPTIONS, given, { task });
  assertDeterministic(definition);
  const count = task === 'curves' ? 2 : 1;
  const ranged = variedOf(
    defineModel(definition),
    options.param,
    count,
    task === 'connect' ? 'A connection' : undefined,
  );
  const model = withValues(definition, options);
  const varied = task === 'connect' ? withFree(model, options.free, ranged[0]) : ranged;
  if (options.bvp && !model.discrete) checkBoundaryOptions(options, task);
  if (model.discrete && task === 'curves') checkCurvesOfMap(options);
  if (options.regions) checkRegions(options, model);
  if (model.discrete && options.fromCycle)
    throw new InputError('A map has no cycle to start from. Give the period of an orbit instead.');
  if (model.discrete && task === 'steps')
    throw new InputError('A map has no equilibria or cycles to step along. Its diagram has its orbits.');
  if (options.nodeFocus && (model.discrete || model.forcing !== undefined))
    throw new InputError('Nodes and foci are told apart for equilibria, and a map or a forced system has none.');
  if (options.period !== undefined && !model.discrete && model.forcing === undefined)
    throw new InputError('A period to start from needs a map or a forced system, and this model is neither.');
  if (model.forcing !== undefined && constraintsUseTime(model))
    throw new InputError(
      'A forced system can have the time t in its rates, but not in its algebraic constraints. It can be simulated.',
    );
  const free = varied.map(([name]) => name);
  const aside = options.bvp ? [] : runningTotals(model, free);
  const bounded = aside.find((name) =>
    Object.keys(options.bounds ?? {}).some((key) => spellingIn(model, key) === name),
  );
  if (bounded) throw new InputError(`"${bounded}" cannot have bounds: it feeds nothing back, and is set aside.`);
  const built = options.bvp ? boundarySystem(model, free) : buildSystem(model, free, aside);
  const system = needsAllEigenvalues(options) ? withAllEigenvalues(built) : built;
  const names = system.names.slice(system.dimension);
  const ranges = varied.map(([, range], i) => checkRange(names[i], range));
  // The equations may be singular at an end of the interval, where collocation never evaluates them.
  if (!options.bvp) assertFiniteAtStart(model);
  const ofDelays = checkDelays(system, options, task, ranges);
  const ofForcing = checkForcing(model, system, ranges);
  if (system.forcing && count === 2 && options.isoPeriod?.length)
    throw new InputError(
      'The periods of a forced system are those of its forcing, so it has no curves of fixed period.',
    );
  assertPeriodic(system);
  const last = ranges[ranges.length - 1];
  const at = levelsOf(options.at, names[names.length - 1], last);
  const { maxSteps, maxPeriod, maxDoublings, nodeFocus, fromCycle } = options;
  const outputs = outputsOf(model, system.variables, names, options.bvp);
  return {
    task,
    options,
    model,
    system,
    outputs,
    names,
    ranges,
    box: options.bounds && boxOf(options.bounds, system.variables, 'variable'),
    at,
    periods: periodsOf(options.isoPeriod ?? [], maxPeriod),
    period: options.period ?? 1,
    maxSteps,
    tolerance: options.accuracy,
    maxPeriod,
    maxDoublings,
    nodeFocus,
    fromCycle,
    work: { ...noWork(), intervals: 0, integrated: 0 },
    deadline: Date.now() + 1000 * options.timeLimit,
    warnings: new Set([
      ...(aside.length > 0 ? [asideWarning(aside)] : []),
      ...ofForcing,
      ...ofDelays,
      ...unfollowedWarnings(model, system, names),
      ...outputs.delayed.map((name) => `The output "${name}" has a delay, and is left out. It can be simulated.`),
      ...cornerWarnings(system, at, last),
      ...(options.bvp
        ? unusedAngleWarnings(model)
        : [...undeclaredAngleWarnings(system), ...unusedConditionWarnings(model, task)]),
      ...idleParameters(model, free, aside)
        .filter((name) => !(options.bvp && (system.boundary?.usesTime || isInConditions(model, name))))
        .map(idleWarning),
    ]),
  };
}

export function statisticsOf({
  work: { steps, rejectedSteps, factorisations, arithmetic, intervals },
}: Problem): Statistics {
  return { steps, rejectedSteps, factorisations, arithmetic: Math.round(arithmetic), intervals };
}
