// The operators of SBML's MathML, as formulas.
import { atom, call, infix, negative, ONE, type Term, ZERO } from './terms.ts';

/** Functions that a model gains if it needs them. Written out in place, their arguments would be repeated. */
export const SUPPLIED = {
  // Whole arguments give whole numbers.
  factorial: ['n', 'if(n == floor(n), floor(exp(lgamma(n + 1)) + 0.5), exp(lgamma(n + 1)))'],
  // MathML has a = quotient * b + rem, where rem has the sign of a.
  quotient: ['a, b', 'sign(a/b)*floor(abs(a/b))'],
  rem: ['a, b', 'sign(a)*mod(abs(a), abs(b))'],
} as const;

export interface Context {
  /** The operator's <degree> or <logbase>. */
  readonly qualifier: Term | undefined;
  /** Gives the model one of `SUPPLIED`, and returns its name there. */
  supply(name: keyof typeof SUPPLIED): string;
}

export interface Operator {
  readonly least: number;
  readonly most: number;
  readonly qualifier?: string;
  build(args: readonly Term[], context: Context): Term;
}

function fixed(count: number, build: Operator['build']): Operator {
  return { least: count, most: count, build };
}

function anyNumber(build: Operator['build'], least: number = 0): Operator {
  return { least, most: Infinity, build };
}

function joined(args: readonly Term[], symbol: string, empty: Term): Term {
  return args.length === 0 ? empty : args.reduce((left, right) => infix(left, symbol, right));
}

const truthOf = (term: Term): Term => infix(term, '!=', ZERO);
const inverseOf = (term: Term): Term => infix(ONE, '/', term);

function logical(symbol: string, empty: Term): Operator {
  return anyNumber((args) => (args.length === 1 ? truthOf(args[0]) : joined(args, symbol, empty)));
}

/** It holds between each argument and the next. */
function relation(symbol: string): Operator {
  return anyNumber((args) => {
    const pairs = args.slice(1).map((right, i) => infix(args[i], symbol, right));
    return joined(pairs, '&', ONE);
  });
}

function trigonometric(name: string, reciprocal: string): [string, Operator][] {
  return [
    [name, fixed(1, ([x]) => call(name, x))],
    [reciprocal, fixed(1, ([x]) => inverseOf(call(name, x)))],
    [`arc${name}`, fixed(1, ([x]) => call(`a${name}`, x))],
    [`arc${reciprocal}`, fixed(1, ([x]) => call(`a${name}`, inverseOf(x)))],
  ];
}

function supplied(name: keyof typeof SUPPLIED, count: number): [string, Operator] {
  return [name, fixed(count, (args, { supply }) => call(supply(name), ...args))];
}

function root([x]: readonly Term[], { qualifier = atom('2') }: Context): Term {
  return qualifier.text === '2' ? call('sqrt', x) : infix(x, '^', inverseOf(qualifier));
}

function logarithm([x]: readonly Term[], { qualifier = atom('10') }: Context): Term {
  return qualifier.text === '10' ? call('log10', x) : infix(call('ln', x), '/', call('ln', qualifier));
}

export const OPERATORS: ReadonlyMap<string, Operator> = new Map<string, Operator>([
  ['plus', anyNumber((args) => joined(args, '+', ZERO))],
  ['times', anyNumber((args) => joined(args, '*', ONE))],
  ['minus', { least: 1, most: 2, build: ([a, b]) => (b ? infix(a, '-', b) : negative(a)) }],
  ['divide', fixed(2, ([a, b]) => infix(a, '/', b))],
  ['power', fixed(2, ([a, b]) => infix(a, '^', b))],
  ['root', { ...fixed(1, root), qualifier: 'degree' }],
  ['log', { ...fixed(1, logarithm), qualifier: 'logbase' }],
  ...['abs', 'exp', 'ln', 'floor', 'not'].map((name): [string, Operator] => [name, fixed(1, ([x]) => call(name, x))]),
  ['ceiling', fixed(1, ([x]) => call('ceil', x))],
  ['max', anyNumber((args) => args.reduce((a, b) => call('max', a, b)), 1)],
  ['min', anyNumber((args) => args.reduce((a, b) => call('min', a, b)), 1)],
  supplied('factorial', 1),
  supplied('quotient', 2),
  supplied('rem', 2),
  ['and', logical('&', ONE)],
  ['or', logical('|', ZERO)],
  ['xor', anyNumber((args) => joined(args.map(truthOf), '!=', ZERO))],
  ['implies', fixed(2, ([a, b]) => infix(call('not', a), '|', b))],
  ['eq', relation('==')],
  ['neq', fixed(2, ([a, b]) => infix(a, '!=', b))],
  ['gt', relation('>')],
  ['lt', relation('<')],
  ['geq', relation('>=')],
  ['leq', relation('<=')],
  ...trigonometric('sin', 'csc'),
  ...trigonometric('cos', 'sec'),
  ...trigonometric('tan', 'cot'),
  ...trigonometric('sinh', 'csch'),
  ...trigonometric('cosh', 'sech'),
  ...trigonometric('tanh', 'coth'),
]);

/** What these formulas call, and so what no function of the model may be named. */
export const BUILT_IN: ReadonlySet<string> = new Set([
  ...['if', 'not', 'delay', 'abs', 'sign', 'floor', 'ceil', 'mod', 'max', 'min'],
  ...['sqrt', 'exp', 'ln', 'log10', 'lgamma'],
  ...['sin', 'cos', 'tan'].flatMap((name) => [name, `a${name}`, `${name}h`, `a${name}h`]),
]);
