// The rows that several tables have.
import type { Option } from './table.ts';
import { COUNT, recordOf } from './values.ts';

type Values = Readonly<Partial<Record<string, number>>>;

/** `withValues` checks their entries, and puts them into the model. */
export const MODEL_OPTIONS: Readonly<Record<'set' | 'init', Option<Values, never>>> = {
  set: {
    ...recordOf<number>('values', 'an object of values, such as { a: 1.5 }'),
    argument: 'name=value',
    help: 'values of parameters or conserved totals; repeat, or join by commas. t=5 holds time at 5, except in a simulation',
  },
  init: {
    ...recordOf<number>('values', 'an object of values, such as { x: 0.5 }'),
    argument: 'name=value',
    help: 'the initial state, likewise',
  },
};

export const STEP_LIMIT: Option<number, never> = { ...COUNT, subject: 'The limit on steps', argument: 'count' };
