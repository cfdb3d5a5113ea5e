import { InputError } from '../input-error.ts';

export interface Token {
  readonly kind: 'number' | 'name' | 'symbol';
  /** For a symbol, its standard spelling. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** The most numbers, names and operations in a model, and the most symbols in one formula. */
export const MAX_TERMS: number = 500_000;

/** A letter that stands for the prime of `x'` while a formula is parsed, since a name cannot hold a prime. */
export const PRIME: string = '\u02b9';

const BLANKS = /\s*/y;
const NUMBER = /(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?/iy;
const WORD = /[\p{L}\p{N}_]+/uy;
const SYMBOL = /\)\s*(then|else)\s*\(|\*\*|&&|\|\||[<>=!]=|[-+*/^<>&|(),]/iy;
const SYNONYMS = new Map([
  ['**', '^'],
  ['&&', '&'],
  ['||', '|'],
]);
/** Characters shown on each side of a fault. */
const CONTEXT = 30;

/** Whether a formula can refer to `text`. A name may start with a digit, as `2b` does, if it is not a number. */
export function isName(text: string): boolean {
  return matchAt(WORD, text, 0)?.[0] === text && !/^\d+(e\d*)?$/i.test(text);
}

export function syntaxError(text: string, at: number, problem: string): InputError {
  const from = Math.max(0, at - CONTEXT);
  const excerpt = `${from > 0 ? '...' : ''}${text.slice(from, at + CONTEXT)}${at + CONTEXT < text.length ? '...' : ''}`;
  return new InputError(`${problem}, at character ${at + 1} of "${excerpt}".`);
}

/** The joints of `if(c)then(a)else(b)` come out as the single symbols `)then(` and `)else(`. */
export function tokenise(text: string): Token[] {
  const tokens: Token[] = [];
  for (let at = skipBlanks(text, 0); at < text.length; at = skipBlanks(text, tokens[tokens.length - 1].end)) {
    if (tokens.length === MAX_TERMS) throw syntaxError(text, at, `The formula has more than ${MAX_TERMS} symbols`);
    tokens.push(tokenAt(text, at));
  }
  return tokens;
}

function tokenAt(text: string, start: number): Token {
  const number = matchAt(NUMBER, text, start)?.[0] ?? '';
  const word = matchAt(WORD, text, start)?.[0] ?? '';
  if (word.length > number.length) return { kind: 'name', text: word, start, end: start + word.length };
  if (number) return { kind: 'number', text: number, start, end: start + number.length };
  const symbol = matchAt(SYMBOL, text, start);
  if (!symbol) throw syntaxError(text, start, `Unexpected "${String.fromCodePoint(text.codePointAt(start) ?? 0)}"`);
  const spelling = symbol[1] ? `)${symbol[1].toLowerCase()}(` : (SYNONYMS.get(symbol[0]) ?? symbol[0]);
  return { kind: 'symbol', text: spelling, start, end: start + symbol[0].length };
}

function skipBlanks(text: string, at: number): number {
  return at + (matchAt(BLANKS, text, at)?.[0].length ?? 0);
}

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}
