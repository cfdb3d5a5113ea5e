import { InputError } from './input-error.ts';

/** The name of time in formulas. */
export const TIME: string = 't';

/** Longer lists of names would bury the message. */
const MAX_LISTED = 12;
/** Bounds the quadratic cost of comparing two names. */
const MAX_COMPARED = 64;

/**
 * The one of `known` that a user means by `given`: the same, or else the same but for case.
 * `what` is a noun such as "parameter", for the message.
 */
export function resolveName(given: string, known: readonly string[], what: string): string {
  if (known.includes(given)) return given;
  const alike = known.filter((name) => name.toLowerCase() === given.toLowerCase());
  if (alike.length === 1) return alike[0];
  if (alike.length > 1) throw new InputError(`The ${what} "${given}" could be ${alike.map(quote).join(' or ')}.`);
  throw new InputError(`Unknown ${what} "${given}". ${suggestName(given, known)}`);
}

/** A sentence that points from an unknown name to the nearest known one, or to the choices if none is near. */
export function suggestName(given: string, known: readonly string[]): string {
  if (known.length === 0) return 'There are none.';
  const distances = known.map((name) => editDistance(comparable(given), comparable(name)));
  const least = distances.reduce((a, b) => Math.min(a, b));
  const nearest = known[distances.indexOf(least)];
  const guess = `Did you mean ${quote(nearest)}?`;
  if (least <= given.length / 2) return guess;
  const choices = `The choices are ${known.slice(0, MAX_LISTED).join(', ')}${known.length > MAX_LISTED ? ', ...' : '.'}`;
  return least <= (2 * Math.max(given.length, nearest.length)) / 3 ? `${guess} ${choices}` : choices;
}

function quote(name: string): string {
  return `"${name}"`;
}

function comparable(name: string): string {
  return name.slice(0, MAX_COMPARED).toLowerCase();
}

/** Insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length];
}

/** The entry under a user's name. One such as `constructor` must not find what every object inherits. */
export function entryOf<T>(record: Readonly<Record<string, T>> | undefined, name: string): T | undefined {
  return record && Object.hasOwn(record, name) ? record[name] : undefined;
}
