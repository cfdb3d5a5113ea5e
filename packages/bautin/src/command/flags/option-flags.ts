// From a table of options to flags, and from the flags' values to options.
import {
  flagOf,
  MODEL_OPTIONS,
  type Option,
  pickOptions,
  rowsWhere,
  type Table,
  type ValueKind,
} from '@bautin/options';
import { type Command, Option as Flag } from 'commander';
import {
  collectNumbers,
  collectRanges,
  collectStates,
  collectTypes,
  collectValues,
  type Entries,
  readNumber,
  readRange,
} from './flag-values.ts';

type Reader = (text: string, earlier: never) => unknown;

/** The other kinds take the text as it is, or none. */
const READERS: { readonly [Kind in ValueKind]?: Reader } = {
  number: readNumber,
  numbers: collectNumbers,
  choices: collectTypes,
  range: readRange,
  ranges: collectRanges,
  values: collectValues,
  states: collectStates,
};

function defaultText({ kind, default: value }: Option): string {
  if (kind === 'choice' && value !== undefined) return ` (default: ${value})`;
  if (typeof value !== 'number' || !Number.isFinite(value)) return '';
  const isLong = /0{4}/.test(`${value}`);
  return ` (default: ${isLong ? value.toExponential().replace('+', '') : value})`;
}

/** Adds a flag for each row that has `help`. A flag that is not given has no value: defaults are the library's. */
export function addFlags(command: Command, table: Table, readers: Readonly<Record<string, Reader>> = {}): Command {
  for (const [name, row] of Object.entries(table)) {
    if (!row.help) continue;
    const argument = row.kind === 'switch' ? '' : ` <${row.argument ?? row.kind}>`;
    const flag = new Flag(flagOf(name, row) + argument, row.help + defaultText(row));
    const read = readers[name] ?? READERS[row.kind];
    command.addOption(read ? flag.argParser<unknown>((text, earlier) => read(text, earlier as never)) : flag);
    if (flag.negate) command.setOptionValue(name, undefined);
  }
  return command;
}

/** The rows that are not about the model. The others are added by `addModel`, and applied by `loadModel`. */
export function withoutModel(table: Table): Table {
  return rowsWhere(table, (_, name) => !Object.hasOwn(MODEL_OPTIONS, name));
}

function asOption(kind: ValueKind, value: unknown): unknown {
  if (kind === 'states') return (value as Entries<number>[]).map((state) => Object.fromEntries(state));
  return kind === 'ranges' || kind === 'values' ? Object.fromEntries(value as Entries<unknown>) : value;
}

/** The options that the flags give, for the library to check. */
export function optionsOf(table: Table, flags: object): Record<string, unknown> {
  const given = Object.entries(pickOptions(withoutModel(table), flags));
  return Object.fromEntries(given.map(([name, value]) => [name, asOption(table[name].kind, value)]));
}
