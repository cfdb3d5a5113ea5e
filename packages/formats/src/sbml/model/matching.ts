// An algebraic rule does not say what it determines. That follows from a matching of rules to what nothing else determines.
import type { XmlElement } from '../xml/index.ts';
import { flagOf } from './attributes.ts';
import { idsIn, ratedIn, sourcesOf, TIME } from './dependencies.ts';
import type { Quantities, Quantity } from './quantities.ts';

/** What a rule could determine, directly or through assigned values, the likeliest first. */
function candidatesOf(math: XmlElement, quantities: Quantities): Quantity[] {
  const ids = new Set(idsIn(math));
  // SBML lets no rule determine what it takes rateOf of.
  for (const id of ratedIn(math)) ids.delete(id);
  const found: Quantity[] = [];
  for (const id of ids) {
    const quantity = quantities.byId.get(id);
    if (!quantity) continue;
    if (quantity.role === 'held' && !quantities.isConstant(quantity)) found.push(quantity);
    for (const source of sourcesOf(quantity)) ids.add(source);
  }
  return found.sort((a, b) => unlikelinessOf(a, quantities) - unlikelinessOf(b, quantities));
}

/** Where there is a choice, what an event sets has a source already, and a boundary species is given from outside. */
function unlikelinessOf({ kind, element, isSetByEvent }: Quantity, { report }: Quantities): number {
  return isSetByEvent ? 2 : Number(kind === 'species' && flagOf(element, 'boundaryCondition', report) === true);
}

/** The expression of the rule that each unknown is matched to, by augmenting paths found breadth first. */
export function matchUnknowns(quantities: Quantities): Map<Quantity, XmlElement> {
  const candidates = new Map([...quantities.constraints.keys()].map((math) => [math, candidatesOf(math, quantities)]));
  const ruleOf = new Map<Quantity, XmlElement>();
  const unknownOf = new Map<XmlElement, Quantity>();
  const augment = (start: XmlElement): boolean => {
    const reachedFrom = new Map<Quantity, XmlElement>();
    const queue = [start];
    for (const rule of queue) {
      for (const candidate of candidates.get(rule) ?? []) {
        if (reachedFrom.has(candidate)) continue;
        reachedFrom.set(candidate, rule);
        const holder = ruleOf.get(candidate);
        if (holder) {
          queue.push(holder);
          continue;
        }
        for (let unknown: Quantity | undefined = candidate; unknown; ) {
          const taker = reachedFrom.get(unknown) as XmlElement;
          const released = unknownOf.get(taker);
          ruleOf.set(unknown, taker);
          unknownOf.set(taker, unknown);
          unknown = released;
        }
        return true;
      }
    }
    return false;
  };
  for (const [math, rule] of quantities.constraints) {
    if (augment(math)) continue;
    for (const id of idsIn(math)) if (id !== TIME && !quantities.functions.has(id)) quantities.find(id, rule);
    quantities.report.fail(
      rule,
      'The model is overdetermined: all that this rule names is constant, or is determined by reactions or other rules.',
    );
  }
  for (const [math, rule] of quantities.constraints) {
    const spare = candidates.get(math)?.find((each) => !ruleOf.has(each) && !each.isSetByEvent);
    if (!spare) continue;
    const choice = `It is taken to determine "${unknownOf.get(math)?.id}", but could as well determine "${spare.id}".`;
    quantities.report.warn(rule, `${choice} Declare the one that keeps its value constant.`);
  }
  return ruleOf;
}
