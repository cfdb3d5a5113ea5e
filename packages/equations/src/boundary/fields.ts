// The checks of the model's field `boundary`, short of reading its formulas.

import { describe, finite, interval, isRecord, refuseOthers, text, texts } from '../field-checks.ts';
import { FieldError } from '../input-error.ts';

/** A frozen copy. */
export function boundaryField(value: unknown, field: string): object {
  if (!isRecord(value)) throw new FieldError(field, `Expected an object with "conditions", not ${describe(value)}.`);
  const checks = { conditions: texts, interval, integrals: texts, free: texts, guess, fault: text };
  refuseOthers(value, Object.keys(checks), `${field}.`);
  if (value.conditions === undefined) throw new FieldError(`${field}.conditions`, 'It is missing.');
  const given = Object.entries(checks).filter(([key]) => value[key] !== undefined);
  return Object.freeze(Object.fromEntries(given.map(([key, check]) => [key, check(value[key], `${field}.${key}`)])));
}

function samples(value: unknown, field: string): readonly number[] {
  if (!(Array.isArray(value) || value instanceof Float64Array) || value.length < 2)
    throw new FieldError(field, `Expected a formula in t, or a list of at least two numbers, not ${describe(value)}.`);
  return Object.freeze(Array.from(value, (item, i) => finite(item, `${field}.${i}`)));
}

function guess(value: unknown, field: string): object {
  if (!isRecord(value)) throw new FieldError(field, `Expected an object, not ${describe(value)}.`);
  const times = value.t === undefined ? undefined : samples(value.t, `${field}.t`);
  if (times?.some((time, i) => i > 0 && time <= times[i - 1]))
    throw new FieldError(`${field}.t`, 'The times must rise.');
  const copies = Object.entries(value).map(([name, item]) => {
    if (typeof item === 'string') return [name, item];
    const copy = samples(item, `${field}.${name}`);
    if (times && copy.length !== times.length)
      throw new FieldError(`${field}.${name}`, `It has ${copy.length} samples, and "t" has ${times.length}.`);
    return [name, copy];
  });
  return Object.freeze(Object.fromEntries(copies));
}
