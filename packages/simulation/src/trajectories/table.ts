import { between, callback, MODEL_OPTIONS, numberWhere, STEP_LIMIT, type TableOf } from '@bautin/options';
import { DURATION } from '../duration.ts';
import type { SimulateOptions } from './types.ts';

/** A model's own settings come before these defaults. */
export const SIMULATE_OPTIONS = {
  time: { ...DURATION, default: 100, help: 'how long to run; a negative time runs backward' },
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
