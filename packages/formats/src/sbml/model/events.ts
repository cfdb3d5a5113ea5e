// SBML's events, as queued events.
import type { ModelEvent } from '@bautin/equations';
import { atom, infix, product, type Term } from '../mathml/terms.ts';
import { mathOf } from '../mathml/translate.ts';
import { elementsOf, type XmlElement } from '../xml/index.ts';
import { flagOf, listed } from './attributes.ts';
import { idsIn } from './dependencies.ts';
import type { Quantity } from './quantities.ts';
import type { Symbols } from './symbols.ts';

/** The formula of each quantity that an event sets. */
function assignmentsOf(event: XmlElement, { quantities, report }: Symbols): Map<Quantity, XmlElement> {
  const assignments = new Map<Quantity, XmlElement>();
  for (const assignment of listed(event, 'listOfEventAssignments', ['eventAssignment'], report)) {
    const math = mathOf(assignment, report);
    if (!math) continue;
    const target = quantities.named(assignment, 'variable');
    if (assignments.has(target)) report.fail(assignment, `The event sets "${target.id}" already.`);
    assignments.set(target, math);
  }
  return assignments;
}

/** Bounds the recursion through assignment rules that use each other. */
const MAX_DEPTH = 50;

/** The formula of a quantity once these values are set. An assignment rule is written out where they change it. */
function valuesAfter(values: ReadonlyMap<Quantity, Term>, symbols: Symbols): (quantity: Quantity) => Term {
  const known = new Map(values);
  const after = (quantity: Quantity, depth: number = 0): Term => {
    const { id, role, math, locals } = quantity;
    const term = known.get(quantity) ?? symbols.valueOf(quantity);
    if (known.has(quantity) || role !== 'assigned' || !math || !symbols.moving.has(id)) return term;
    if (depth > MAX_DEPTH)
      symbols.report.fail(math, `A size rests on a chain of over ${MAX_DEPTH} rules, in a model with events.`);
    // Rules in a circle end here, and are refused later.
    known.set(quantity, term);
    const changed = symbols.translate(math, locals, (source) => after(source, depth + 1));
    if (changed.text !== symbols.translate(math, locals).text) known.set(quantity, changed);
    return known.get(quantity) as Term;
  };
  return after;
}

/**
 * What is stored for these new values. A new concentration refers to the size that the compartment has just before the
 * event is applied, and a new size then keeps every amount.
 */
function changesFor(values: ReadonlyMap<Quantity, Term>, symbols: Symbols): ModelEvent['set'] {
  const changes = new Map<string, Term>();
  for (const [{ name, stored, volume }, value] of values)
    changes.set(stored, volume && name !== stored ? product(value, symbols.valueOf(volume)) : value);
  const after = valuesAfter(values, symbols);
  // Of the species that are held as concentrations, other rules go on holding at the new size.
  for (const { name, stored, volume } of symbols.ratedConcentrations) {
    const size = after(volume as Quantity);
    const before = symbols.valueOf(volume as Quantity);
    if (size.text !== before.text)
      changes.set(stored, infix(product(changes.get(stored) ?? atom(name), before), '/', size));
  }
  return Object.fromEntries([...changes].map(([name, { text }]) => [name, text]));
}

/** `newNames` are those under which events remember the new values of quantities. */
function eventOf(event: XmlElement, symbols: Symbols, newNames: Map<Quantity, string>): ModelEvent | undefined {
  const { report } = symbols;
  const formulaOf = (part: string): string | undefined => {
    const [element, second] = elementsOf(event, part);
    if (second) report.fail(second, `An event has one <${part}>, and this is a second.`);
    const math = mathOf(element, report);
    return math && symbols.translate(math).text;
  };
  const when = formulaOf('trigger');
  if (when === undefined) {
    report.warn(event, 'It has no trigger with a formula, and never happens.');
    return undefined;
  }
  const [delay, priority] = [formulaOf('delay'), formulaOf('priority')];
  // Where Level 2 lacks these three attributes, it behaves as if they were true.
  const [trigger] = elementsOf(event, 'trigger');
  const atStart = flagOf(trigger, 'initialValue', report) === false;
  const cancellable = flagOf(trigger, 'persistent', report) === false;
  const isEarly = flagOf(event, 'useValuesFromTriggerTime', report) !== false;
  const remember = new Map<string, string>();
  const values = new Map<Quantity, Term>();
  for (const [target, math] of assignmentsOf(event, symbols)) {
    const value = symbols.translate(math);
    values.set(target, value);
    if (!isEarly || !idsIn(math).some((id) => symbols.moving.has(id))) continue;
    const name = newNames.get(target) ?? symbols.unique(`${target.id}_new`);
    newNames.set(target, name);
    remember.set(name, value.text);
    values.set(target, atom(name));
  }
  return {
    when,
    isCondition: true,
    ...(atStart && { atStart }),
    ...(delay && { delay }),
    ...(priority && { priority }),
    ...(cancellable && { cancellable }),
    ...(remember.size > 0 && { remember: Object.fromEntries(remember) }),
    set: changesFor(values, symbols),
    sees: 'none',
  };
}

/** The model's events. Each records its element in `symbols.fields.places`, under `events.N`. */
export function eventsOf(symbols: Symbols): ModelEvent[] {
  const events: ModelEvent[] = [];
  const newNames = new Map<Quantity, string>();
  for (const element of listed(symbols.quantities.model, 'listOfEvents', ['event'], symbols.report)) {
    const event = eventOf(element, symbols, newNames);
    if (!event) continue;
    symbols.fields.places.set(`events.${events.length}`, element);
    events.push(event);
  }
  return events;
}
