// The values of options as they are typed: in a field, and after a flag.
import { InputError } from '@bautin/equations';
import type { Option, ValueKind } from '@bautin/options';
import { readEntry } from '../keeping/entries.ts';

function numberIn(text: string): number {
  const value = readEntry(text);
  if (typeof value === 'string') throw new InputError(value);
  return value;
}

function rangeIn(text: string): number[] {
  const ends = text.split(':');
  if (ends.length !== 2) throw new InputError('Write a range as low:high, like 0:0.6.');
  return ends.map(numberIn);
}

function partsOf(text: string): string[] {
  return text.split(',').map((part) => part.trim());
}

/** `bare` is the value of a name that has none. */
function entriesIn(text: string, { argument }: Option, read: (text: string) => unknown, bare?: number): object {
  const entries = partsOf(text).map((part) => {
    const [name, value, ...rest] = part.split('=');
    if (!name || rest.length > 0 || (value ?? bare) === undefined) throw new InputError(`Write it as ${argument}.`);
    return [name.trim(), value === undefined ? bare : read(value)];
  });
  return Object.fromEntries(entries);
}

type Reader = (text: string, row: Option) => unknown;

/** The other kinds take the text as it is. */
const READERS: { readonly [Kind in ValueKind]?: Reader } = {
  numbers: (text) => partsOf(text).map(numberIn),
  choices: (text) => (text === 'none' ? [] : partsOf(text.toUpperCase())),
  range: rangeIn,
  ranges: (text, row) => entriesIn(text, row, rangeIn),
  values: (text, row) => entriesIn(text, row, numberIn),
};

const OWN_READERS: Readonly<Record<string, Reader>> = {
  angle: (text, row) => entriesIn(text, row, numberIn, 2 * Math.PI),
};

/** Nothing for an empty text. Throws an `InputError` for one of the wrong form. */
export function valueFrom(name: string, row: Option, typed: string): unknown {
  const text = typed.trim();
  const read = OWN_READERS[name] ?? READERS[row.kind];
  return text === '' ? undefined : read ? read(text, row) : text;
}

/** One text, or one for each entry of a record. */
export function textsOf(value: unknown, row?: Option): string[] {
  const separator = row?.kind === 'numbers' || row?.kind === 'choices' ? ',' : ':';
  const written = (each: unknown): string => (Array.isArray(each) ? each.join(separator) : String(each));
  if (typeof value !== 'object' || Array.isArray(value))
    return [written(value) || (row?.kind === 'choices' ? 'none' : '')];
  return Object.entries(value as object).map(([key, each]) => `${key}=${written(each)}`);
}

/** For a field, in which a usual angle is its name alone. */
export function fieldText(value: unknown, row: Option): string {
  return value === undefined
    ? ''
    : textsOf(value, row)
        .join(', ')
        .replaceAll(`=${2 * Math.PI}`, '');
}
