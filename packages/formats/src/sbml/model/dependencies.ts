// What depends on what, by the ids in a model's MathML.
import { idIn, symbolOf } from '../mathml/translate.ts';
import { elementsOf, type XmlElement } from '../xml/index.ts';
import type { Quantities, Quantity } from './quantities.ts';

/** Stands for the time among ids, none of which has brackets. */
export const TIME: string = '<time>';

/** The ids in an expression, of functions too. `bound` are those that mean something else there. */
export function idsIn(math: XmlElement | undefined, bound?: Pick<Set<string>, 'has'>): string[] {
  const ids = new Set<string>();
  const elements = math ? [math] : [];
  for (const element of elements) {
    if (element.name === 'ci') ids.add(idIn(element));
    else if (symbolOf(element) === 'time') ids.add(TIME);
    else for (const child of elementsOf(element)) elements.push(child);
  }
  return [...ids].filter((id) => !bound?.has(id));
}

/** The ids whose rates of change an expression asks for. */
export function ratedIn(math: XmlElement | undefined): string[] {
  const children = elementsOf(math);
  return children.length > 1 && symbolOf(children[0]) === 'rateOf' ? [idIn(children[1])] : children.flatMap(ratedIn);
}

/** The ids that give a quantity its value at each moment. An amount that is held gives a concentration by its compartment. */
export function sourcesOf({ role, math, locals, volume }: Quantity): string[] {
  if (role === 'assigned') return idsIn(math, locals);
  return volume && (role === 'held' || role === 'reacting') ? [volume.id] : [];
}

/** The ids whose values can change in a run, with `TIME` and the functions that use it. */
export function movingIds({ byId, functions }: Quantities): Set<string> {
  const users = new Map<string, string[]>();
  const link = (user: string, ids: readonly string[]): void => {
    for (const id of ids) if (!users.get(id)?.push(user)) users.set(id, [user]);
  };
  const moving = new Set([TIME]);
  for (const [id, quantity] of byId) {
    link(id, sourcesOf(quantity));
    if (quantity.isSetByEvent || (quantity.role !== 'held' && quantity.role !== 'assigned')) moving.add(id);
  }
  for (const [id, definition] of functions) {
    const unbound = idsIn(definition).filter((each) => !byId.has(each));
    link(id, unbound);
  }
  for (const id of moving) for (const user of users.get(id) ?? []) moving.add(user);
  return moving;
}
