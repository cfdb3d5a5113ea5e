// The schemas of values. They check the form; what depends on the model is checked where the model is known.
import { resolveName } from '@bautin/equations';
import type { Range } from '@bautin/results';
import * as v from 'valibot';
import type { Value, ValueKind } from './table.ts';

/** An object that holds its data in properties, unlike a list, a `Map`, a `Date` or a promise. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return ['[object Object]', '[object Module]'].includes(Object.prototype.toString.call(value));
}

export function valueWhere<T>(kind: ValueKind, wanted: string, isAllowed: (value: unknown) => boolean): Value<T> {
  return { kind, wanted, schema: v.custom<T>(isAllowed) };
}

/** The same values, passed through `convert`, which may throw an `InputError` of its own. */
export function valueWith<T, U>(value: Value<T>, convert: (given: T) => U): Value<U> {
  return { ...value, schema: v.pipe(value.schema as v.GenericSchema<unknown, T>, v.transform(convert)) };
}

export function numberWhere<T extends number = number>(
  wanted: string,
  isAllowed: (value: number) => boolean,
): Value<NoInfer<T>> {
  return { kind: 'number', wanted, schema: v.pipe(v.number(), v.check(isAllowed)) } as Value<number> as Value<T>;
}

export function between(low: number, high: number): Value<number> {
  return numberWhere(`between ${low} and ${high}`, (value) => value >= low && value <= high);
}

/** Valibot's `record` would drop the entry of a variable named `constructor`, so records are passed on as they are. */
export function recordOf<T>(kind: ValueKind, wanted: string): Value<Readonly<Record<string, T>>> {
  return valueWhere(kind, wanted, isRecord);
}

export function callback<Callback>(): Value<Callback> {
  return valueWhere('other', 'a function', (value) => typeof value === 'function');
}

export function text(wanted: string): Value<string> {
  return { kind: 'text', wanted, schema: v.pipe(v.string(), v.nonEmpty()) };
}

/** One of `known`, in any case. It comes back in their spelling. */
export function choice<const T extends string>(known: readonly T[], what: string): Value<T> {
  const resolve = (name: string): T => resolveName(name, known, what) as T;
  const wanted = `one of ${known.map((name) => `"${name}"`).join(', ')}`;
  return { kind: 'choice', wanted, known, schema: v.pipe(v.string(), v.transform(resolve)) };
}

/** A list from `known`, in any case. It comes back in their spelling, without repeats. */
export function choices<T extends string>(known: readonly T[], what: string): Value<readonly T[]> {
  const resolve = (names: string[]): T[] => [...new Set(names.map((name) => resolveName(name, known, what) as T))];
  return {
    kind: 'choices',
    wanted: `a list, such as ["${known[0]}"]`,
    schema: v.pipe(v.array(v.string()), v.transform(resolve)),
  };
}

const FINITE = v.pipe(v.number(), v.finite());

export const SWITCH: Value<boolean> & { readonly default: boolean } = {
  kind: 'switch',
  wanted: 'true or false',
  schema: v.boolean(),
  default: false,
};

export const COUNT: Value<number> = numberWhere(
  'a whole number above 0',
  (value) => Number.isInteger(value) && value > 0,
);

export const NUMBERS: Value<readonly number[]> = {
  kind: 'numbers',
  wanted: 'a list of finite numbers',
  schema: v.array(FINITE),
};

export const RANGE: Value<Range> = {
  kind: 'range',
  wanted: 'two finite numbers',
  schema: v.strictTuple([FINITE, FINITE]),
};

export const STATES: Value<readonly Readonly<Record<string, number>>[]> = {
  kind: 'states',
  wanted: 'a list of starts, such as [{ x: 1, y: 0 }]',
  schema: v.array(v.custom<Record<string, number>>(isRecord)),
};
