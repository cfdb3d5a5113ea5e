import { InputError } from './input-error.ts';

/** The name of time in formulas. */
export const TIME: string = 't';

/** Longer lists of names would bury the message. */
const MAX_LISTED = 12;
/** Bounds the quadratic cost of comparing two names. */
const MAX_COMPARED = 64;

/** Shorter words, such as "a" and "of", are in most descriptions. */
const LEAST_WORD = 3;
const MAX_SUGGESTED = 4;

/** What a model says of its names. */
export interface Vocabulary {
  readonly variables: object;
  readonly parameters: object;
  readonly aux?: Readonly<Record<string, string>>;
  readonly definitions?: Readonly<Record<string, string>>;
  readonly descriptions?: Readonly<Record<string, string | undefined>>;
}

function namesAlike(given: string, known: readonly string[]): string[] {
  const lowered = given.toLowerCase();
  return known.filter((name) => name.toLowerCase() === lowered);
}

/** The model's own spelling of a parameter or variable. Any other name is returned as it is. */
export function spellingIn({ parameters, variables }: Vocabulary, given: string): string {
  const alike = namesAlike(given, [...Object.keys(parameters), ...Object.keys(variables)]);
  return alike.length === 1 ? alike[0] : given;
}

/** What `given` is in the model, if that is not the same quantity as `alike`. An .ode file often has `aux Ica=ica`. */
function separateRole({ parameters, variables, aux }: Vocabulary, given: string, alike: string): string | undefined {
  const isCopy = (output: string, of: string): boolean => entryOf(aux, output)?.trim() === of;
  if (isCopy(given, alike) || isCopy(alike, given)) return undefined;
  if (Object.hasOwn(parameters, given)) return 'a parameter';
  if (Object.hasOwn(variables, given)) return 'a variable';
  return entryOf(aux, given) === undefined ? undefined : 'an output';
}

/**
 * The one of `known` that a user means by `given`: the same, or else the same but for case.
 * `what` is a noun such as "parameter", for the message. With a `model`, none of its names is taken for another
 * that differs in case, and its descriptions help to find the nearest.
 */
export function resolveName(given: string, known: readonly string[], what: string, model?: Vocabulary): string {
  if (known.includes(given)) return given;
  const alike = namesAlike(given, known);
  if (alike.length === 1) {
    const role = model && separateRole(model, given, alike[0]);
    if (role) {
      throw new InputError(`"${given}" is ${role}, and not the ${what} "${alike[0]}": their case tells them apart.`);
    }
    // SBML's parameter `k` of the reaction `r1`, whose rate is an output, is `r1_k`.
    const locals = Object.keys(model?.aux ?? {}).map((reaction) => `${reaction}_${given}`);
    alike.push(...locals.filter((name) => known.includes(name)).slice(0, MAX_SUGGESTED));
    if (alike.length === 1) return alike[0];
  }
  if (alike.length > 1) throw new InputError(`The ${what} "${given}" could be ${alike.map(quote).join(' or ')}.`);
  const formula = entryOf(model?.aux, given) === given ? entryOf(model?.definitions, given) : undefined;
  if (formula && what === 'parameter') {
    const shown = formula.length > MAX_COMPARED ? `${formula.slice(0, MAX_COMPARED)}...` : formula;
    throw new InputError(`"${given}" is no parameter: it is computed as ${shown}. Change what it is computed from.`);
  }
  throw new InputError(`Unknown ${what} "${given}". ${suggestName(given, known, model?.descriptions)}`);
}

/** In lower case, with one space before and after each word. */
function wordsOf(text: string): string {
  return ` ${text.toLowerCase()} `.replace(/[^\p{L}\p{N}]+/gu, ' ');
}

/** The first sentence or clause of a description, which for SBML is the `name`. */
function titleOf(description: string = ''): string {
  return description.slice(0, MAX_COMPARED).split(/[.:;,]\s|\n/)[0];
}

/**
 * The names that `given` points to by more than its letters, from the first of these that has any: it is their title;
 * it is what follows a prefix, as `k` in the local parameter `r1_k`; its words are in the name or the description;
 * it is a slip from their title. The last two yield to a name that is one slip away.
 */
function namesMeant(
  given: string,
  known: readonly string[],
  descriptions: Vocabulary['descriptions'],
  isSlip: boolean,
): string[] {
  const words = wordsOf(given);
  const title = (name: string): string => wordsOf(titleOf(entryOf(descriptions, name)));
  const tests = [
    (name: string): boolean => title(name) === words,
    (name: string): boolean => name.endsWith(`_${given}`),
    (name: string): boolean => name.toLowerCase().endsWith(`_${given.toLowerCase()}`),
  ];
  if (!isSlip && given.length >= LEAST_WORD) {
    const parts = words.trim().split(' ', MAX_LISTED);
    tests.push(
      (name) => {
        const text = wordsOf(`${name} ${entryOf(descriptions, name) ?? ''}`);
        return parts.every((part) => text.includes(` ${part} `));
      },
      (name) => editDistance(comparable(words), title(name)) <= given.length / 4,
    );
  }
  const test = words.trim() ? tests.find((each) => known.some(each)) : undefined;
  return test ? known.filter(test) : [];
}

/** A sentence that points from an unknown name to the nearest known one, or to the choices if none is near. */
export function suggestName(
  given: string,
  known: readonly string[],
  descriptions?: Vocabulary['descriptions'],
): string {
  if (known.length === 0) return 'There are none.';
  const distances = known.map((name) => editDistance(comparable(given), comparable(name)));
  const least = distances.reduce((a, b) => Math.min(a, b));
  const nearest = known[distances.indexOf(least)];
  const meant = namesMeant(given, known, descriptions, least <= 1);
  if (meant.length > 0) {
    const shown = meant.slice(0, MAX_SUGGESTED).map((name) => {
      const title = titleOf(entryOf(descriptions, name)).replace(/\p{Cc}/gu, ' ');
      return title && title !== name ? `${quote(name)} (${title})` : quote(name);
    });
    if (meant.length > MAX_SUGGESTED) shown.push(`one of ${meant.length - MAX_SUGGESTED} more`);
    return `Did you mean ${shown.join(' or ')}?`;
  }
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
