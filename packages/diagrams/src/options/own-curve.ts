// The argument of `followCurve`.
import { callback, isRecord, recordOf, type TableOf, valueWhere } from '@bautin/options';
import type { Range } from '@bautin/results';
import type { Heading } from './options.ts';
import { OPTIONS } from './table.ts';

type Values<U extends string> = Readonly<Record<U, number>>;

export interface OwnCurve<U extends string = string> extends Heading {
  /** A point near the curve. Direction 1 is that in which the last unknown grows. */
  start: Values<U>;
  /** One value fewer than there are unknowns; all are 0 on the curve. */
  equations: (u: Values<U>) => readonly number[];
  /** The curve ends where an unknown leaves its range. */
  bounds?: Readonly<Partial<Record<NoInfer<U>, Range>>>;
  /** Functions whose changes of sign are located, and given by name in `special`. */
  events?: Readonly<Record<string, (u: Values<NoInfer<U>>, tangent: Values<NoInfer<U>>) => number>>;
  maxSteps?: number;
}

export const OWN_CURVE_OPTIONS = {
  start: recordOf<number>('values', 'an object of values, such as { x: 1, y: 0 }'),
  equations: callback<OwnCurve['equations']>(),
  bounds: OPTIONS.bounds,
  events: valueWhere<NonNullable<OwnCurve['events']>>(
    'other',
    'an object of functions',
    (events) => isRecord(events) && Object.values(events).every((test) => typeof test === 'function'),
  ),
  direction: OPTIONS.direction,
  maxSteps: OPTIONS.maxSteps,
} satisfies TableOf<OwnCurve, 'steps'>;
