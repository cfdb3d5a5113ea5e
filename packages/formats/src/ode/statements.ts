import { algebraicEntries, type Constraints } from './constraints.ts';
import { type Chain, lacksRows, readChain, readRates, readWieners, type Wiener } from './noise.ts';
import { hasDiscreteMethod, type Options, readOptions } from './options.ts';
import type { Report } from './report.ts';
import type { Statement } from './text/arrays.ts';
import { KEYWORD_LINE } from './text/lines.ts';
import type { Passage } from './text/passage.ts';
import { readInitialValue, readList, type Value } from './values.ts';

/** A name with the formula that a line gives it, still in the file's own syntax. */
export interface Assignment {
  readonly role: 'equation' | 'fixed' | 'derived' | 'function' | 'aux' | 'initial' | 'event' | 'condition';
  readonly name: string;
  readonly argumentNames?: readonly string[];
  readonly formula: Passage;
  readonly place: Passage;
  /** The statement that a function was made for, if the file does not spell it out. */
  readonly madeFor?: 'table' | 'special';
}

export interface Constant extends Value {
  readonly role: 'parameter' | 'number';
}

export interface GlobalEvent {
  readonly direction: 1 | 0 | -1;
  readonly when: Assignment;
  readonly jumps: readonly Assignment[];
}

/** What the statements of a file say, in their order. */
export interface Contents {
  readonly entries: (Constant | Assignment | Wiener)[];
  readonly chains: Chain[];
  readonly initialValues: Value[];
  /** The lines `x(0)=f` again, as formulas for the past. */
  readonly histories: Assignment[];
  readonly events: GlobalEvent[];
  /** What follows each `bdry`, `table` and `special`. */
  readonly conditions: Passage[];
  readonly tables: Passage[];
  readonly specials: Passage[];
  readonly constraints: Constraints;
  /** The unknowns of the constraints, which are also among the entries. */
  algebraic?: string[];
  readonly options: Options;
  /** One line `x(t+1)=` makes every equation that of a map. */
  discrete?: true;
}

/** Reads what follows a keyword. */
type KeywordReader = (rest: Passage, contents: Contents, report: Report) => void;

function constants(role: Constant['role']): KeywordReader {
  return (rest, { entries }, report) => {
    for (const value of readList(rest, report)) {
      if (!value.name.endsWith('(0)')) entries.push({ ...value, role });
      else {
        const advice = `For an initial value, write "init ${value.name.slice(0, -3)}=${value.value}".`;
        report.warn(
          value.place,
          `"${value.name}" is skipped: XPPAUT takes it for a parameter that no formula can use. ${advice}`,
        );
      }
    }
  };
}

function refuse(construct: string): KeywordReader {
  return (rest, _, report) => report.unsupported(rest, construct);
}

const changesNothing: KeywordReader = () => {};

/** Keywords go by their first letters. */
const KEYWORDS: readonly (readonly [string, KeywordReader])[] = [
  ['p', constants('parameter')],
  ['n', constants('number')],
  ['i', readInitialValues],
  ['au', (rest, { entries }, report) => entries.push(assignment('aux', rest, report))],
  ['g', readEvent],
  ['ta', (rest, { tables }) => tables.push(rest)],
  ['sp', (rest, { specials }) => specials.push(rest)],
  ['se', changesNothing],
  ['b', (rest, { conditions }) => conditions.push(rest)],
  ['on', changesNothing],
  ['op', (rest, _, report) => report.warn(rest, 'The file of options is not read. Give them on "@" lines.')],
  ['w', (rest, { entries }, report) => entries.push(...readWieners(rest, report))],
  ['so', (rest, { constraints }) => constraints.unknowns.push(rest)],
  ['ma', (rest, { chains }, report) => chains.push(readChain(rest, report))],
  ['v', refuse('a Volterra integral equation')],
  ['ex', refuse('compiled code ("export")')],
];

/** Names that an event may set to steer XPPAUT itself. */
const EVENT_SWITCH = /^(out_put|arret|no_interp)$/i;

export function readStatements(statements: Iterable<Statement>, report: Report): Contents {
  const contents: Contents = {
    entries: [],
    chains: [],
    initialValues: [],
    histories: [],
    events: [],
    conditions: [],
    tables: [],
    specials: [],
    constraints: { lines: [], unknowns: [] },
    options: new Map(),
  };
  for (const statement of statements) {
    const { line } = statement;
    const keyword = KEYWORD_LINE.exec(line.text);
    const chain = contents.chains.at(-1);
    if (chain && lacksRows(chain)) readRates(chain, line, report);
    else if (line.text.startsWith('@')) readOptions(line, contents.options, report);
    else if (!keyword) readAssignment(statement, contents, report);
    else {
      const reader = KEYWORDS.find(([start]) => keyword[1].toLowerCase().startsWith(start))?.[1];
      if (reader) reader(line.slice(keyword[0].length), contents, report);
      else report.warn(line, `"${keyword[1]}" is not a keyword, so the line is skipped, as in XPPAUT.`);
    }
  }
  for (const entry of algebraicEntries(contents.constraints, report)) {
    contents.entries.push(entry);
    if (entry.role !== 'equation') continue;
    contents.algebraic ??= [];
    contents.algebraic.push(entry.name);
  }
  addChains(contents, report);
  return contents;
}

/** Markov variables come after the others, and have equations that leave them as they are. */
function addChains({ chains, entries, discrete, options }: Contents, report: Report): void {
  for (const chain of chains) {
    const { name, place } = chain;
    if (lacksRows(chain)) readRates(chain, undefined, report);
    entries.push({
      role: 'equation',
      name,
      formula: place.standIn(discrete || hasDiscreteMethod(options) ? name : '0'),
      place,
    });
  }
}

/** Splits at the first equals sign. The name is all that stands before it, without blanks. */
export function assignment(role: Assignment['role'], place: Passage, report: Report): Assignment {
  const equals = place.text.indexOf('=');
  if (equals < 1) report.fail(place, 'Expected a name, "=" and a formula.');
  return { role, name: place.text.slice(0, equals).replace(/\s/g, ''), formula: place.slice(equals + 1), place };
}

function readInitialValues(rest: Passage, { initialValues }: Contents, report: Report): void {
  for (const value of readList(rest, report)) initialValues.push({ ...value, name: value.name.replace(/\(0\)$/, '') });
}

function readAssignment({ line, hasRange }: Statement, contents: Contents, report: Report): void {
  const { entries, initialValues } = contents;
  const fixed = assignment('fixed', line, report);
  const head = fixed.name;
  const equation = /^([^'/(]+)'(.*)$/.exec(head) ?? /^d([^'/(]+)\/(?:dt)?(.*)$/i.exec(head);
  const call = /^([^(]+)\((.*)\)$/.exec(head);
  if (head === '0') contents.constraints.lines.push(fixed);
  else if (head.startsWith('!')) entries.push({ ...fixed, role: 'derived', name: head.slice(1) });
  else if (equation) {
    const [, name, skipped] = equation;
    if (skipped) report.warn(line, `${head} is read as the first derivative ${name}', as in XPPAUT.`);
    entries.push({ ...fixed, role: 'equation', name });
  } else if (!call) entries.push(fixed);
  else if (call[2] === '0' && hasRange) entries.push({ ...fixed, role: 'initial', name: call[1] });
  else if (call[2] === '0') {
    initialValues.push(readInitialValue(call[1], fixed.formula.text, line, report));
    contents.histories.push({ ...fixed, role: 'initial', name: call[1] });
  } else if (/^t\+1$/i.test(call[2])) {
    contents.discrete = true;
    entries.push({ ...fixed, role: 'equation', name: call[1] });
  } else entries.push({ ...fixed, role: 'function', name: call[1], argumentNames: call[2].split(',') });
}

function readEvent(rest: Passage, { events }: Contents, report: Report): void {
  const sign = /^[+-]?[01](?=[\s{])/.exec(rest.text)?.[0];
  const open = rest.text.lastIndexOf('{');
  const close = rest.text.lastIndexOf('}');
  if (!sign || open < 0 || close < open) {
    report.fail(rest, 'Expected 1, -1 or 0, a condition and assignments, as in "global 1 v-1 {v=0; w=w+1}".');
  }
  const condition = rest.slice(sign.length, open).trim();
  const formula = /^\{.*\}$/.test(condition.text) ? condition.slice(1, -1) : condition;
  const jumps: Assignment[] = [];
  const body = rest.slice(open + 1, close);
  for (const { 0: text, index } of body.text.matchAll(/[^;\s][^;]*/g)) {
    report.spend('statements', 1, rest);
    const jump = assignment('event', body.slice(index, index + text.length), report);
    if (EVENT_SWITCH.test(jump.name)) report.warn(rest, `The event's "${jump.name}" is ignored.`);
    else jumps.push(jump);
  }
  const direction = (Number(sign) || 0) as GlobalEvent['direction'];
  events.push({ direction, when: { role: 'event', name: '', formula, place: rest }, jumps });
}
