// Everything in an SBML model that has a value, and what determines that value.
import { suggestName } from '@bautin/equations';
import { mathOf } from '../mathml/translate.ts';
import { elementsOf, type Report, type XmlElement } from '../xml/index.ts';
import { flagOf, idOf, listed, numberOf, required } from './attributes.ts';

export interface Quantity {
  /** That of a local parameter is its reaction's, "_" and its own. */
  readonly id: string;
  readonly kind: 'compartment' | 'species' | 'parameter' | 'stoichiometry' | 'reaction';
  readonly element: XmlElement;
  /** What it is called in formulas. */
  name: string;
  /**
   * The variable or parameter that holds it, which is what an event sets. If this is not `name`, it holds the amount of
   * a species, and `name` is that divided by the size of the compartment.
   */
  stored: string;
  /** What determines it between events. One that is `held` has no rule, and no reaction changes it. */
  role: 'held' | 'assigned' | 'rate' | 'algebraic' | 'reacting';
  /** The expression of its rule or kinetic law. */
  math?: XmlElement | undefined;
  /** The expression of its initial assignment. */
  initial?: XmlElement | undefined;
  isSetByEvent?: boolean;
  /** For a species whose symbol is a concentration, the compartment. */
  volume?: Quantity | undefined;
  /** For a reaction, its local parameters by their own ids. */
  locals?: Map<string, Quantity>;
  /** For a local parameter, its reaction. */
  owner?: Quantity;
}

/** A reactant or a product of a reaction. */
export interface Participant {
  readonly reaction: Quantity;
  readonly element: XmlElement;
  readonly isProduct: boolean;
}

/** Bounds the search for the nearest id. */
const MAX_CANDIDATES = 5000;

export class Quantities {
  readonly model: XmlElement;
  readonly level: number;
  readonly report: Report;
  /** In the order of the file, with the local parameters. */
  readonly all: Quantity[] = [];
  readonly byId: Map<string, Quantity> = new Map();
  readonly functions: Map<string, XmlElement> = new Map();
  readonly participants: Map<Quantity, Participant[]> = new Map();
  /** The expressions of the algebraic rules, each with its rule. */
  readonly constraints: Map<XmlElement, XmlElement> = new Map();
  private readonly declared: Map<string, XmlElement> = new Map();

  constructor(model: XmlElement, level: number, report: Report) {
    this.model = model;
    this.level = level;
    this.report = report;
    for (const each of this.listed('listOfFunctionDefinitions', 'functionDefinition'))
      this.functions.set(this.claim(each), each);
    for (const each of this.listed('listOfCompartments', 'compartment')) this.declare(each, 'compartment');
    for (const each of this.listed('listOfSpecies', 'species')) this.declareSpecies(each);
    for (const each of this.listed('listOfParameters', 'parameter')) this.declare(each, 'parameter');
    for (const each of this.listed('listOfReactions', 'reaction')) this.declareReaction(each);
    for (const each of this.listed('listOfRules', 'assignmentRule', 'rateRule', 'algebraicRule')) this.readRule(each);
    for (const each of this.listed('listOfInitialAssignments', 'initialAssignment')) this.readInitial(each);
    for (const event of this.listed('listOfEvents', 'event')) {
      if (event.attributes.id !== undefined) this.claim(event);
      for (const each of listed(event, 'listOfEventAssignments', ['eventAssignment'], report))
        this.readEventAssignment(each);
    }
  }

  find(id: string, place: XmlElement): Quantity {
    const found = this.byId.get(id);
    if (found) return found;
    const other = this.declared.get(id);
    if (other) this.report.fail(place, `"${id}" is the id of a <${other.name}>, which has no value.`);
    const known = [...this.byId.keys()].slice(0, MAX_CANDIDATES);
    return this.report.fail(place, `Unknown id "${id}". ${suggestName(id, known)}`);
  }

  /** The quantity that an attribute names. */
  named(element: XmlElement, attribute: string, kind?: Quantity['kind']): Quantity {
    const found = this.find(required(element, attribute, this.report), element);
    if (kind && found.kind !== kind) this.report.fail(element, `"${found.id}" is a ${found.kind}, not a ${kind}.`);
    return found;
  }

  /** In Level 2, all but species are constant unless they say otherwise. */
  isConstant({ element, kind }: Quantity): boolean {
    return flagOf(element, 'constant', this.report) ?? (kind !== 'species' && this.level === 2);
  }

  private listed(list: string, ...kinds: string[]): XmlElement[] {
    return listed(this.model, list, kinds, this.report);
  }

  private claim(element: XmlElement): string {
    const id = idOf(element, this.report);
    const earlier = this.declared.get(id);
    if (earlier) this.report.fail(element, `The <${earlier.name}> on line ${earlier.line} has this id already.`);
    this.declared.set(id, element);
    return id;
  }

  private add(id: string, element: XmlElement, kind: Quantity['kind']): Quantity {
    const quantity: Quantity = { id, kind, element, name: id, stored: id, role: 'held' };
    this.all.push(quantity);
    return quantity;
  }

  private declare(element: XmlElement, kind: Quantity['kind']): Quantity {
    const quantity = this.add(this.claim(element), element, kind);
    this.byId.set(quantity.id, quantity);
    return quantity;
  }

  private declareSpecies(element: XmlElement): void {
    const species = this.declare(element, 'species');
    const compartment = this.named(element, 'compartment', 'compartment');
    const isPoint = numberOf(compartment.element, 'spatialDimensions', this.report) === 0;
    // In Level 3 even a compartment of no dimensions may have a size.
    const hasSize = !isPoint || (this.level > 2 && compartment.element.attributes.size !== undefined);
    if (hasSize && !flagOf(element, 'hasOnlySubstanceUnits', this.report)) species.volume = compartment;
  }

  private declareReaction(element: XmlElement): void {
    const { report } = this;
    if (flagOf(element, 'fast', report)) {
      report.fail(element, 'Fast reactions cannot be read. Remove fast="true", and give it large rate constants.');
    }
    const reaction = this.declare(element, 'reaction');
    const [law] = elementsOf(element, 'kineticLaw');
    reaction.role = 'assigned';
    reaction.math = mathOf(law, report);
    reaction.locals = new Map();
    for (const list of ['listOfParameters', 'listOfLocalParameters']) {
      for (const each of listed(law, list, ['parameter', 'localParameter'], report)) {
        const id = idOf(each, report);
        if (reaction.locals.has(id)) report.fail(each, 'Another parameter of this reaction has this id already.');
        const local = this.add(`${reaction.id}_${id}`, each, 'parameter');
        local.owner = reaction;
        reaction.locals.set(id, local);
      }
    }
    for (const list of ['listOfReactants', 'listOfProducts']) {
      for (const each of listed(element, list, ['speciesReference'], report))
        this.declareParticipant({ reaction, element: each, isProduct: list === 'listOfProducts' });
    }
    for (const each of listed(element, 'listOfModifiers', ['modifierSpeciesReference'], report))
      this.named(each, 'species', 'species');
  }

  private declareParticipant(participant: Participant): void {
    const { element } = participant;
    if (element.attributes.id !== undefined && this.level > 2) this.declare(element, 'stoichiometry');
    const species = this.named(element, 'species', 'species');
    if (flagOf(species.element, 'boundaryCondition', this.report) || this.isConstant(species)) return;
    species.role = 'reacting';
    if (!this.participants.has(species)) this.participants.set(species, []);
    this.participants.get(species)?.push(participant);
  }

  /** What a rule or an event changes. */
  private changedBy(element: XmlElement): Quantity {
    const target = this.named(element, 'variable');
    if (target.kind === 'reaction')
      this.report.fail(element, `"${target.id}" is a reaction, whose rate cannot be set.`);
    if (flagOf(target.element, 'constant', this.report))
      this.report.fail(element, `"${target.id}" is declared constant on line ${target.element.line}.`);
    return target;
  }

  /** Undefined for an element without math, which has no effect. */
  private effectOf(element: XmlElement): XmlElement | undefined {
    const math = mathOf(element, this.report);
    if (!math) this.report.warn(element, 'It has no formula, and is ignored.');
    return math;
  }

  private readRule(rule: XmlElement): void {
    const math = this.effectOf(rule);
    if (!math) return;
    if (rule.name === 'algebraicRule') {
      this.constraints.set(math, rule);
      return;
    }
    const target = this.changedBy(rule);
    if (target.role === 'reacting')
      this.report.fail(rule, `Reactions change "${target.id}", so it can have a rule only as a boundary species.`);
    if (target.math) this.report.fail(rule, `"${target.id}" has a rule already, near line ${target.math.line}.`);
    target.role = rule.name === 'rateRule' ? 'rate' : 'assigned';
    target.math = math;
  }

  private readInitial(assignment: XmlElement): void {
    const math = this.effectOf(assignment);
    if (!math) return;
    const target = this.named(assignment, 'symbol');
    const earlier = target.initial ?? (target.role === 'assigned' && (target.math ?? target.element));
    if (earlier)
      this.report.fail(assignment, `"${target.id}" has its initial value already, near line ${earlier.line}.`);
    target.initial = math;
  }

  private readEventAssignment(assignment: XmlElement): void {
    if (!mathOf(assignment, this.report)) return;
    const target = this.changedBy(assignment);
    if (target.role === 'assigned')
      this.report.fail(assignment, `"${target.id}" has an assignment rule, so no event can set it.`);
    target.isSetByEvent = true;
  }
}
