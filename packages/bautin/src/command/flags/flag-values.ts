// Readers of flags' values. They check the form; the library checks the meaning.
import type { Range } from '@bautin/diagrams';
import { InvalidArgumentError } from 'commander';

export type Entries<T> = readonly (readonly [name: string, value: T])[];

export function readNumber(text: string): number {
  // Values are often pasted from a paper, with its typographic minus.
  const plain = text.trim().replaceAll('−', '-');
  const value = /^[-+]?[\d.]+(e[-+]?\d+)?$/i.test(plain) ? Number(plain) : Number.NaN;
  if (!Number.isFinite(value)) throw new InvalidArgumentError(`'${text}' is not a finite number.`);
  return value;
}

export function readId(text: string): number {
  if (!/^\d+$/.test(text.trim())) throw new InvalidArgumentError("Write the point's number in the table, like 3.");
  return Number(text);
}

export function readRange(text: string): Range {
  const ends = text.split(':');
  if (ends.length !== 2 || ends.includes('')) throw new InvalidArgumentError('Write a range as low:high, like 0:0.6.');
  return [readNumber(ends[0]), readNumber(ends[1])];
}

function named<T>(read: (text: string) => T, example: string): (text: string) => readonly [string, T] {
  return (text) => {
    const [name, value, ...rest] = text.split('=').map((part) => part.trim());
    if (!name || !value || rest.length) throw new InvalidArgumentError(`Write it as ${example}.`);
    return [name, read(value)];
  };
}

/** A reader for a flag that takes several values, repeated or joined by commas. */
function several<T>(read: (text: string) => T): (text: string, earlier?: readonly T[]) => readonly T[] {
  return (text, earlier = []) => [...earlier, ...text.split(',').map(read)];
}

type Collector<T> = (text: string, earlier?: T) => T;

export const collectNumbers: Collector<readonly number[]> = several(readNumber);
export const collectValues: Collector<Entries<number>> = several(named(readNumber, 'name=value, like a=1.5'));
export const collectRanges: Collector<Entries<Range>> = several(named(readRange, 'name=low:high, like mu=0:0.6'));

const readPeriod = named(readNumber, 'name or name=period, like theta or x=1');

export const collectAngles: Collector<Entries<number>> = several((text) =>
  text.includes('=') ? readPeriod(text) : [text.trim(), 2 * Math.PI],
);

/** Each use of the flag gives one state. */
export function collectStates(text: string, earlier: readonly Entries<number>[] = []): readonly Entries<number>[] {
  return [...earlier, collectValues(text)];
}

/** One name stays a string, which is what every kind of picture takes. */
export function collectNames(text: string, earlier: string | readonly string[] = []): string | readonly string[] {
  const names = [earlier, text.split(',').map((name) => name.trim())].flat();
  if (names.includes('')) throw new InvalidArgumentError('Write names joined by commas, like c,h.');
  return names.length === 1 ? names[0] : names;
}

export function collectTypes(text: string, earlier: readonly string[] = []): readonly string[] {
  return text === 'none' ? earlier : several((type) => type.trim().toUpperCase())(text, earlier);
}

type Choice = readonly (string | number)[];

/** Names, and numbers from the table. */
export function collectChoice(text: string, earlier: Choice = []): Choice {
  const entries = text === 'none' ? [] : text.split(',').map((entry) => entry.trim());
  if (entries.includes('')) throw new InvalidArgumentError('Write names or numbers joined by commas, or none.');
  return [...earlier, ...entries.map((entry) => (/^\d+$/.test(entry) ? Number(entry) : entry))];
}

type Colours = readonly string[] | Readonly<Record<string, string>>;

/** Colours in order, or each after a name. The name is all before the last `=`, since a label may hold one. */
export function collectColours(text: string, earlier?: Colours): Colours {
  const entries = text.split(/,(?![^(]*\))/).map((entry) => entry.trim());
  const pairs = entries
    .map((entry) => /^(.+?) *= *([^=]+)$/.exec(entry)?.slice(1))
    .filter((pair) => pair !== undefined);
  const isList = Array.isArray(earlier);
  if (pairs.length === entries.length && !isList) return { ...earlier, ...Object.fromEntries(pairs) };
  if (pairs.length === 0 && (isList || !earlier)) return [...(isList ? earlier : []), ...entries];
  throw new InvalidArgumentError('Give every colour a name, like cycle=red,HB=black, or give none, like black,red.');
}

/** Paths and names may hold commas, so these are only repeated. */
export function collectPaths(path: string, earlier: readonly string[] = []): readonly string[] {
  return [...earlier, path];
}

/** A list, or evenly spaced values with both ends. */
export type SweptValues = readonly number[] | { from: number; to: number; count: number };

function readSwept(text: string): SweptValues {
  if (!text.includes(':')) return collectNumbers(text);
  const [from, to, count, ...rest] = text.split(':').map(readNumber);
  if (rest.length || !Number.isInteger(count) || count < 2) {
    throw new InvalidArgumentError('Write evenly spaced values as first:last:count, like 1:100:50, with 2 or more.');
  }
  return { from, to, count };
}

export function collectSwept(text: string, earlier: Entries<SweptValues> = []): Entries<SweptValues> {
  return [...earlier, named(readSwept, 'name=values, like a=1,2,10 or a=1:100:50, one name to a flag')(text)];
}

export function readShard(text: string): readonly [k: number, n: number] {
  const parts = text.match(/^(\d+)\/(\d+)$/);
  if (!parts) throw new InvalidArgumentError('Write it as k/n, like 2/8.');
  return [Number(parts[1]), Number(parts[2])];
}
