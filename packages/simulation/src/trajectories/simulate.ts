import {
  assertFiniteAtStart,
  buildDynamics,
  type Dynamics,
  defineModel,
  entryOf,
  InputError,
  type Model,
  saveModel,
  withValues,
} from '@bautin/equations';
import { integrate, iterate, type RunSettings } from '@bautin/integration';
import { allFinite } from '@bautin/linalg';
import { asRecorded } from '@bautin/options';
import type { PackedSimulation, Simulation } from '@bautin/results';
import { FORMAT, VERSION } from '@bautin/results';
import { ExponentOfRun } from '../exponent/of-run.ts';
import type { Columns } from './columns.ts';
import { Recording, type Schedule } from './recording.ts';
import { type Checked, keptPart, mostPointsOf, namesOf, optionsOf, samplingOf, scheduleOf } from './schedule.ts';
import { SIMULATE_OPTIONS } from './table.ts';
import type { SimulateOptions } from './types.ts';

const PROGRESS_INTERVAL = 200;

const FOR_FULL_OUTPUT = 'Give a larger dt, or look for a switch or event that chatters there.';

type Reason = Simulation['end']['reason'];

const MESSAGES: Readonly<Record<Reason, (where: string, advice?: string) => string>> = {
  time: (where) => `The run reached its end at ${where}.`,
  unbounded: (where) => `The solution blows up at ${where}. What came before is kept.`,
  'step-limit': (where, advice = 'Raise the limit on steps, or look for a switch or event that chatters there.') =>
    `The run reached its limit on steps or on output at ${where}. ${advice}`,
  stopped: (where) => `The run was stopped at ${where}.`,
  singular: (where) =>
    `The constraints turn singular at ${where}, as at a fold, and the solution cannot go on without a jump. What came before is kept.`,
  failed: (where, advice = 'Check that the model is finite there.') =>
    `The solution could not be followed beyond ${where}. ${advice}`,
};

function settingsOf(model: Model, checked: Checked): RunSettings & Schedule {
  const { time, start, accuracy, maxSteps } = checked;
  const angles = Object.keys(model.variables).flatMap((name, index) => {
    const period = entryOf(model.angles, name);
    return period ? { index, period } : [];
  });
  return { ...keptPart(checked), start, duration: time, tolerance: accuracy, maxSteps, angles };
}

/** A model such as x' = 1/t is not finite at t = 0, and need not be if the run starts later. */
function checkStart(model: Model, dynamics: Dynamics, start: number): void {
  const rates = new Float64Array(dynamics.dimension);
  const z = dynamics.start.with(-1, start);
  dynamics.constraints?.begin(z);
  dynamics.rhs(z, rates);
  if (!allFinite(rates) && dynamics.jumps.every(({ direction }) => direction !== 0)) assertFiniteAtStart(model);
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
  if (model.heldTime !== undefined) {
    throw new InputError(
      `A simulation cannot hold the time t. To begin at ${model.heldTime}, give that as "start" (--start).`,
    );
  }
  const settings = settingsOf(model, checked);
  const names = namesOf(model);
  const mostPoints = mostPointsOf(model);
  const dynamics = buildDynamics(model);
  checkStart(model, dynamics, settings.start);

  const recording = new Recording(dynamics, scheduleOf(model, checked), Math.sign(settings.duration));
  const growth = checked.lyapunov ? new ExponentOfRun(model, dynamics, settings) : undefined;
  const { counts, stretches } = (model.discrete ? iterate : integrate)(dynamics, settings);
  const events: Simulation['events'] = [];
  const isFull = (): boolean => recording.columns.length + events.length > 1.01 * mostPoints;
  let reason: Reason | undefined;
  let t = settings.start;
  for (let count = 1; !reason; count++) {
    const next = stretches.next();
    if (next.done) reason = next.value;
    else {
      t = next.value.to;
      recording.add(next.value);
      growth?.add(next.value);
      for (const event of next.value.events) events.push({ t, event });
      if (isFull()) reason = 'step-limit';
      else if (count % PROGRESS_INTERVAL === 0) {
        yield;
        if (progress?.({ t }) === false) reason = 'stopped';
      }
    }
  }
  const advice =
    reason === 'failed'
      ? (dynamics.memory?.past.fault ?? dynamics.lastFault?.())
      : isFull()
        ? FOR_FULL_OUTPUT
        : undefined;
  const end = { reason, message: MESSAGES[reason](`t = ${Number(t.toPrecision(7))}`, advice) };
  const sampling = samplingOf(model, checked);
  if (sampling === 'section' && recording.columns.length === 0)
    warnings.push(`The trajectory does not cross the section ${checked.section} in that direction.`);
  // The growth of a solution that blows up has no mean rate.
  const { exponent, warnings: doubts = [] } = (reason !== 'unbounded' && growth?.result) || {};
  return {
    format: FORMAT,
    version: VERSION,
    kind: 'simulation',
    model: saveModel(model),
    options: asRecorded(SIMULATE_OPTIONS, checked),
    variables: Object.keys(model.variables),
    ...(sampling && { sampling }),
    t: read(recording.columns, names.length),
    values: Object.fromEntries(names.map((name, i) => [name, read(recording.columns, i)])),
    events,
    ...(exponent && { exponent }),
    end,
    warnings: [...(model.warnings ?? []), ...warnings, ...doubts, ...(reason === 'time' ? [] : [end.message])],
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
