// Content MathML as trees, which share their parts until they are written.
import { InputError } from '@bautin/equations';
import { element } from './markup.ts';

export interface Term {
  /** A `symbol` is an empty element, such as `pi`. An `operator` is MathML's or `delay`; a `call` is of a function of the file. */
  readonly kind: 'number' | 'id' | 'symbol' | 'operator' | 'call';
  readonly text: string;
  /** Those of `piecewise` are a value, its condition, and the value otherwise. */
  readonly args: readonly Term[];
  readonly depth: number;
  /** The count of nodes when it is written. */
  readonly size: number;
}

/** libxml2, on which many readers of SBML rest, refuses elements nested over 256 deep. A `piecewise` takes two levels. */
const MAX_DEPTH = 120;
/** Writing out can double a formula at each step. This many nodes take some megabytes. */
const MAX_SIZE = 200_000;
/** A term shorter than this stays on one line. */
const WIDTH = 100;
const SYMBOLS = 'http://www.sbml.org/sbml/symbols';
const TRUTHS: ReadonlySet<string> = new Set('lt leq gt geq eq neq and or not'.split(' '));

function term(kind: Term['kind'], text: string, args: readonly Term[] = []): Term {
  const depth = 1 + args.reduce((most, arg) => Math.max(most, arg.depth), 0);
  return { kind, text, args, depth, size: args.reduce((sum, arg) => sum + arg.size, 1) };
}

export const number = (value: number): Term =>
  value === Number.POSITIVE_INFINITY ? term('symbol', 'infinity') : term('number', String(value));
export const id = (name: string): Term => term('id', name);
export const operator = (name: string, ...args: readonly Term[]): Term => term('operator', name, args);
export const call = (name: string, args: readonly Term[]): Term => term('call', name, args);
export const choice = (condition: Term, yes: Term, no: Term): Term => operator('piecewise', yes, condition, no);

export const [ZERO, ONE]: readonly Term[] = [number(0), number(1)];
export const PI: Term = term('symbol', 'pi');
/** No id of a file is spelt so. */
export const TIME: Term = id('<time>');

const isTruth = ({ kind, text }: Term): boolean => kind === 'operator' && TRUTHS.has(text);
export const isDelay = ({ kind, text }: Term): boolean => kind === 'operator' && text === 'delay';

/** Level 3 Version 2 mixes numbers and truth values freely, but programs that convert to earlier versions do not. */
export const asNumber = (value: Term): Term => (isTruth(value) ? choice(value, ONE, ZERO) : value);
export const asTruth = (value: Term): Term => (isTruth(value) ? value : operator('neq', value, ZERO));

/** `isKept` tells which arguments are left as they are. */
export function substituted(
  root: Term,
  values: ReadonlyMap<string, Term>,
  isKept?: (parent: Term, place: number) => boolean,
): Term {
  if (root.kind === 'id') return values.get(root.text) ?? root;
  const args = root.args.map((arg, i) => (isKept?.(root, i) ? arg : substituted(arg, values, isKept)));
  return args.every((arg, i) => arg === root.args[i]) ? root : term(root.kind, root.text, args);
}

export function partsOf(root: Term): Term[] {
  const parts = [root];
  for (const { args } of parts) parts.push(...args);
  return parts;
}

export function idsIn(root: Term): Set<string> {
  return new Set(partsOf(root).flatMap(({ kind, text }) => (kind === 'id' ? text : [])));
}

export function refuse(subject: string, reason: string): never {
  throw new InputError(`${subject} cannot be written in SBML: ${reason}.`);
}

/** The functions of this file recurse, so every term passes here first. */
export function bounded(root: Term, field: string): Term {
  if (root.depth > MAX_DEPTH) refuse(field, `it is nested over ${MAX_DEPTH} deep. Make definitions of its parts`);
  if (root.size > MAX_SIZE) refuse(field, `written out, it has more than ${MAX_SIZE} terms`);
  return root;
}

function enclosed(name: string, lines: readonly string[]): string[] {
  const length = lines.reduce((sum, line) => sum + line.length, 0);
  return length < WIDTH ? [`<${name}>${lines.join('')}</${name}>`] : element(name, {}, lines);
}

const csymbol = (name: string): string =>
  `<csymbol encoding="text" definitionURL="${SYMBOLS}/${name}">${name}</csymbol>`;

function linesOf(root: Term): string[] {
  const { kind, text } = root;
  if (kind === 'symbol') return [`<${text}/>`];
  if (kind === 'id') return [text === TIME.text ? csymbol('time') : `<ci>${text}</ci>`];
  if (kind === 'number')
    return [text.includes('e') ? `<cn type="e-notation">${text.replace(/e\+?/, '<sep/>')}</cn>` : `<cn>${text}</cn>`];
  const args = root.args.map(linesOf);
  if (kind === 'operator' && text === 'piecewise')
    return enclosed(text, [...enclosed('piece', [...args[0], ...args[1]]), ...enclosed('otherwise', args[2])]);
  const head = kind === 'call' ? `<ci>${text}</ci>` : isDelay(root) ? csymbol(text) : `<${text}/>`;
  return enclosed('apply', [head, ...args.flat()]);
}

/** With `argumentIds`, a function of those. */
export function math(root: Term, argumentIds?: readonly string[]): string[] {
  const variables = argumentIds?.map((name) => `<bvar><ci>${name}</ci></bvar>`);
  const content = variables ? element('lambda', {}, [...variables, ...linesOf(root)]) : linesOf(root);
  return element('math', { xmlns: 'http://www.w3.org/1998/Math/MathML' }, content);
}
