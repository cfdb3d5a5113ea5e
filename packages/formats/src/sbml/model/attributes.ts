// The lists and attributes of SBML's elements.
import { numberIn } from '../mathml/numbers.ts';
import { elementsOf, type Report, type XmlElement } from '../xml/index.ts';

/** The members of a list such as <listOfSpecies>. Any element there that is none of `kinds` would be lost, and is refused. */
export function listed(
  parent: XmlElement | undefined,
  list: string,
  kinds: readonly string[],
  report: Report,
): XmlElement[] {
  const members = elementsOf(parent, list)
    .flatMap((each) => elementsOf(each))
    .filter(({ name }) => name !== 'notes' && name !== 'annotation');
  const stray = members.find(({ name }) => !kinds.includes(name));
  return stray ? report.fail(stray, `This does not belong in <${list}>.`) : members;
}

export function required(element: XmlElement, attribute: string, report: Report): string {
  return element.attributes[attribute]?.trim() || report.fail(element, `The attribute "${attribute}" is missing.`);
}

export function idOf(element: XmlElement, report: Report): string {
  const id = required(element, 'id', report);
  if (/^[A-Za-z_]\w*$/.test(id)) return id;
  return report.fail(element, 'An id is made of letters, digits and "_", and does not begin with a digit.');
}

export function numberOf(element: XmlElement, attribute: string, report: Report): number | undefined {
  const text = element.attributes[attribute];
  if (text === undefined) return undefined;
  return numberIn(text) ?? report.fail(element, `The attribute "${attribute}" must be a number, not "${text}".`);
}

export function flagOf(element: XmlElement, attribute: string, report: Report): boolean | undefined {
  const text = element.attributes[attribute]?.trim();
  if (text === undefined) return undefined;
  if (text === 'true' || text === '1') return true;
  if (text === 'false' || text === '0') return false;
  return report.fail(element, `The attribute "${attribute}" must be true or false, not "${text}".`);
}
