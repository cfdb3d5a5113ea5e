// Numbers as XML Schema and MathML write them.
import { type Report, textOf, type XmlElement } from '../xml/index.ts';
import { infix, literal, type Term } from './terms.ts';

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** Undefined if the text is no number. */
export function numberIn(written: string): number | undefined {
  const text = written.trim();
  if (DECIMAL.test(text)) return Number(text);
  if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  return /^nan$/i.test(text) ? Number.NaN : undefined;
}

/** The value of a <cn>. */
export function termOfNumber(element: XmlElement, report: Report): Term {
  const { type = 'real', base = '10' } = element.attributes;
  if (numberIn(base) !== 10) report.fail(element, 'Numbers must be written in base 10.');
  const parts = [''];
  for (const child of element.children) {
    if (typeof child === 'string') parts[parts.length - 1] += child.trim();
    else if (child.name === 'sep') parts.push('');
    else report.fail(child, 'This cannot be part of a number.');
  }
  const kind = type.trim();
  const hasTwoParts = kind === 'e-notation' || kind === 'rational';
  if (!hasTwoParts && !['real', 'integer', 'double'].includes(kind))
    report.fail(element, `SBML has no numbers of the type "${kind}".`);
  if (parts.length !== (hasTwoParts ? 2 : 1))
    report.fail(element, `A number of the type "${kind}" has ${hasTwoParts ? 'one' : 'no'} <sep/>.`);
  const read = (text: string): number =>
    numberIn(text) ?? report.fail(element, `"${textOf(element).trim()}" is not a number.`);
  const [first, second] = parts.map(read);
  if (kind === 'rational') return infix(literal(first), '/', literal(second));
  // Read as one decimal, it is rounded only once.
  return literal(hasTwoParts ? (numberIn(`${parts[0]}e${second}`) ?? first * 10 ** second) : first);
}
