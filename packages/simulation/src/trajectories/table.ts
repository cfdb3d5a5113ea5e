import {
  between,
  type Completed,
  callback,
  choice,
  MODEL_OPTIONS,
  numberWhere,
  STEP_LIMIT,
  SWITCH,
  type TableOf,
  text,
} from '@bautin/options';
import { DURATION } from '../duration.ts';
import type { SimulateOptions } from './types.ts';

/** Without a default, so that a result records it only if it is given. */
const { default: _, ...UNRECORDED_SWITCH } = SWITCH;

const MOST_RUNS = 100_000;

/** A model's own settings come before these defaults. */
export const SIMULATE_OPTIONS = {
  time: {
    ...DURATION,
    default: 100,
    help: 'how long to run, or how many iterations of a map; a negative time runs backward',
  },
  start: {
    ...numberWhere('a finite number', Number.isFinite),
    default: 0,
    subject: 'The start',
    argument: 'time',
    help: 'the time of the initial state',
  },
  dt: {
    ...numberWhere('above 0', (step) => step > 0 && step < Infinity),
    subject: 'dt',
    argument: 'spacing',
    help: 'the spacing of the output (default: as a smooth picture needs)',
  },
  transient: {
    ...numberWhere('between 0 and the time', (time) => time >= 0),
    subject: 'The transient',
    argument: 'duration',
    help: 'keep nothing of this much time after the start',
  },
  section: {
    ...text('a formula and its value, such as "x=1"'),
    argument: 'formula=value',
    help: 'keep only the passages of a formula through a value: a Poincaré section',
  },
  direction: {
    ...choice(['rising', 'falling', 'both'], 'direction'),
    argument: 'way',
    help: 'of those passages: rising (the default), falling or both',
  },
  strobe: { ...UNRECORDED_SWITCH, help: 'keep only the multiples of the period of the forcing' },
  lyapunov: { ...UNRECORDED_SWITCH, help: 'estimate the largest Lyapunov exponent, after the transient' },
  seed: {
    ...numberWhere('a whole number from 0 to 2^53 - 1', (seed) => Number.isSafeInteger(seed) && seed >= 0),
    subject: 'The seed',
    argument: 'number',
    help: 'of the random numbers; the same seed repeats a run (default: 1)',
  },
  runs: {
    ...numberWhere(
      `a whole number from 1 to ${MOST_RUNS}`,
      (runs) => Number.isInteger(runs) && runs >= 1 && runs <= MOST_RUNS,
    ),
    subject: 'The number of runs',
    argument: 'count',
    help: 'make this many runs of a random model, for their mean and quantiles',
  },
  step: {
    ...numberWhere('above 0', (step) => step > 0 && step < Infinity),
    subject: 'The step',
    argument: 'length',
    help: 'the fixed step of a model with Wiener terms',
  },
  accuracy: {
    ...between(1e-13, 1e-2),
    default: 1e-8,
    subject: 'The accuracy',
    argument: 'error',
    help: 'relative error in a step',
  },
  maxSteps: { ...STEP_LIMIT, default: 2e6, help: 'end the run after this many steps' },
  progress: callback<NonNullable<SimulateOptions['progress']>>(),
  ...MODEL_OPTIONS,
} satisfies TableOf<SimulateOptions>;

export type Checked = Completed<typeof SIMULATE_OPTIONS> & { readonly transient: number };
