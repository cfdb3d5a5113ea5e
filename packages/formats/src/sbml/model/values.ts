// Makes each quantity a variable, a parameter or a definition, and gives it its value at the start.
import { atom, infix, literal, product, type Term, ZERO } from '../mathml/terms.ts';
import { numberOf } from './attributes.ts';
import { idsIn, TIME } from './dependencies.ts';
import type { Quantity } from './quantities.ts';
import { equationOf } from './rates.ts';
import type { Symbols } from './symbols.ts';

const VALUE_ATTRIBUTES = { compartment: 'size', parameter: 'value', stoichiometry: 'stoichiometry' } as const;

/** The guess for an algebraic unknown that has none. A size or a divisor cannot be 0. */
const GUESS = 1;

function speciesStart({ element, volume, name, stored }: Quantity, symbols: Symbols): number | Term | undefined {
  const { quantities, report } = symbols;
  const [amount, concentration] = ['initialAmount', 'initialConcentration'].map((key) =>
    numberOf(element, key, report),
  );
  if (amount !== undefined && concentration !== undefined)
    report.fail(element, 'It has both an initial amount and an initial concentration.');
  const given = amount ?? concentration;
  const holdsAmount = !volume || name !== stored;
  if (!given || holdsAmount === (amount !== undefined)) return given;
  const size = symbols.valueOf(quantities.named(element, 'compartment'));
  return holdsAmount ? product(literal(given), size) : infix(literal(given), '/', size);
}

/** The initial value of what holds a quantity, if the file gives one. */
function startOf(quantity: Quantity, symbols: Symbols): number | Term | undefined {
  const { kind, element, initial, volume, name, stored } = quantity;
  if (initial) {
    const term = symbols.translate(initial);
    return volume && name !== stored ? product(term, symbols.valueOf(volume)) : term;
  }
  if (kind === 'species') return speciesStart(quantity, symbols);
  return kind === 'reaction' ? undefined : numberOf(element, VALUE_ATTRIBUTES[kind], symbols.report);
}

/** A constant that is assigned from other constants is a definition, and so follows them when they are varied. */
function isDerived({ id, initial, name, stored }: Quantity, { moving, quantities }: Symbols): boolean {
  if (!initial || name !== stored || moving.has(id)) return false;
  const ids = idsIn(initial);
  return ids.some((each) => quantities.byId.has(each)) && !ids.some((each) => moving.has(each));
}

/** An initial assignment holds at all times up to the start, which matters to delays if it uses the time. */
function isHistory({ initial, name, stored }: Quantity, { moving }: Symbols): boolean {
  return name === stored && `${idsIn(initial).filter((id) => moving.has(id))}` === TIME;
}

function define({ name, math, initial, element }: Quantity, { text }: Term, { fields }: Symbols): void {
  fields.add('definitions', name, text, math ?? initial ?? element);
  fields.add('aux', name, name, element);
}

/** A formula stands beside a number, which is computed once the model is whole. */
function hold(quantity: Quantity, start: number | Term, symbols: Symbols): void {
  const { fields } = symbols;
  const { kind, role, name, stored, volume, element, math, initial, isSetByEvent } = quantity;
  const isNumber = typeof start === 'number' && Number.isFinite(start);
  fields.add(role === 'held' ? 'parameters' : 'variables', stored, isNumber ? start : GUESS, element);
  if (!isNumber)
    fields.add('initial', stored, (typeof start === 'number' ? literal(start) : start).text, initial ?? element);
  if (role !== 'held') fields.add('equations', stored, equationOf(quantity, symbols).text, math ?? element);
  if (role !== 'held' && typeof start !== 'number' && isHistory(quantity, symbols))
    fields.add('history', stored, start.text, element);
  if (role === 'reacting' && volume && name === stored) fields.add('volumes', stored, volume.name, element);
  if (volume && name !== stored) define(quantity, infix(atom(stored), '/', symbols.valueOf(volume)), symbols);
  // A simulation lists every species, and whatever events set.
  const listed = stored === quantity.id ? stored : name;
  if (role === 'held' && (kind === 'species' || isSetByEvent)) fields.add('aux', listed, listed, element);
}

/** Returns those that have no value, which matters only if a formula turns out to use them. */
export function declareValues(symbols: Symbols): Quantity[] {
  const lacking: Quantity[] = [];
  for (const quantity of symbols.quantities.all) {
    const { role, math, locals, element } = quantity;
    if (role === 'assigned') {
      if (!math) symbols.report.warn(element, 'It has no kinetic law, so its rate is taken to be 0.');
      define(quantity, math ? symbols.translate(math, locals) : ZERO, symbols);
      continue;
    }
    const start = startOf(quantity, symbols) ?? (role === 'algebraic' ? GUESS : undefined);
    if (start === undefined && (role !== 'held' || quantity.isSetByEvent)) supplyValue(quantity, symbols);
    else if (start === undefined) lacking.push(quantity);
    else if (typeof start !== 'number' && isDerived(quantity, symbols)) define(quantity, start, symbols);
    else hold(quantity, start, symbols);
  }
  return lacking;
}

/** For a quantity whose value is needed and missing. Only a size and a stoichiometry have a customary one. */
export function supplyValue(quantity: Quantity, symbols: Symbols): void {
  const { kind, element } = quantity;
  if (kind !== 'compartment' && kind !== 'stoichiometry') {
    const attribute = kind === 'species' ? 'initial amount or concentration' : 'value';
    symbols.report.fail(element, `It has no ${attribute}, and no initial assignment or rule gives it one.`);
  }
  symbols.report.warn(element, `It has no ${VALUE_ATTRIBUTES[kind]}, so 1 is taken.`);
  hold(quantity, 1, symbols);
}
