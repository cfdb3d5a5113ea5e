// Content MathML to the text of a formula.
import { elementsOf, type Report, textOf, type XmlElement } from '../xml/index.ts';
import { termOfNumber } from './numbers.ts';
import { type Context, OPERATORS } from './operators.ts';
import { atom, call, literal, type Term } from './terms.ts';

/** What the ids in a formula stand for. Each method fails at `place` if the id is not of that kind. */
export interface Scope {
  readonly report: Report;
  valueOf(id: string, place: XmlElement): Term;
  rateOf(id: string, place: XmlElement): Term;
  /** `operands` are the elements of the arguments. */
  call(id: string, args: readonly Term[], operands: readonly XmlElement[], place: XmlElement): Term;
  readonly supply: Context['supply'];
}

/** The value that Level 3 fixes, which is that of CODATA 2006. */
const AVOGADRO = 6.02214179e23;

const CONSTANTS: ReadonlyMap<string, number> = new Map([
  ['true', 1],
  ['false', 0],
  ['pi', Math.PI],
  ['exponentiale', Math.E],
  ['infinity', Infinity],
  ['notanumber', Number.NaN],
]);

/** A chain such as a < b < c repeats b, so nested chains double in length at each level. */
const MAX_CHARACTERS = 4_000_000;

/** The one expression within an element, if it has any. */
export function expressionIn(element: XmlElement | undefined, report: Report): XmlElement | undefined {
  const [first, second] = elementsOf(element).filter(({ name }) => !name.startsWith('annotation'));
  if (second) report.fail(second, `<${element?.name}> holds one expression, and this is a second.`);
  const stray = element?.children.find((child) => typeof child === 'string');
  if (stray) report.fail(element, `Expected MathML, not the text "${stray.trim()}".`);
  return first?.name === 'semantics' ? expressionIn(first, report) : first;
}

/** The expression in the <math> of an SBML element. Level 3 Version 2 lets it be missing. */
export function mathOf(owner: XmlElement | undefined, report: Report): XmlElement | undefined {
  return expressionIn(elementsOf(owner, 'math')[0], report);
}

/** For a <csymbol>, the last word of its address: `time`, `delay`, `avogadro` or `rateOf`. */
export function symbolOf({ name, attributes }: XmlElement): string | undefined {
  return name === 'csymbol' ? /sbml\/symbols\/(\w+)\s*$/.exec(attributes.definitionURL ?? '')?.[1] : undefined;
}

export function idIn(ci: XmlElement): string {
  return textOf(ci).trim();
}

export function translate(element: XmlElement, scope: Scope): Term {
  const { name } = element;
  if (name === 'ci') return scope.valueOf(idIn(element), element);
  if (name === 'cn') return termOfNumber(element, scope.report);
  if (name === 'semantics') return within(element, scope);
  if (name === 'piecewise') return piecewise(element, scope);
  if (name === 'apply') {
    const term = applied(element, scope);
    if (term.text.length > MAX_CHARACTERS) scope.report.fail(element, 'Written out, this formula is too long.');
    return term;
  }
  if (symbolOf(element) === 'time') return atom('t');
  const value = symbolOf(element) === 'avogadro' ? AVOGADRO : CONSTANTS.get(name);
  return value === undefined ? scope.report.fail(element, 'This is no value in the MathML of SBML.') : literal(value);
}

export function rateOfOperand(operand: XmlElement, scope: Scope): Term {
  if (operand.name !== 'ci') scope.report.fail(operand, 'The argument of rateOf must be an id, in a <ci>.');
  return scope.rateOf(idIn(operand), operand);
}

function within(element: XmlElement, scope: Scope): Term {
  return translate(expressionIn(element, scope.report) ?? scope.report.fail(element, 'It is empty.'), scope);
}

/** Where no piece applies and there is no <otherwise>, the value is undefined. */
function piecewise(element: XmlElement, scope: Scope): Term {
  const pieces: Term[][] = [];
  let otherwise: Term | undefined;
  for (const child of elementsOf(element)) {
    const parts = elementsOf(child);
    if (child.name === 'otherwise' && !otherwise) otherwise = within(child, scope);
    else if (child.name === 'piece' && parts.length === 2) pieces.push(parts.map((part) => translate(part, scope)));
    else scope.report.fail(child, 'Expected a <piece> with a value and a condition, or one <otherwise>.');
  }
  return pieces.reduceRight((rest, [value, test]) => call('if', test, value, rest), otherwise ?? literal(Number.NaN));
}

function applied(element: XmlElement, scope: Scope): Term {
  const { report, supply } = scope;
  const [head = report.fail(element, 'It is empty.'), ...rest] = elementsOf(element);
  const operator = OPERATORS.get(head.name);
  const qualifier = rest.find(({ name }) => name === operator?.qualifier);
  const operands = rest.filter((each) => each !== qualifier);
  const expect = (least: number, most: number): void => {
    if (operands.length >= least && operands.length <= most) return;
    const count = most === least ? `${least}` : most === Infinity ? `${least} or more` : `${least} or ${most}`;
    report.fail(head, `It takes ${count} argument${most === 1 ? '' : 's'}, not ${operands.length}.`);
  };
  if (symbolOf(head) === 'rateOf') {
    expect(1, 1);
    return rateOfOperand(operands[0], scope);
  }
  const isDelay = symbolOf(head) === 'delay';
  if (!operator && !isDelay && head.name !== 'ci') report.fail(head, 'This is no operator in the MathML of SBML.');
  const args = operands.map((operand) => translate(operand, scope));
  if (operator) {
    expect(operator.least, operator.most);
    return operator.build(args, { qualifier: qualifier && within(qualifier, scope), supply });
  }
  if (!isDelay) return scope.call(idIn(head), args, operands, head);
  expect(2, 2);
  return call('delay', ...args);
}
