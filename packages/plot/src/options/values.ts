// The values that only a picture's options take.
import { InputError, resolveName } from '@bautin/equations';
import { isRecord, type Value, valueWhere, valueWith } from '@bautin/options';
import { KINDS, SPECIAL_TYPES } from '@bautin/results';
import { color } from 'd3-color';
import type { Colours } from '../recolour.ts';
import type { PointChoice } from './options.ts';

/** Among the kinds of branch, what integration found. */
export const ENVELOPE = 'envelope';

const isText = (value: unknown): value is string => typeof value === 'string';

export const TEXT: Value<string> = valueWhere('text', 'a string', isText);

export const NAMES: Value<string | readonly string[]> = valueWhere(
  'other',
  'a name, or a list of names',
  (value) => isText(value) || (Array.isArray(value) && value.length > 0 && value.every(isText)),
);

/** `known` is asked each time, since a program may add rows to the tables of kinds and types. */
function namesAndNumbers(known: () => string[], what: string, example: string): Value<readonly (string | number)[]> {
  const list = valueWhere<readonly (string | number)[]>(
    'other',
    `a list of names and of numbers from the table, such as ${example}`,
    (value) => Array.isArray(value) && value.every((entry) => isText(entry) || Number.isInteger(entry)),
  );
  return valueWith(list, (entries) =>
    entries.map((entry) => (isText(entry) ? resolveName(entry, known(), what) : entry)),
  );
}

export const POINTS = namesAndNumbers(
  () => Object.keys(SPECIAL_TYPES),
  'type of special point',
  '["HB", 3]',
) as Value<PointChoice>;

export const BRANCHES: Value<readonly (string | number)[]> = namesAndNumbers(
  () => [...Object.keys(KINDS), ENVELOPE],
  'kind of branch',
  '["cycle", 1]',
);

function inHex(given: string): string {
  const parsed = color(given);
  if (parsed?.opacity === 1) return parsed.formatHex();
  throw new InputError(
    `"${given}" is not a solid colour. Give a name from CSS, such as red, or a code, such as #0072b2.`,
  );
}

export const COLOURS: Value<Colours> = valueWith(
  valueWhere<Colours>(
    'other',
    'an object of colours, such as { cycle: "red" }, or a list of them',
    (value) => (Array.isArray(value) || isRecord(value)) && Object.values(value).every(isText),
  ),
  (given) =>
    Array.isArray(given)
      ? given.map(inHex)
      : Object.fromEntries(Object.entries(given).map(([name, colour]) => [name, inHex(colour)])),
);
