// From the options of a simulation to the times that it keeps.
import {
  buildSystem,
  checkForcing,
  type Forcing,
  InputError,
  listDelays,
  type Model,
  outputNames,
  queueFieldOf,
  refuseDelays,
} from '@bautin/equations';
import { checkOptions } from '@bautin/options';
import type { Simulation } from '@bautin/results';
import { withNoise } from '../noise/options.ts';
import { crossingsOf } from './crossings.ts';
import type { Schedule } from './recording.ts';
import { type Checked, SIMULATE_OPTIONS } from './table.ts';
import type { SimulateOptions } from './types.ts';

/** The most numbers that a result holds; its JSON is then some hundreds of megabytes. */
const MOST_VALUES = 2e7;
/** Output that has to be thinned keeps at most this many numbers, which other programs still read with ease. */
const THINNED_VALUES = 2e6;
/** The statistics of several runs take as much room as about this many runs. */
const STATISTICS = 7;
/** A time within this part of a period from a multiple of it is that multiple. */
const ON_THE_BEAT = 1e-9;

const UNUSED_ACCURACY =
  'With noise the steps are fixed, so "accuracy" has no effect. For less error, give a shorter "step" (--step).';

export function namesOf(model: Model): string[] {
  return [...Object.keys(model.variables), ...outputNames(model)];
}

export function mostPointsOf(model: Model, values: number = MOST_VALUES): number {
  return Math.floor(values / (namesOf(model).length + 1));
}

/** The least multiple of dt by 1, 2 or 5 times a power of ten that is at least `least`. */
function widened(dt: number, least: number): number {
  const decade = 10 ** Math.floor(Math.log10(least) - Math.log10(dt));
  const multiples = [1, 2, 5, 10].map((factor) => Number((factor * decade * dt).toPrecision(15)));
  return multiples.find((multiple) => multiple >= least && multiple < Infinity) ?? least;
}

/** A map makes whole iterations, forward. */
function inIterations(options: Checked): Checked {
  const { time, transient, dt = 1 } = options;
  if (time < 1) throw new InputError(`The time of a map counts its iterations, and must be at least 1, not ${time}.`);
  if (!Number.isInteger(dt)) throw new InputError(`dt of a map counts iterations, and must be whole, not ${dt}.`);
  return { ...options, time: Math.floor(time), transient: Math.min(Math.ceil(transient), Math.floor(time)), dt };
}

function checkSampling(model: Model, { section, strobe, direction, dt }: SimulateOptions): void {
  if (direction !== undefined && section === undefined)
    throw new InputError('A direction is that of a section. Give "section" (--section) too.');
  if (section === undefined && !strobe) return;
  if (model.discrete) throw new InputError('A map has no sections. To keep every K-th iterate, give K as dt.');
  if ([section, strobe || undefined, dt].filter((given) => given !== undefined).length > 1)
    throw new InputError('Each of "section", "strobe" and "dt" says which times to keep. Give only one.');
}

function checkEvents(model: Model, { time, lyapunov }: Pick<Checked, 'time' | 'lyapunov'>): void {
  for (const [i, event] of ((!model.rhs && model.events) || []).entries()) {
    const field = queueFieldOf(event);
    if (time < 0 && event.delay !== undefined)
      throw new InputError(`A model cannot run backward in time if an event has a delay, as events.${i} does.`);
    if (lyapunov && field)
      throw new InputError(`A Lyapunov exponent is not estimated across queued events: events.${i} has "${field}".`);
  }
}

/** The options in effect: those given, then the model's own settings, then the defaults. */
export function optionsOf(model: Model, given: SimulateOptions): { checked: Checked; warnings: string[] } {
  const { transient: ownTransient = 0, ...fallbacks } = model.simulation ?? {};
  const options = checkOptions(SIMULATE_OPTIONS, given, { fallbacks });
  const length = Math.abs(options.time);
  // A model's own transient does not hold for a shorter run that the user asks for.
  const { start, transient = ownTransient < length ? ownTransient : 0 } = options;
  if (Math.abs(start) >= 1e12 * length)
    throw new InputError(`The start must be a finite number, under 1e12 times the duration, not ${start}.`);
  if (transient < 0 || transient > length)
    throw new InputError(`The transient must be between 0 and the time, ${length}, not ${transient}.`);
  checkSampling(model, given);
  if (options.time < 0 && listDelays(model).length > 0)
    throw new InputError('A model with delays cannot run backward in time.');
  if (options.lyapunov) refuseDelays(model, 'An estimate of the Lyapunov exponent');
  checkEvents(model, options);
  const own = { ...options, transient, dt: options.section || options.strobe ? undefined : options.dt };
  const checked = withNoise(model, model.discrete ? inIterations(own) : own, given);
  const { runs = 1 } = checked;
  const [held, written] = runs > 1 ? [Math.max(runs, STATISTICS), STATISTICS] : [1, 1];
  const [kept, mostPoints] = [length - transient, mostPointsOf(model, MOST_VALUES / held)];
  if (mostPoints < 2) throw new InputError(`${runs} runs of this model are too many to hold. Make fewer.`);
  const asksAccuracy = checked.accuracy !== (fallbacks.accuracy ?? SIMULATE_OPTIONS.accuracy.default);
  const warnings = checked.step !== undefined && asksAccuracy ? [UNUSED_ACCURACY] : [];
  if (checked.dt === undefined || kept / checked.dt <= mostPoints) return { checked, warnings };
  const excess = `dt = ${checked.dt} gives more than ${mostPoints} times, the most for ${runs > 1 ? `${runs} runs of ` : ''}this model`;
  if (given.dt !== undefined) throw new InputError(`${excess}. Give a larger dt or a shorter time.`);
  // The user did not ask for this dt, and an .ode file has one even if it gives none.
  const dt = widened(checked.dt, kept / Math.min(mostPoints, mostPointsOf(model, THINNED_VALUES / written)));
  warnings.push(`The default ${excess}, so the output is thinned to dt = ${dt}.`);
  return { checked: { ...checked, dt }, warnings };
}

/** The multiples of the forcing's period within a schedule. */
function strobed(model: Model, { first, last }: Schedule, direction: number): Schedule {
  if (model.forcing === undefined)
    throw new InputError('A stroboscopic section needs the period of the forcing. Give it as "forcing" (--forcing).');
  // A system has only constant lags, and the period is the same with every delayed value at the present one.
  const hasVaryingLag = !model.rhs && listDelays(model).some(({ dependsOn }) => dependsOn);
  const plain = hasVaryingLag ? { ...model, functions: { ...model.functions, 'delay(x, lag)': 'x' } } : model;
  const system = buildSystem(plain, []);
  checkForcing(plain, system, []);
  const dt = (system.forcing as Forcing).period(system.start);
  const beat = direction * dt;
  const [from, to] = [Math.ceil(first / beat - ON_THE_BEAT), Math.floor(last / beat + ON_THE_BEAT)];
  if (to < from) throw new InputError(`No multiple of the forcing's period, ${dt}, is between ${first} and ${last}.`);
  if (to - from > mostPointsOf(model))
    throw new InputError(`The run has more than ${mostPointsOf(model)} periods of the forcing. Give a shorter time.`);
  const within = (time: number): number => Math.max(Math.min(first, last), Math.min(Math.max(first, last), time));
  return { first: within(from * beat), last: within(to * beat), dt };
}

/** All that follows the transient. */
export function keptPart({ time, start, dt, transient }: Checked): Schedule {
  return { first: start + Math.sign(time) * transient, last: start + time, dt };
}

export function scheduleOf(model: Model, checked: Checked): Schedule {
  const { section, direction = 'rising', strobe, time } = checked;
  if (strobe) return strobed(model, keptPart(checked), Math.sign(time));
  return {
    ...keptPart(checked),
    crossings: section === undefined ? undefined : crossingsOf(model, section, direction),
  };
}

export function samplingOf(model: Model, { section, strobe }: Checked): Simulation['sampling'] {
  if (model.discrete) return 'iterates';
  if (strobe) return 'strobe';
  return section === undefined ? undefined : 'section';
}
