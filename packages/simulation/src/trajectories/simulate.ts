import {
  assertFiniteAtStart,
  buildDynamics,
  type Dynamics,
  defineModel,
  InputError,
  type Model,
  outputNames,
  saveModel,
  withValues,
} from '@bautin/equations';
import { integrate, type RunSettings } from '@bautin/integration';
import { allFinite } from '@bautin/linalg';
import { asRecorded, type Completed, checkOptions } from '@bautin/options';
import type { PackedSimulation, Simulation } from '@bautin/results';
import { FORMAT, VERSION } from '@bautin/results';
import type { Columns } from './columns.ts';
import { Recording, type Schedule } from './recording.ts';
import { SIMULATE_OPTIONS } from './table.ts';
import type { SimulateOptions } from './types.ts';

/** The most numbers that a result holds; its JSON is then some hundreds of megabytes. */
const MOST_VALUES = 2e7;
/** Output that has to be thinned keeps at most this many numbers, which other programs still read with ease. */
const THINNED_VALUES = 2e6;
const PROGRESS_INTERVAL = 200;

type Reason = Simulation['end']['reason'];

const MESSAGES: Readonly<Record<Reason, (where: string, fault?: string) => string>> = {
  time: (where) => `The run reached its end at ${where}.`,
  unbounded: (where) => `The solution blows up at ${where}. What came before is kept.`,
  'step-limit': (where) =>
    `The run reached its limit on steps or on output at ${where}. Raise the limit on steps, or give dt; or look for a switch or event that chatters there.`,
  stopped: (where) => `The run was stopped at ${where}.`,
  failed: (where, fault = 'Check that the model is finite there.') =>
    `The solution could not be followed beyond ${where}. ${fault}`,
};

type Checked = Completed<typeof SIMULATE_OPTIONS> & { readonly transient: number };

function mostPointsOf(model: Model, values: number = MOST_VALUES): number {
  return Math.floor(values / (namesOf(model).length + 1));
}

/** The least multiple of dt by 1, 2 or 5 times a power of ten that is at least `least`. */
function widened(dt: number, least: number): number {
  const decade = 10 ** Math.floor(Math.log10(least) - Math.log10(dt));
  const multiples = [1, 2, 5, 10].map((factor) => Number((factor * decade * dt).toPrecision(15)));
  return multiples.find((multiple) => multiple >= least && multiple < Infinity) ?? least;
}

/** The options in effect: those given, then the model's own settings, then the defaults. */
function optionsOf(model: Model, given: SimulateOptions): { checked: Checked; warnings: string[] } {
  const { transient: ownTransient = 0, ...fallbacks } = model.simulation ?? {};
  const options = checkOptions(SIMULATE_OPTIONS, given, { fallbacks });
  const length = Math.abs(options.time);
  // A model's own transient does not hold for a shorter run that the user asks for.
  const { start, transient = ownTransient < length ? ownTransient : 0 } = options;
  if (Math.abs(start) >= 1e12 * length)
    throw new InputError(`The start must be a finite number, under 1e12 times the duration, not ${start}.`);
  if (transient < 0 || transient > length)
    throw new InputError(`The transient must be between 0 and the time, ${length}, not ${transient}.`);
  const checked = { ...options, transient };
  const [kept, mostPoints] = [length - transient, mostPointsOf(model)];
  if (options.dt === undefined || kept / options.dt <= mostPoints) return { checked, warnings: [] };
  const excess = `dt = ${options.dt} gives more than ${mostPoints} times, the most for this model`;
  if (given.dt !== undefined) throw new InputError(`${excess}. Give a larger dt or a shorter time.`);
  // The user did not ask for this dt, and an .ode file has one even if it gives none.
  const dt = widened(options.dt, kept / mostPointsOf(model, THINNED_VALUES));
  return { checked: { ...checked, dt }, warnings: [`The default ${excess}, so the output is thinned to dt = ${dt}.`] };
}

function settingsOf({ time, start, dt, transient, accuracy, maxSteps }: Checked): RunSettings & Schedule {
  const first = start + Math.sign(time) * transient;
  return { start, duration: time, dt, first, last: start + time, tolerance: accuracy, maxSteps };
}

/** A model such as x' = 1/t is not finite at t = 0, and need not be if the run starts later. */
function checkStart(model: Model, dynamics: Dynamics, start: number): void {
  const rates = new Float64Array(dynamics.dimension);
  dynamics.rhs(dynamics.start.with(-1, start), rates);
  if (!allFinite(rates) && dynamics.jumps.every(({ direction }) => direction !== 0)) assertFiniteAtStart(model);
}

function namesOf(model: Model): string[] {
  return [...Object.keys(model.variables), ...outputNames(model)];
}

type WithColumns<C> = Omit<Simulation, 't' | 'values'> & { t: C; values: Record<string, C> };

/** `read` gives a column of the output the form that it has in the result. */
function* run<C>(
  definition: Model,
  options: SimulateOptions,
  read: (columns: Columns, column: number) => C,
): Generator<void, WithColumns<C>, void> {
  const { checked, warnings } = optionsOf(defineModel(definition), options);
  const { progress } = checked;
  const model = withValues(definition, checked);
  if (model.discrete) throw new InputError('Maps are not iterated.');
  if (model.heldTime !== undefined) {
    throw new InputError(
      `A simulation cannot hold the time t. To begin at ${model.heldTime}, give that as "start" (--start).`,
    );
  }
  const settings = settingsOf(checked);
  const names = namesOf(model);
  const mostPoints = mostPointsOf(model);
  const dynamics = buildDynamics(model);
  checkStart(model, dynamics, settings.start);

  const recording = new Recording(dynamics, settings, Math.sign(settings.duration));
  const { counts, stretches } = integrate(dynamics, settings);
  const events: Simulation['events'] = [];
  let reason: Reason | undefined;
  let t = settings.start;
  for (let count = 1; !reason; count++) {
    const next = stretches.next();
    if (next.done) reason = next.value;
    else {
      t = next.value.to;
      recording.add(next.value);
      for (const event of next.value.events) events.push({ t, event });
      if (recording.columns.length + events.length > 1.01 * mostPoints) reason = 'step-limit';
      else if (count % PROGRESS_INTERVAL === 0) {
        yield;
        if (progress?.({ t }) === false) reason = 'stopped';
      }
    }
  }
  const end = { reason, message: MESSAGES[reason](`t = ${Number(t.toPrecision(7))}`, dynamics.lastFault?.()) };
  return {
    format: FORMAT,
    version: VERSION,
    kind: 'simulation',
    model: saveModel(model),
    options: asRecorded(SIMULATE_OPTIONS, checked),
    variables: Object.keys(model.variables),
    t: read(recording.columns, names.length),
    values: Object.fromEntries(names.map((name, i) => [name, read(recording.columns, i)])),
    events,
    end,
    warnings: [...(model.warnings ?? []), ...warnings, ...(reason === 'time' ? [] : [end.message])],
    statistics: counts,
  } as WithColumns<C>;
}

/** As `simulate`, with the output in typed arrays. It pauses before each call of `progress`. */
export function simulateInSteps(
  definition: Model,
  options: SimulateOptions = {},
): Generator<void, PackedSimulation, void> {
  return run(definition, options, (columns, column) => columns.typed(column));
}

/**
 * The solution of a model in time, from its initial state. The method changes by itself when the model turns stiff.
 * Throws an `InputError` for bad options. A solution that cannot be followed to the end is returned, and says so in `end`.
 */
export function simulate<V extends string, P extends string>(
  definition: Model<V, P>,
  options: SimulateOptions<NoInfer<V>, NoInfer<P>> = {},
): Simulation<V> {
  const steps = run(definition as Model, options as SimulateOptions, (columns, column) => columns.plain(column));
  for (let next = steps.next(); ; next = steps.next()) if (next.done) return next.value as Simulation<V>;
}
