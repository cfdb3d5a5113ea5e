import {
  assertFiniteAtStart,
  buildDynamics,
  type Dynamics,
  InputError,
  type Model,
  saveModel,
  withValues,
} from '@bautin/equations';
import { integrate, type RunSettings } from '@bautin/integration';
import { allFinite } from '@bautin/linalg';
import { checkNumber, checkOptionNames, checkProgress } from '@bautin/options';
import type { Simulation } from '@bautin/results';
import { FORMAT } from '@bautin/results';
import { Recording, type Schedule } from './recording.ts';
import type { SimulateOptions } from './types.ts';

const OPTIONS = ['time', 'start', 'dt', 'transient', 'set', 'init', 'accuracy', 'maxSteps', 'progress'];
/** The most numbers that a result holds; its JSON is then some hundreds of megabytes. */
const MOST_VALUES = 2e7;
const PROGRESS_INTERVAL = 200;

type Reason = Simulation['end']['reason'];

const MESSAGES: Readonly<Record<Reason, (where: string) => string>> = {
  time: (where) => `The run reached its end at ${where}.`,
  unbounded: (where) => `The solution blows up at ${where}. What came before is kept.`,
  'step-limit': (where) =>
    `The run reached its limit on steps or on output at ${where}. Raise the limit on steps, or give dt; or look for a switch or event that chatters there.`,
  stopped: (where) => `The run was stopped at ${where}.`,
  failed: (where) => `The solution could not be followed beyond ${where}. Check that the model is finite there.`,
};

function settingsOf(model: Model, options: SimulateOptions): RunSettings & Schedule {
  const own = model.simulation ?? {};
  const duration = checkNumber(
    'The time',
    options.time ?? own.time,
    100,
    (time) => Math.abs(time) > 1e-100 && Math.abs(time) < 1e100,
    'a finite number other than 0',
  );
  const start = checkNumber(
    'The start',
    options.start ?? own.start,
    0,
    (time) => Math.abs(time) < 1e12 * Math.abs(duration),
    'a finite number, under 1e12 times the duration',
  );
  // A model's own transient does not hold for a shorter run that the user asks for.
  const ownTransient = (own.transient ?? 0) < Math.abs(duration) ? own.transient : 0;
  const transient = checkNumber(
    'The transient',
    options.transient ?? ownTransient,
    0,
    (time) => time >= 0 && time <= Math.abs(duration),
    `between 0 and the time, ${Math.abs(duration)}`,
  );
  const dt = checkNumber('dt', options.dt ?? own.dt, 0, (step) => step > 0 && step < Infinity, 'above 0') || undefined;
  return {
    start,
    duration,
    dt,
    first: start + Math.sign(duration) * transient,
    last: start + duration,
    tolerance: checkNumber(
      'The accuracy',
      options.accuracy ?? own.accuracy,
      1e-8,
      (value) => value >= 1e-13 && value <= 1e-2,
      'between 1e-13 and 0.01',
    ),
    maxSteps: checkNumber(
      'The limit on steps',
      options.maxSteps,
      2e6,
      (steps) => Number.isInteger(steps) && steps > 0,
      'a whole number above 0',
    ),
  };
}

/** A model such as x' = 1/t is not finite at t = 0, and need not be if the run starts later. */
function checkStart(model: Model, dynamics: Dynamics, start: number): void {
  const rates = new Float64Array(dynamics.dimension);
  dynamics.rhs(dynamics.start.with(-1, start), rates);
  if (!allFinite(rates) && dynamics.jumps.every(({ direction }) => direction !== 0)) assertFiniteAtStart(model);
}

/** An output may repeat the name of a variable, as .ode files allow. The variable keeps it. */
function namesOf(model: Model): string[] {
  const outputs = Object.keys((!model.rhs && model.aux) || {});
  return [
    ...Object.keys(model.variables),
    ...outputs.map((name) => (Object.hasOwn(model.variables, name) ? `${name}.aux` : name)),
  ];
}

/**
 * The solution of a model in time, from its initial state. The method changes by itself when the model turns stiff.
 * Throws an `InputError` for bad options. A solution that cannot be followed to the end is returned, and says so in `end`.
 */
export function simulate<V extends string, P extends string>(
  definition: Model<V, P>,
  options: SimulateOptions<NoInfer<V>, NoInfer<P>> = {},
): Simulation<V> {
  checkOptionNames(options, OPTIONS);
  const progress = checkProgress(options.progress);
  const model = withValues(definition, { set: options.set, init: options.init }) as Model;
  if (model.heldTime !== undefined) {
    throw new InputError(
      `A simulation cannot hold the time t. To begin at ${model.heldTime}, give that as "start" (--start).`,
    );
  }
  const settings = settingsOf(model, options as SimulateOptions);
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
      else if (count % PROGRESS_INTERVAL === 0 && progress?.({ t }) === false) reason = 'stopped';
    }
  }
  const end = { reason, message: MESSAGES[reason](`t = ${Number(t.toPrecision(7))}`) };
  return {
    format: FORMAT,
    kind: 'simulation',
    model: saveModel(model),
    variables: Object.keys(model.variables),
    t: recording.t,
    values: Object.fromEntries(names.map((name, i) => [name, recording.columns[i]])),
    events,
    end,
    warnings: [...(model.warnings ?? []), ...(reason === 'time' ? [] : [end.message])],
    statistics: counts,
  } as Simulation<V>;
}
