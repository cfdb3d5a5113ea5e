// Options are checked and completed once, here.
import { InputError, resolveName } from '@bautin/equations';
import * as v from 'valibot';
import { type Completed, type Option, rowsFor, type Table } from './table.ts';
import { isRecord } from './values.ts';

/** The longest list that a message spells out. */
const MOST_SHOWN = 4;

function describe(value: unknown): string {
  if (typeof value === 'string') return `the text "${value}"`;
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (!Array.isArray(value)) return isRecord(value) ? 'an object' : `an object of type ${typeName(value)}`;
  const isShort = value.length <= MOST_SHOWN && value.every((entry) => typeof entry === 'number');
  return isShort ? `[${value.join(', ')}]` : 'a list';
}

function typeName(value: object): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

export function checkOption<T>(name: string, { schema, wanted, subject }: Option<T>, given: unknown): T {
  const parsed = v.safeParse(schema as v.GenericSchema<unknown, T>, given, { abortEarly: true });
  if (parsed.success) return parsed.output;
  const [{ input, path }] = parsed.issues;
  const isEntry = path && describe(given) === 'a list';
  const fault = isEntry ? `but it holds ${describe(input)}` : `not ${describe(given)}`;
  throw new InputError(`${(typeof given === 'number' && subject) || `"${name}"`} must be ${wanted}, ${fault}.`);
}

function checkNames(given: object, known: readonly string[]): void {
  for (const written of Object.keys(given)) {
    const name = resolveName(written, known, 'option');
    if (name !== written) throw new InputError(`Unknown option "${written}". Did you mean "${name}"?`);
  }
}

/**
 * Throws an `InputError` for an option that the task does not take, or a value that its row does not allow. One that is
 * absent or `undefined` takes its value from `fallbacks`, or else its default. So do those of the table's other tasks.
 */
export function checkOptions<Rows extends Table>(
  table: Rows,
  given: unknown,
  { task, fallbacks = {} }: { task?: string; fallbacks?: Readonly<Record<string, unknown>> } = {},
): Completed<Rows> {
  if (!isRecord(given))
    throw new InputError(`The options must be an object of names and values, not ${describe(given)}.`);
  const taken: Table = task === undefined ? table : rowsFor<string>(table, task);
  checkNames(given, Object.keys(taken));
  const completed: Record<string, unknown> = {};
  for (const [name, row] of Object.entries(table)) {
    const value = given[name] === undefined ? fallbacks[name] : given[name];
    completed[name] = value === undefined || !taken[name] ? row.default : checkOption(name, taken[name], value);
  }
  return completed as Completed<Rows>;
}
