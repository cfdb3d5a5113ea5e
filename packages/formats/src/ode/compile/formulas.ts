import {
  type Formula,
  type Grammar,
  InputError,
  ORDINARY_GRAMMAR,
  PRIME,
  parseFormula,
  printFormula,
  type Rank,
} from '@bautin/equations';
import type { Report } from '../report.ts';
import { BUILT_IN_COUNTS, type Declaration, type Scope } from '../scope.ts';
import type { Assignment } from '../statements.ts';
import type { Passage } from '../text/passage.ts';

/** From the loosest to the tightest. All group to the left. */
const RANKS = ['+ - |', '* / &', '^ < > <= >= == !='];

const XPPAUT_GRAMMAR: Grammar = {
  infix: new Map(
    RANKS.flatMap((symbols, rank) =>
      symbols.split(' ').map((symbol): [string, Rank] => [symbol, { rank, groups: 'left' }]),
    ),
  ),
  prefix: new Map(['-', '+', 'not'].map((symbol) => [symbol, 1])),
};

/** Stands for `i'`, the counter of sums, since a name cannot hold a prime. */
export const COUNTER: string = '\u2148';

export type Step = Formula[number];
type NamedStep = Extract<Step, { name: string }>;

/** Parses a formula as XPPAUT does, with `sum(m,n)of(f)` as `sum(m,n,f)` and each name spelt as it was declared. */
export function readFormula(owner: Assignment, scope: Scope, outputs: ReadonlySet<string>, report: Report): Formula {
  const compact = owner.formula
    .replace(/\s+/g, () => '')
    .replace(/'/g, (prime) => (owner.role === 'condition' ? PRIME : prime))
    .replace(/\)of\(|\bi'/gi, (match) => (match[0] === ')' ? ',' : COUNTER));
  checkSize(compact, report);
  const formula = attempt(compact.text, XPPAUT_GRAMMAR);
  if (formula instanceof InputError) {
    const [, problem = formula.message, at = '1'] = /^(.*?), at character (\d+) of "/.exec(formula.message) ?? [];
    const place = compact.slice(Number(at) - 1);
    const hint = /^[#%;]/.test(place.text) ? ' A formula ends with its line; put a comment on a line of its own.' : '';
    report.fail(place, `${problem.replace(/\.$/, '')}.${hint}`);
  }
  warnOfRanks(compact, formula, report);
  const locals = localsOf(owner, scope, report);
  return formula.map((step) => {
    if (!('name' in step)) return step;
    if (owner.role === 'condition' && step.kind === 'name' && step.name.endsWith(PRIME)) {
      const plain = { ...step, name: step.name.slice(0, -1) };
      const name = spell(plain, scope) ?? refuse(plain, compact.slice(step.start), locals, scope, outputs, report);
      // A constant is the same at both ends.
      const moves = name === 't' || ['equation', 'fixed'].includes(scope.get(name)?.role ?? '');
      return { ...step, name: moves ? `${name}'` : name };
    }
    const local = step.kind === 'name' ? locals.get(step.name.toLowerCase()) : undefined;
    const name = local ?? spell(step, scope) ?? refuse(step, compact.slice(step.start), locals, scope, outputs, report);
    return name === step.name ? step : { ...step, name };
  });
}

/** Counts before parsing, which is the slower. Each operator or comma comes with an operand. */
function checkSize(compact: Passage, report: Report): void {
  let [depth, terms] = [0, 1];
  for (let at = 0; at < compact.text.length; at++) {
    const character = compact.text[at];
    if (character === ')') depth--;
    else if (character === '(') report.check('brackets', ++depth, compact);
    else if ('+-*/^<>=&|,'.includes(character)) terms += 2;
  }
  report.spend('terms', terms, compact);
}

function warnOfRanks(compact: Passage, formula: Formula, report: Report): void {
  // Without these, the two grammars agree.
  if (!/[<>=&|]|not|(\^|\*\*).*(\^|\*\*)/i.test(compact.text)) return;
  const usual = attempt(compact.text, ORDINARY_GRAMMAR);
  const reading = printFormula(formula);
  if (!(usual instanceof InputError) && printFormula(usual) === reading) return;
  report.warn(
    compact,
    `By XPPAUT's ranks of operators, ${compact.text} is read as ${reading}.`.replaceAll(COUNTER, "i'"),
  );
}

function localsOf({ name, argumentNames = [], place }: Assignment, scope: Scope, report: Report): Map<string, string> {
  report.check('arguments', argumentNames.length, place);
  for (const local of argumentNames) scope.checkName(local, place);
  const locals = new Map(argumentNames.map((local) => [local.toLowerCase(), local]));
  if (locals.size < argumentNames.length) report.fail(place, `The function "${name}" repeats an argument.`);
  return locals;
}

/** How many arguments a name takes: 0 for a value, undefined if it is unknown. */
function countOf(key: string, declaration: Declaration | undefined): number | undefined {
  if (!declaration) return key === 't' || key === 'pi' || key === COUNTER ? 0 : BUILT_IN_COUNTS.get(key);
  return declaration.role === 'table' ? 1 : declaration.role === 'function' ? declaration.argumentNames?.length : 0;
}

function spell(step: NamedStep, scope: Scope): string | undefined {
  const [key, declaration] = [step.name.toLowerCase(), scope.get(step.name)];
  return countOf(key, declaration) === (step.kind === 'call' ? step.count : 0) ? (declaration?.name ?? key) : undefined;
}

function refuse(
  step: NamedStep,
  place: Passage,
  locals: ReadonlyMap<string, string>,
  scope: Scope,
  outputs: ReadonlySet<string>,
  report: Report,
): never {
  const { name } = step;
  const key = name.toLowerCase();
  const wanted = countOf(key, scope.get(name)) ?? (locals.has(key) ? 0 : undefined);
  const names = (areCalled: boolean): string[] =>
    scope.all
      .filter((each) => !each.place.row.isPrivate && (countOf('', each) !== 0) === areCalled)
      .map((each) => each.name);
  if (step.kind === 'call') {
    if (wanted === 0) report.fail(place, `"${name}" is not a function. A product needs its "*".`);
    if (key === 'sum') report.fail(place, 'A sum has the form sum(first,last)of(term).');
    if (key === 'if') report.fail(place, 'A choice has the form if(condition)then(a)else(b).');
    if (wanted) report.fail(place, `"${name}" takes ${wanted} argument${wanted === 1 ? '' : 's'}, not ${step.count}.`);
    report.unknown(place, name, [...names(true), ...BUILT_IN_COUNTS.keys()], 'function');
  }
  if (wanted) report.fail(place, `"${name}" is a function, and needs its arguments in brackets.`);
  if (outputs.has(key)) report.fail(place, `"${name}" is an aux output, which formulas cannot use.`);
  if (/^\d/.test(name)) report.fail(place, `Unknown name "${name}". A product needs its "*".`);
  report.unknown(place, name, [...locals.values(), ...names(false), 't', 'pi'], 'name');
}

function attempt(text: string, grammar: Grammar): Formula | InputError {
  try {
    return parseFormula(text, grammar);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}
