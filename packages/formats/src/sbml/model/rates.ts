// The equations of a model: its rules, and the sums over its reactions.
import { atom, infix, literal, negative, ONE, product, type Term, ZERO } from '../mathml/terms.ts';
import { mathOf } from '../mathml/translate.ts';
import { elementsOf, type XmlElement } from '../xml/index.ts';
import { numberOf } from './attributes.ts';
import type { Participant, Quantity } from './quantities.ts';
import type { Symbols } from './symbols.ts';

function stoichiometryOf({ element }: Participant, symbols: Symbols): Term {
  const { quantities, report } = symbols;
  const own = quantities.byId.get(element.attributes.id?.trim() ?? '');
  if (own?.element === element) return symbols.valueOf(own);
  const math = mathOf(elementsOf(element, 'stoichiometryMath')[0], report);
  if (math) return symbols.translate(math);
  const value = numberOf(element, 'stoichiometry', report);
  if (value === undefined && quantities.level > 2) report.warn(element, 'It has no stoichiometry, so 1 is taken.');
  return literal(value ?? 1);
}

function conversionOf(species: Quantity, symbols: Symbols): Term {
  const { quantities } = symbols;
  const owner = [species.element, quantities.model].find(({ attributes }) => attributes.conversionFactor !== undefined);
  return owner ? symbols.valueOf(quantities.named(owner, 'conversionFactor', 'parameter')) : ONE;
}

/** A kinetic law gives an extent per time, which changes an amount. */
function changeByReactions(species: Quantity, symbols: Symbols): Term {
  let sum: Term | undefined;
  for (const participant of symbols.quantities.participants.get(species) ?? []) {
    const { reaction, isProduct } = participant;
    const [count, rate] = [stoichiometryOf(participant, symbols), symbols.valueOf(reaction)];
    if (sum) sum = infix(sum, isProduct ? '+' : '-', product(count, rate));
    else if (isProduct) sum = product(count, rate);
    else sum = count.text === ONE.text ? negative(rate) : product(negative(count), rate);
  }
  const ofAmount = product(conversionOf(species, symbols), sum ?? ZERO);
  const { volume, name, stored } = species;
  return volume && name === stored ? infix(ofAmount, '/', symbols.valueOf(volume)) : ofAmount;
}

/** The rate of change of what holds a quantity, or for an algebraic unknown the formula that is to be 0. */
export function equationOf(quantity: Quantity, symbols: Symbols): Term {
  if (quantity.role === 'reacting') return changeByReactions(quantity, symbols);
  return quantity.role === 'held' ? ZERO : symbols.translate(quantity.math as XmlElement);
}

/** Defines what `rateOf` asks for. A concentration c = n/V changes at (n' - c V')/V. */
export function defineRates(symbols: Symbols): void {
  for (const [quantity, rateName] of symbols.rates) {
    const { volume, name, stored, element } = quantity;
    let rate = equationOf(quantity, symbols);
    if (volume && name !== stored) {
      const dilution = product(atom(name), symbols.rateOf(volume, element));
      rate = infix(infix(rate, '-', dilution), '/', symbols.valueOf(volume));
    }
    symbols.fields.add('definitions', rateName, rate.text, quantity.math ?? element);
  }
}
