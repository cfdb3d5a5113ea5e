// The rows that several tables have.
import type { ClassOptions } from '@bautin/equations';
import type { Option, TableOf } from './table.ts';
import { COUNT, isRecord, recordOf, valueWhere } from './values.ts';

type Values = Readonly<Partial<Record<string, number>>>;

/** `withValues` checks their entries, and puts them into the model. */
export const MODEL_OPTIONS: Readonly<Record<'set' | 'init', Option<Values, never>>> & TableOf<ClassOptions> = {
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
  forcing: {
    ...valueWhere<string | number>(
      'text',
      'a number or a formula, such as "2*pi/omega"',
      (value) => typeof value === 'string' || Number.isFinite(value),
    ),
    argument: 'period',
    help: 'the period in t of the equations, as a formula of the parameters, like 2*pi/omega',
    label: 'Period of the forcing',
  },
  angle: {
    ...valueWhere<readonly string[] | Values>(
      'other',
      'a list of variables, such as ["theta"], or their periods, such as { x: 1 }',
      (value) => (Array.isArray(value) ? value.every((name) => typeof name === 'string') : isRecord(value)),
    ),
    argument: 'name[=period]',
    help: 'a variable that is an angle (default period: 2*pi); repeat, or join by commas',
    label: 'Angles',
  },
};

export const STEP_LIMIT: Option<number, never> = { ...COUNT, subject: 'The limit on steps', argument: 'count' };
