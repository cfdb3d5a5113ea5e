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
import type { Simulation } from '@bautin/results';
import { FORMAT, VERSION } from '@bautin/results';
import { Recording, type Schedule } from './recording.ts';
import { SIMULATE_OPTIONS } from './table.ts';
import type { SimulateOptions } from './types.ts';

/** The most numbers that a result holds; its JSON is then some hundreds of megabytes. */
const MOST_VALUES = 2e7;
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

/** The options in effect: those given, then the model's own settings, then the defaults. */
function optionsOf(model: Model, given: unknown): Checked {
  const { transient: ownTransient = 0, ...fallbacks } = model.simulation ?? {};
  const options = checkOptions(SIMULATE_OPTIONS, given, { fallbacks });
  const length = Math.abs(options.time);
  // A model's own transient does not hold for a shorter run that the user asks for.
  const { start, transient = ownTransient < length ? ownTransient : 0 } = options;
  if (Math.abs(start) >= 1e12 * length)
    throw new InputError(`The start must be a finite number, under 1e12 times the duration, not ${start}.`);
  if (transient < 0 || transient > length)
    throw new InputError(`The transient must be between 0 and the time, ${length}, not ${transient}.`);
  return { ...options, transient };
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

/** As `simulate`. It pauses before each call of `progress`. */
export function* simulateInSteps(definition: Model, options: SimulateOptions = {}): Generator<void, Simulation, void> {
  const checked = optionsOf(defineModel(definition), options);
  const { progress } = checked;
  const model = withValues(definition, checked);
  if (model.heldTime !== undefined) {
    throw new InputError(
      `A simulation cannot hold the time t. To begin at ${model.heldTime}, give that as "start" (--start).`,
    );
  }
  const settings = settingsOf(checked);
  const names = namesOf(model);
  const mostPoints = Math.floor(MOST_VALUES / (names.length + 1));
  if (Math.abs(settings.last - settings.first) / (settings.dt ?? Infinity) > mostPoints) {
    throw new InputError(
      `dt = ${settings.dt} gives more than ${mostPoints} times, the most for this model. Give a larger dt or a shorter time.`,
    );
  }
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
      if (recording.t.length + events.length > 1.01 * mostPoints) reason = 'step-limit';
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
    t: recording.t,
    values: Object.fromEntries(names.map((name, i) => [name, recording.columns[i]])),
    events,
    end,
    warnings: [...(model.warnings ?? []), ...(reason === 'time' ? [] : [end.message])],
    statistics: counts,
  } as Simulation;
}

/**
 * The solution of a model in time, from its initial state. The method changes by itself when the model turns stiff.
 * Throws an `InputError` for bad options. A solution that cannot be followed to the end is returned, and says so in `end`.
 */
export function simulate<V extends string, P extends string>(
  definition: Model<V, P>,
  options: SimulateOptions<NoInfer<V>, NoInfer<P>> = {},
): Simulation<V> {
  const steps = simulateInSteps(definition as Model, options as SimulateOptions);
  for (let next = steps.next(); ; next = steps.next()) if (next.done) return next.value as Simulation<V>;
}
