// What the schemas of the kinds of result share.
import * as v from 'valibot';

export const number: v.GenericSchema<number> = v.pipe(v.number(), v.finite());
export const count: v.GenericSchema = v.pipe(v.number(), v.integer(), v.minValue(0));
/** JSON writes null for a number that is not finite, such as the logarithm of a multiplier of 0. */
export const loose: v.GenericSchema = v.nullable(v.number());
export const stable: v.GenericSchema = v.nullable(v.boolean());
export const eigenvalues: v.GenericSchema = v.array(each(['re', 'im'], loose));
export const exponent: v.GenericSchema = v.optional(each(['value', 'error'], number));
export const range: v.GenericSchema = v.pipe(
  v.strictTuple([number, number]),
  v.check(([low, high]) => low < high, 'Expected a range from low to high'),
);

export function each(names: readonly string[], schema: v.GenericSchema): v.GenericSchema {
  return v.object(Object.fromEntries(names.map((name) => [name, schema])));
}

export function faultIn(data: unknown, schema: v.GenericSchema): string | undefined {
  const issue = v.safeParse(schema, data, { abortEarly: true }).issues?.[0];
  if (!issue) return undefined;
  return `${v.getDotPath(issue)} ${issue.input === undefined ? 'is missing' : `is wrong (${issue.message})`}`;
}

export const winding: v.GenericSchema = v.optional(v.record(v.string(), v.pipe(v.number(), v.integer())));
