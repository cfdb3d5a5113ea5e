// The operators, built-in functions and tables of formulas, in the MathML of SBML.
import type { ModelTable } from '@bautin/equations';
import { asNumber, asTruth, choice, number, ONE, operator, PI, type Term, ZERO } from './terms.ts';

export type Builder = (...args: readonly Term[]) => Term;

/** A sum is copied as it grows, so a longer one is nested. */
const MAX_OPERANDS = 1000;

const ofNumbers =
  (name: string): Builder =>
  (...args) =>
    operator(name, ...args.map(asNumber));
const ofTruths =
  (name: string): Builder =>
  (...args) =>
    operator(name, ...args.map(asTruth));
const isOpen = ({ kind, text, args }: Term, name: string): boolean =>
  kind === 'operator' && text === name && args.length < MAX_OPERANDS;

/** A run of one operator is one element, so that a long formula is not a deep one. */
const joining =
  (name: string): Builder =>
  (a, b) =>
    operator(name, ...(isOpen(a, name) ? a.args : [asNumber(a)]), asNumber(b));

export const minus: Builder = ofNumbers('minus');
export const plus: Builder = joining('plus');
const [times, divide, less] = [joining('times'), ofNumbers('divide'), ofNumbers('lt')];

const difference: Builder = (a, b) => (isOpen(a, 'plus') || isOpen(a, 'minus') ? plus(a, minus(b)) : minus(a, b));

const renamed = (names: Readonly<Record<string, string>>): [string, Builder][] =>
  Object.entries(names).map(([own, name]) => [own, ofNumbers(name)]);

export const INFIX: ReadonlyMap<string, Builder> = new Map([
  ...Object.entries({ '+': plus, '-': difference, '*': times, '&': ofTruths('and'), '|': ofTruths('or') }),
  ...renamed({ '/': 'divide', '^': 'power', '<': 'lt', '<=': 'leq', '>': 'gt', '>=': 'geq', '==': 'eq', '!=': 'neq' }),
]);

const CIRCULAR = 'sin cos tan sinh cosh tanh'.split(' ');

/** Those that use each argument once. */
export const INLINE: ReadonlyMap<string, Builder> = new Map<string, Builder>([
  ...[...CIRCULAR, ...'exp ln abs floor max min delay'.split(' ')].map((name) => [name, ofNumbers(name)] as const),
  ...CIRCULAR.map((name) => [`a${name}`, ofNumbers(`arc${name}`)] as const),
  // Without a qualifier, `log` has the base 10 and `root` the degree 2.
  ...renamed({ log: 'ln', log10: 'log', sqrt: 'root', flr: 'floor', ceil: 'ceiling', pow: 'power' }),
  ['not', ofTruths('not')],
  ['heav', (x) => operator('geq', asNumber(x), ZERO)],
  ['if', (condition, yes, no) => choice(asTruth(condition), asNumber(yes), asNumber(no))],
]);

const sign: Builder = (x) => choice(less(ZERO, x), ONE, choice(less(x, ZERO), number(-1), ZERO));

/** `rem` has the sign of the dividend. */
const modulo: Builder = (a, b) => {
  const rest = operator('rem', a, b);
  return choice(less(rest, ZERO), plus(rest, b), rest);
};

const angle: Builder = (y, x) => {
  const principal = operator('arctan', divide(y, x));
  const behind = plus(principal, choice(less(y, ZERO), minus(PI), PI));
  return choice(less(ZERO, x), principal, choice(less(x, ZERO), behind, times(sign(y), divide(PI, number(2)))));
};

/** Those that the file defines as functions, with the names of their arguments. */
export const DEFINED: ReadonlyMap<string, readonly [argumentNames: readonly string[], body: Builder]> = new Map([
  ['sign', [['x'], sign]],
  ['mod', [['a', 'b'], modulo]],
  ['atan2', [['y', 'x'], angle]],
]);

/** A table's value at x, with its pieces chosen by bisection. */
export function tableTerm({ from, to, values, interpolation }: ModelTable, x: Term): Term {
  const last = values.length - 1;
  const position = divide(minus(x, number(from)), number((to - from) / last));
  const polynomial = (i: number, ...coefficients: number[]): Term =>
    coefficients.map(number).reduceRight((rest, c) => plus(c, times(minus(position, number(i)), rest)));
  const line = (i: number): Term => polynomial(i, values[i], values[i + 1] - values[i]);
  const piece = (i: number): Term => {
    if (interpolation === 'step') return number(values[i]);
    if (interpolation !== 'cubic' || i === 0 || i === last - 1) return line(i);
    const rise = values[i + 1] - values[i];
    const square = (values[i - 1] - values[i] + rise) / 2;
    const cube = (values[i + 2] - values[i - 1] - 3 * rise) / 6;
    return polynomial(i, values[i], rise - square - cube, square, cube);
  };
  const between = (low: number, high: number): Term => {
    const middle = Math.floor((low + high) / 2);
    if (middle === low) return piece(low);
    return choice(less(position, number(middle)), between(low, middle), between(middle, high));
  };
  if (interpolation !== 'step') return between(0, last);
  // The first step also reaches one spacing below the table.
  const above = choice(less(position, number(last)), between(0, last), line(last - 1));
  return choice(less(number(-1), position), above, line(0));
}
