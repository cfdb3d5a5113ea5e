// The names and formulas of a model, as its MathML is translated.
import { SEED, suggestName } from '@bautin/equations';
import { BUILT_IN, SUPPLIED } from '../mathml/operators.ts';
import { atom, callOf, type Term, ZERO } from '../mathml/terms.ts';
import { expressionIn, idIn, mathOf, rateOfOperand, type Scope, translate } from '../mathml/translate.ts';
import { elementsOf, type Report, type XmlElement } from '../xml/index.ts';
import { numberOf } from './attributes.ts';
import { movingIds, ratedIn } from './dependencies.ts';
import { Fields } from './fields.ts';
import { matchUnknowns } from './matching.ts';
import type { Quantities, Quantity } from './quantities.ts';

interface Lambda {
  readonly name: string;
  readonly element: XmlElement;
  readonly argumentIds: readonly string[];
  /** The places of the arguments that it takes rateOf of. Their rates are passed as further arguments. */
  readonly rated: readonly number[];
  readonly body: XmlElement | undefined;
}

/** The name of time in formulas, and that of the seed in a random run. */
const RESERVED: ReadonlySet<string> = new Set(['t', SEED]);

export class Symbols {
  readonly quantities: Quantities;
  readonly report: Report;
  readonly fields: Fields = new Fields();
  /** The ids whose values can change in a run. */
  readonly moving: ReadonlySet<string>;
  /** What some formula needs the value of. */
  readonly used: Set<Quantity> = new Set();
  /** The name of each rate of change that a formula asks for. */
  readonly rates: Map<Quantity, string> = new Map();
  /** The concentrations that have rate rules, in compartments whose sizes change. */
  readonly ratedConcentrations: readonly Quantity[];
  private readonly taken: Set<string>;
  private readonly lambdas: Map<string, Lambda> = new Map();
  /** The functions that are called. No other is translated. */
  private readonly called: Set<Lambda> = new Set();
  private readonly supplied: Map<string, string> = new Map();

  constructor(quantities: Quantities) {
    this.quantities = quantities;
    this.report = quantities.report;
    for (const [unknown, math] of matchUnknowns(quantities)) {
      unknown.role = 'algebraic';
      unknown.math = math;
    }
    this.moving = movingIds(quantities);
    this.ratedConcentrations = quantities.all.filter(
      ({ role, volume }) => role === 'rate' && volume && this.moving.has(volume.id),
    );
    this.taken = new Set([...RESERVED, ...quantities.byId.keys(), ...quantities.functions.keys()]);
    for (const quantity of quantities.all) {
      const { id, owner, element } = quantity;
      if (owner || RESERVED.has(id)) quantity.name = this.unique(id);
      if (RESERVED.has(id))
        this.report.warn(
          element,
          `It is called "${quantity.name}" here, since "${id}" is the ${id === SEED ? 'seed' : 'time'}.`,
        );
      quantity.stored = quantity.name;
    }
    for (const quantity of quantities.all) this.chooseStorage(quantity);
    for (const [id, element] of quantities.functions) this.declareFunction(id, element);
  }

  /** A name that nothing else in the model has. */
  unique(wanted: string): string {
    let name = wanted;
    for (let count = 1; this.taken.has(name); count++) name = `${wanted}_${count > 1 ? count : ''}`;
    this.taken.add(name);
    return name;
  }

  /** The formula of a MathML expression. `locals` are the parameters of a kinetic law. */
  translate(
    math: XmlElement,
    locals?: ReadonlyMap<string, Quantity>,
    termOf: (quantity: Quantity) => Term = (quantity) => this.valueOf(quantity),
  ): Term {
    const find = (id: string, place: XmlElement): Quantity => locals?.get(id) ?? this.quantities.find(id, place);
    return translate(
      math,
      this.scopeOf(
        (id, place) => termOf(find(id, place)),
        (id, place) => this.rateOf(find(id, place), place),
      ),
    );
  }

  valueOf(quantity: Quantity): Term {
    this.used.add(quantity);
    return atom(quantity.name);
  }

  rateOf(quantity: Quantity, place: XmlElement): Term {
    const { id, role, volume, name, stored } = quantity;
    if (quantity.owner || !this.moving.has(id)) return ZERO;
    if (role === 'assigned' || role === 'algebraic')
      this.report.fail(
        place,
        `This needs the rate of change of "${id}", which neither reactions nor a rate rule give.`,
      );
    if (volume && name !== stored) this.rateOf(volume, place);
    else if (role === 'held') return ZERO;
    if (!this.rates.has(quantity)) this.rates.set(quantity, this.unique(`${id}_rate`));
    return atom(this.rates.get(quantity) as string);
  }

  /** Comes last, when all calls are known. */
  defineFunctions(): void {
    for (const { name, element, argumentIds, rated, body } of this.called) {
      const names = new Map(argumentIds.map((id) => [id, RESERVED.has(id) ? this.unique(id) : id]));
      // A call without arguments is a name, which an argument would hide.
      for (const id of argumentIds) if (this.lambdas.has(id)) names.set(id, this.unique(id));
      const rates = new Map(rated.map((k) => [argumentIds[k], this.unique(`${argumentIds[k]}_rate`)]));
      const scope = this.scopeOf(
        (id, place) => atom(names.get(id) ?? this.report.fail(place, `"${id}" is no argument of this function.`)),
        (id, place) =>
          atom(rates.get(id) ?? this.report.fail(place, `The rate of "${id}" is not known in this function.`)),
      );
      const { text } = translate(body ?? this.report.fail(element, 'The function is used, but has no formula.'), scope);
      if (argumentIds.length === 0) this.fields.add('definitions', name, text, element);
      else this.fields.add('functions', `${name}(${[...names.values(), ...rates.values()].join(', ')})`, text, element);
    }
  }

  /**
   * Reactions and events change amounts, so in a compartment whose size changes the amount is held. So it is in one
   * of no dimensions, where the amount keeps the id.
   */
  private chooseStorage(species: Quantity): void {
    const { id, role, volume } = species;
    if (!volume || (role !== 'held' && role !== 'reacting')) return;
    if (numberOf(volume.element, 'spatialDimensions', this.report) === 0)
      species.name = this.unique(`${id}_concentration`);
    else if (this.moving.has(volume.id)) species.stored = this.unique(`${id}_amount`);
  }

  private declareFunction(id: string, element: XmlElement): void {
    const { report } = this;
    const lambda = mathOf(element, report);
    if (lambda && lambda.name !== 'lambda') report.fail(lambda, 'The formula of a function must be a <lambda>.');
    const argumentIds = elementsOf(lambda, 'bvar').map((bvar) => {
      const argument = idIn(bvar);
      return /^[A-Za-z_]\w*$/.test(argument) ? argument : report.fail(bvar, `"${argument}" is not an id.`);
    });
    if (new Set(argumentIds).size < argumentIds.length) report.fail(element, 'Two arguments have the same id.');
    const children = elementsOf(lambda).filter(({ name }) => name !== 'bvar');
    const body = lambda && expressionIn({ ...lambda, children }, report);
    const name = RESERVED.has(id) || BUILT_IN.has(id) ? this.unique(id) : id;
    const ratedIds = new Set(ratedIn(body));
    const rated = argumentIds.flatMap((argument, k) => (ratedIds.has(argument) ? k : []));
    this.lambdas.set(id, { name, element, argumentIds, rated, body });
  }

  private scopeOf(value: Scope['valueOf'], rateOf: Scope['rateOf']): Scope {
    const scope: Scope = {
      report: this.report,
      valueOf: value,
      rateOf,
      call: (id, args, operands, place) => this.call(id, args, (k) => rateOfOperand(operands[k], scope), place),
      supply: (kind) => this.supply(kind),
    };
    return scope;
  }

  private call(id: string, args: readonly Term[], rateAt: (k: number) => Term, place: XmlElement): Term {
    const lambda =
      this.lambdas.get(id) ??
      this.report.fail(place, `Unknown function "${id}". ${suggestName(id, [...this.lambdas.keys()])}`);
    const count = lambda.argumentIds.length;
    if (lambda.body && count !== args.length)
      this.report.fail(place, `"${id}" takes ${count} argument${count === 1 ? '' : 's'}, not ${args.length}.`);
    this.called.add(lambda);
    return count === 0 ? atom(lambda.name) : callOf(lambda.name, [...args, ...lambda.rated.map(rateAt)]);
  }

  private supply(kind: keyof typeof SUPPLIED): string {
    const known = this.supplied.get(kind);
    if (known) return known;
    const name = this.unique(kind);
    const [argumentList, text] = SUPPLIED[kind];
    this.fields.add('functions', `${name}(${argumentList})`, text, this.quantities.model);
    this.supplied.set(kind, name);
    return name;
  }
}
