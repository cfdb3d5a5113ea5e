// The text of formulas, with no more brackets than they need.
import { ORDINARY_GRAMMAR, type Rank } from '@bautin/equations';

export interface Term {
  readonly text: string;
  /** Of its outermost operator. */
  readonly rank: number;
}

export function atom(text: string): Term {
  return { text, rank: Infinity };
}

function bracketed({ text, rank }: Term, least: number): string {
  return rank >= least ? text : `(${text})`;
}

export function infix(left: Term, symbol: string, right: Term): Term {
  const { rank, groups } = ORDINARY_GRAMMAR.infix.get(symbol) as Rank;
  const joint = '*/^'.includes(symbol) ? symbol : ` ${symbol} `;
  return { text: bracketed(left, groups === 'left' ? rank : rank + 1) + joint + bracketed(right, rank + 1), rank };
}

export function negative(term: Term): Term {
  const rank = ORDINARY_GRAMMAR.prefix.get('-') as number;
  return { text: `-${bracketed(term, rank + 1)}`, rank };
}

export function call(name: string, ...args: readonly Term[]): Term {
  return callOf(name, args);
}

export function callOf(name: string, args: readonly Term[]): Term {
  return atom(`${name}(${args.reduce((list, { text }) => (list ? `${list}, ${text}` : text), '')})`);
}

export const ZERO: Term = atom('0');
export const ONE: Term = atom('1');

/** Formulas have no word for infinity or NaN, so these are quotients. */
export function literal(value: number): Term {
  if (value < 0) return negative(literal(-value));
  if (Number.isFinite(value)) return atom(String(value));
  return infix(Number.isNaN(value) ? ZERO : ONE, '/', ZERO);
}

export function product(left: Term, right: Term): Term {
  return left.text === ONE.text ? right : right.text === ONE.text ? left : infix(left, '*', right);
}
