// What noise adds to the options of a simulation, and what it rules out.
import { DEFAULT_SEED, InputError, type Model, type NoiseSurvey, surveyNoise } from '@bautin/equations';
import { fixedStepCount } from '@bautin/integration';
import type { Checked } from '../trajectories/table.ts';
import type { SimulateOptions } from '../trajectories/types.ts';

/** Without a step of the model's own, a run has this many. */
const DEFAULT_STEPS = 10_000;
/** Without a spacing of the model's own, the statistics of several runs are taken at this many times. */
const DEFAULT_TIMES = 500;
/** Of all runs together: about an hour on one core for a small model. */
const MOST_STEPS = 1e10;

function hasFixedSteps(model: Model, { wiener, drivingDraws }: NoiseSurvey): boolean {
  return !model.discrete && wiener.length + drivingDraws.length > 0;
}

/** Whether chance acts all along the run, and not only before it. */
function isProcess({ wiener, markov, draws }: NoiseSurvey): boolean {
  return wiener.length + markov.length + draws.length > 0;
}

function refuseMisfits(model: Model, survey: NoiseSurvey | undefined, options: Checked, given: SimulateOptions): void {
  const { runs = 1, time, lyapunov, section } = options;
  if (given.step !== undefined && !(survey && hasFixedSteps(model, survey))) {
    throw new InputError(
      'A fixed step is for differential equations with Wiener terms or random draws. For this model give "accuracy" or "dt".',
    );
  }
  if (runs > 1 && !survey) throw new InputError(`Nothing in ${model.name} is random, so all runs would be the same.`);
  if (runs > 1 && section !== undefined)
    throw new InputError('Runs cross a section at different times, so they have no mean there. Make one run.');
  if (runs > 1 && lyapunov) throw new InputError('A Lyapunov exponent is that of one run. Leave out "runs" (--runs).');
  if (!survey || !isProcess(survey)) return;
  if (time < 0) throw new InputError('A model with noise cannot run backward in time.');
  if (lyapunov) throw new InputError('A Lyapunov exponent is not estimated for a model with noise.');
}

/** Between the ends of a step the noise has too little variance, so dt is a multiple of the step. */
function withStep(options: Checked, given: SimulateOptions): Checked {
  const { time, runs = 1, maxSteps } = options;
  let { dt } = options;
  let step = Math.min(options.step ?? time / DEFAULT_STEPS, time);
  if (!options.section && !options.strobe) {
    const mayWiden = dt === undefined || (given.dt === undefined && given.step !== undefined);
    dt ??= runs > 1 ? time / DEFAULT_TIMES : step;
    const parts = fixedStepCount(dt, step);
    if (mayWiden) dt = Number((parts * step).toPrecision(15));
    else step = Number((dt / parts).toPrecision(15));
  }
  const count = fixedStepCount(time, step);
  if (count > maxSteps) {
    throw new InputError(
      `The run needs ${count} steps of ${step}, and the limit is ${maxSteps}. Give a shorter time, a longer step (--step) or a higher limit (--max-steps).`,
    );
  }
  if (count * runs > MOST_STEPS)
    throw new InputError(`${runs} runs of ${count} steps pass the limit of ${MOST_STEPS.toExponential()} in all.`);
  return { ...options, step, dt };
}

/** A random model has a seed from here on, and a step if and only if its steps are fixed. */
export function withNoise(model: Model, options: Checked, given: SimulateOptions): Checked {
  const survey = surveyNoise(model);
  refuseMisfits(model, survey, options, given);
  if (!survey) return { ...options, step: undefined };
  const { seed = DEFAULT_SEED, runs = 1, time, strobe } = options;
  if (hasFixedSteps(model, survey)) return withStep({ ...options, seed }, given);
  const needsGrid = runs > 1 && !strobe && !model.discrete;
  return {
    ...options,
    seed,
    step: undefined,
    dt: options.dt ?? (needsGrid ? Math.abs(time) / DEFAULT_TIMES : undefined),
  };
}
