import {
  assertFiniteAtStart,
  buildDynamics,
  type Dynamics,
  defineModel,
  entryOf,
  InputError,
  type Model,
  saveModel,
  surveyNoise,
  withValues,
} from '@bautin/equations';
import { integrate, iterate, type RunSettings } from '@bautin/integration';
import { allFinite } from '@bautin/linalg';
import { asRecorded } from '@bautin/options';
import type { PackedSimulation, Simulation, WithColumns } from '@bautin/results';
import { FORMAT, VERSION } from '@bautin/results';
import { ExponentOfRun } from '../exponent/of-run.ts';
import { Ensemble, optionsOfRun } from '../noise/ensemble.ts';
import { RandomRun } from '../noise/random-run.ts';
import type { Columns } from './columns.ts';
import { Recording, type Schedule } from './recording.ts';
import { keptPart, mostPointsOf, namesOf, optionsOf, samplingOf, scheduleOf } from './schedule.ts';
import { type Checked, SIMULATE_OPTIONS } from './table.ts';
import type { SimulateOptions } from './types.ts';

const PROGRESS_INTERVAL = 200;

const FOR_FULL_OUTPUT = 'Give a larger dt, or look for a switch or event that chatters there.';

type Reason = Simulation['end']['reason'];

const MESSAGES: Readonly<Record<Reason, (where: string, advice?: string) => string>> = {
  time: (where) => `The run reached its end at ${where}.`,
  unbounded: (where, advice) =>
    `The solution blows up at ${where}. What came before is kept.${advice ? ` ${advice}` : ''}`,
  'step-limit': (where, advice = 'Raise the limit on steps, or look for a switch or event that chatters there.') =>
    `The run reached its limit on steps or on output at ${where}. ${advice}`,
  stopped: (where) => `The run was stopped at ${where}.`,
  singular: (where) =>
    `The constraints turn singular at ${where}, as at a fold, and the solution cannot go on without a jump. What came before is kept.`,
  failed: (where, advice = 'Check that the model is finite there.') =>
    `The solution could not be followed beyond ${where}. ${advice}`,
};

function settingsOf(model: Model, checked: Checked): RunSettings & Schedule {
  const { time, start, accuracy, maxSteps, seed } = checked;
  const angles = Object.keys(model.variables).flatMap((name, index) => {
    const period = entryOf(model.angles, name);
    return period ? { index, period } : [];
  });
  return { ...keptPart(checked), start, duration: time, tolerance: accuracy, maxSteps, angles, seed };
}

/** A model such as x' = 1/t is not finite at t = 0, and need not be if the run starts later. */
function checkStart(model: Model, dynamics: Dynamics, start: number): void {
  const rates = new Float64Array(dynamics.dimension);
  const z = dynamics.start.with(-1, start);
  dynamics.constraints?.begin(z);
  dynamics.rhs(z, rates);
  const mayJump = dynamics.jumps.some(({ direction, queueing }) => direction === 0 || queueing?.atStart);
  if (!allFinite(rates) && !mayJump) assertFiniteAtStart(model);
}

/** Gives a column of the output the form that it has in the result. */
type Read<C> = (columns: Columns, column: number) => C;

function* singleRun<C>(
  definition: Model,
  options: SimulateOptions,
  read: Read<C>,
): Generator<void, WithColumns<C>, void> {
  const { checked, warnings } = optionsOf(defineModel(definition), options);
  const { progress } = checked;
  const model = withValues(definition, checked);
  if (model.heldTime !== undefined) {
    throw new InputError(
      `A simulation cannot hold the time t. To begin at ${model.heldTime}, give that as "start" (--start).`,
    );
  }
  const survey = surveyNoise(model);
  const random = survey && new RandomRun(model, survey, checked);
  const stepped = random?.model ?? model;
  const settings = settingsOf(stepped, checked);
  const names = namesOf(model);
  const mostPoints = mostPointsOf(model);
  const dynamics = buildDynamics(stepped);
  checkStart(model, dynamics, settings.start);

  const recording = new Recording(dynamics, scheduleOf(stepped, checked), Math.sign(settings.duration));
  const growth = checked.lyapunov ? new ExponentOfRun(stepped, dynamics, settings) : undefined;
  const usual = model.discrete ? iterate : integrate;
  const {
    counts,
    stretches,
    fault: eventFault,
  } = random?.start(dynamics, settings, usual) ?? usual(dynamics, settings);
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
      for (const event of next.value.events) if (random?.isOwn(event) ?? true) events.push({ t, event });
      if (random?.add(next.value) === false || isFull()) reason = 'step-limit';
      else if (count % PROGRESS_INTERVAL === 0) {
        yield;
        if (progress?.({ t }) === false) reason = 'stopped';
      }
    }
  }
  const fault =
    reason === 'failed' ? (dynamics.memory?.past.fault ?? dynamics.lastFault?.() ?? eventFault()) : undefined;
  const advice = fault ?? (isFull() ? FOR_FULL_OUTPUT : random?.advice(reason));
  const end = { reason, message: MESSAGES[reason](`t = ${Number(t.toPrecision(7))}`, advice) };
  const sampling = samplingOf(model, checked);
  if (sampling === 'section' && recording.columns.length === 0)
    warnings.push(`The trajectory does not cross the section ${checked.section} in that direction.`);
  warnings.push(...(random?.warnings ?? []));
  const places = random?.columns;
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
    t: read(recording.columns, namesOf(stepped).length),
    values: Object.fromEntries(names.map((name, i) => [name, read(recording.columns, places?.[i] ?? i)])),
    events,
    ...(random && { noise: random.record }),
    ...(exponent && { exponent }),
    end,
    warnings: [...(model.warnings ?? []), ...warnings, ...doubts, ...(reason === 'time' ? [] : [end.message])],
    statistics: counts,
  } as WithColumns<C>;
}

function* run<C>(definition: Model, options: SimulateOptions, read: Read<C>): Generator<void, WithColumns<C>, void> {
  if (options?.runs === undefined || options.runs === 1) return yield* singleRun(definition, options, read);
  const model = defineModel(definition);
  const ensemble = new Ensemble(model, options);
  const { progress } = options;
  for (let k = 0; k < ensemble.runs && ensemble.goesOn; k++) {
    const member = yield* simulateInSteps(model, { ...optionsOfRun(ensemble.shared, k), progress });
    if (k === 0) ensemble.begin(member);
    else if (member.end.reason === 'stopped') break;
    else ensemble.add(k, member);
    yield;
    if (progress?.({ t: member.t.at(-1) ?? 0 }) === false) break;
  }
  return ensemble.result(read);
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
