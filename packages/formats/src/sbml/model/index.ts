// An SBML model as a model of formulas.
import { defineModel, FieldError, InputError, initialValues, type Model, type ModelEvent } from '@bautin/equations';
import { literal } from '../mathml/terms.ts';
import { elementsOf, type Report, type XmlElement } from '../xml/index.ts';
import { listed, numberOf } from './attributes.ts';
import { idsIn } from './dependencies.ts';
import { describeModel, describeQuantities } from './describe.ts';
import { eventsOf } from './events.ts';
import { refusePackages } from './packages.ts';
import { Quantities } from './quantities.ts';
import { defineRates } from './rates.ts';
import { Symbols } from './symbols.ts';
import { declareValues, supplyValue } from './values.ts';

/** Every model needs a variable, though rules and events alone may give all that is wanted. */
function addPlaceholder(symbols: Symbols): void {
  const { fields, quantities } = symbols;
  const name = symbols.unique('placeholder');
  fields.add('variables', name, 1, quantities.model);
  // With the rate 0 it would be a conserved total.
  fields.add('equations', name, `1 - ${name}`, quantities.model);
  fields.add('descriptions', name, 'stands in for a variable, since nothing in the model has a rate', quantities.model);
}

/** Puts the values of the initial formulas in place. A formula that names no quantity has then served. */
function computeStart(values: ReadonlyMap<string, number>, { quantities, fields, report }: Symbols): void {
  for (const { stored, role, element, initial, isSetByEvent, volume, kind } of quantities.all) {
    const value = values.get(stored);
    if (value === undefined) continue;
    const isFixed = initial ? !volume && !idsIn(initial).some((id) => quantities.byId.has(id)) : kind !== 'species';
    if (isFixed || !Number.isFinite(value)) fields.remove('initial', stored);
    if (Number.isFinite(value)) fields.add(role === 'held' ? 'parameters' : 'variables', stored, value, element);
    else if (role === 'held' && !isSetByEvent) {
      // A parameter must be finite, and a definition need not be.
      fields.remove('parameters', stored);
      fields.add('definitions', stored, literal(value).text, element);
      fields.add('aux', stored, stored, element);
    } else if (role !== 'algebraic') report.fail(element, `Its initial value is ${value}, and must be finite.`);
  }
}

function assemble(symbols: Symbols, events: readonly ModelEvent[]): Model {
  const { quantities, fields, report } = symbols;
  const { model } = quantities;
  const algebraic = quantities.all.filter(({ role }) => role === 'algebraic').map(({ stored }) => stored);
  const description = describeModel(model);
  const { warnings } = report;
  const rest = {
    name: report.name ?? report.stem ?? (model.attributes.id?.trim() || 'model'),
    ...(description && { description }),
    algebraic,
    ...(events.length > 0 && { events }),
    ...(warnings.length > 0 && { warnings }),
  };
  const define = (): Model => defineModel({ ...rest, ...fields.toObject() });
  const located = <T>(task: () => T): T => {
    try {
      return task();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!(error instanceof FieldError)) return report.fail(model, error.message);
      return report.fail(fields.places.get(error.field.split('.', 2).join('.')) ?? model, error.problem);
    }
  };
  if (fields.count('initial') > 0) {
    const values = located(() => initialValues(define()));
    computeStart(values, symbols);
  }
  describeQuantities(symbols);
  return located(define);
}

export function modelOf(root: XmlElement, report: Report): Model {
  refusePackages(root, report);
  const [model = report.fail(root, 'The file has no <model>.'), second] = elementsOf(root, 'model');
  if (second) report.fail(second, 'A file holds one model, and this is a second.');
  const symbols = new Symbols(new Quantities(model, numberOf(root, 'level', report) as number, report));
  const [constraint] = listed(model, 'listOfConstraints', ['constraint'], report);
  if (constraint) report.warn(constraint, 'Constraints are ignored: nothing checks that they hold.');
  const lacking = declareValues(symbols);
  const events = eventsOf(symbols);
  defineRates(symbols);
  symbols.defineFunctions();
  for (const quantity of lacking) {
    if (symbols.used.has(quantity)) supplyValue(quantity, symbols);
    else if (quantity.kind !== 'compartment')
      report.warn(quantity.element, 'It has no value and no use, and is left out.');
  }
  if (symbols.fields.count('variables') === 0) addPlaceholder(symbols);
  return assemble(symbols, events);
}
