// Names, notes and units, as the descriptions of a model and the titles of its axes.
import { elementsOf, type XmlElement } from '../xml/index.ts';
import type { Quantity } from './quantities.ts';
import type { Symbols } from './symbols.ts';
import { Units } from './units.ts';

/** In characters: what fits along an axis, in a row of a table, and in a paragraph. */
const LONGEST = { label: 40, description: 100, model: 400 } as const;

const INLINE: ReadonlySet<string> = new Set(['a', 'b', 'i', 'u', 'em', 'strong', 'sub', 'sup', 'span', 'font', 'code']);
const UNSEEN: ReadonlySet<string> = new Set(['head', 'style', 'script']);

function visibleText(node: XmlElement | string): string {
  if (typeof node === 'string') return node;
  const text = UNSEEN.has(node.name) ? '' : node.children.map(visibleText).join('');
  return INLINE.has(node.name) ? text : ` ${text} `;
}

/** One line, cut after a word. Control characters would act on a terminal. */
function plain(text: string = '', most: number = Infinity): string {
  const line = text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  if (line.length <= most) return line;
  const cut = line.slice(0, most - 3);
  return `${cut.slice(0, Math.max(cut.lastIndexOf(' '), most / 2)).replace(/\p{Cs}$/u, '')}...`;
}

/** Its name, where that says more than its id. */
function nameOf({ attributes: { id, name } }: XmlElement): string {
  return plain(name) === id?.trim() ? '' : plain(name);
}

function joined(parts: readonly (string | undefined)[], most: number): string {
  return plain([...new Set(parts.map((part) => plain(part)))].filter(Boolean).join('; '), most);
}

function notesOf(element: XmlElement): string {
  return elementsOf(element, 'notes').map(visibleText).join('');
}

export function describeModel(model: XmlElement): string {
  const [name, notes] = [nameOf(model), plain(notesOf(model))];
  return joined([notes.startsWith(name) ? '' : name, notes], LONGEST.model);
}

function descriptionOf({ id, name, kind, element, owner }: Quantity): string {
  const own = nameOf(element);
  const reaction = owner && nameOf(owner.element);
  const origin = reaction ? `in ${reaction}` : !owner && id === 't' && name !== id ? `"${id}" in the file` : '';
  return joined([kind === 'reaction' && own ? `rate of ${own}` : own, origin, notesOf(element)], LONGEST.description);
}

/** For all that results list, once they are declared. */
export function describeQuantities({ quantities, fields }: Symbols): void {
  const units = new Units(quantities);
  const add = (field: 'descriptions' | 'labels' | 'units', key: string, text: string): void => {
    const isListed = key === 't' || (['variables', 'parameters', 'aux'] as const).some((each) => fields.has(each, key));
    if (text && isListed) fields.add(field, key, plain(text, LONGEST.description), quantities.model);
  };
  const bearers = new Map<string, number>();
  for (const { element, owner } of quantities.all)
    if (!owner) bearers.set(nameOf(element), (bearers.get(nameOf(element)) ?? 0) + 1);
  add('units', 't', units.time);
  for (const quantity of quantities.all) {
    const { id, name, stored, element, owner } = quantity;
    const label = owner ? '' : nameOf(element);
    // A name that two things share would not tell which is drawn.
    if (label.length <= LONGEST.label && bearers.get(label) === 1) add('labels', name, label);
    add('descriptions', name, descriptionOf(quantity));
    add('units', name, units.of(quantity, false));
    if (stored === name) continue;
    add('descriptions', stored, `amount of ${label || id}`);
    add('units', stored, units.of(quantity, true));
  }
}
