import { boundaryField } from './boundary/fields.ts';
import { checkAlgebraic } from './constraints/field.ts';
import { eventsField } from './events/fields.ts';
import { describe, finite, interval, isRecord, refuseOthers, text, texts, truth } from './field-checks.ts';
import { isName } from './formula/tokens.ts';
import { FieldError, InputError } from './input-error.ts';
import type { Formulas, Model } from './model.ts';
import { suggestName, TIME } from './names.ts';
import { checkNoiseNames, isDriven, noiseField } from './noise/fields.ts';

const FORMULA_FIELDS = ['equations', 'definitions', 'functions', 'aux', 'history', 'initial', 'volumes'];

/** How each field is checked and copied, in the order in which a model is saved. */
const FIELDS = new Map<string, (value: unknown, field: string) => unknown>([
  ['name', text],
  ['description', text],
  ['citation', text],
  ['parameters', numbers],
  ['variables', numbers],
  ...FORMULA_FIELDS.map((field) => [field, textsByName] as const),
  ['algebraic', texts],
  ['tables', tables],
  ['events', eventsField],
  ['fixedAtStart', texts],
  ['noise', noiseField],
  ['rhs', callable],
  ['discrete', truth],
  ['forcing', text],
  ['angles', periods],
  ['boundary', boundaryField],
  ['descriptions', textsByName],
  ['units', textsByName],
  ['labels', textsByName],
  ['ranges', ranges],
  ['simulation', simulationDefaults],
  ['heldTime', finite],
  ['warnings', texts],
]);
const REQUIRED = ['name', 'parameters', 'variables'];

/** A frozen copy of a definition, which may come from untyped code. The insides of formulas are not looked at. */
export function validatedCopy(definition: unknown): Model {
  if (!isRecord(definition)) throw new InputError(`A model must be an object, not ${describe(definition)}.`);
  refuseOthers(definition, [...FIELDS.keys()], '');
  const copy: Record<string, unknown> = {};
  for (const [field, check] of FIELDS) {
    if (definition[field] !== undefined) copy[field] = check(definition[field], field);
    else if (REQUIRED.includes(field)) throw new FieldError(field, 'It is missing.');
  }
  const stray =
    copy.rhs &&
    [...FORMULA_FIELDS, 'algebraic', 'tables', 'events', 'fixedAtStart', 'noise'].find((field) => copy[field]);
  if (stray) throw new FieldError(stray as string, 'A model has either formulas or a function "rhs", not both.');
  if (!copy.rhs && !copy.equations) throw new FieldError('equations', 'It is missing, and so is a function "rhs".');
  if ((copy.algebraic as string[] | undefined)?.length === 0) delete copy.algebraic;
  const model = Object.freeze(copy) as unknown as Model;
  checkNames(model);
  checkReferences(model);
  if (!model.rhs) checkNoiseNames(model);
  checkAlgebraic(model);
  return model;
}

function checkNames({ variables, parameters, equations }: Model): void {
  const names = Object.keys(variables);
  if (names.length === 0) throw new FieldError('variables', 'A model needs at least one variable.');
  for (const name of Object.keys(equations ?? {})) {
    if (Object.hasOwn(variables, name)) continue;
    throw new FieldError(`equations.${name}`, `Unknown variable "${name}". ${suggestName(name, names)}`);
  }
  for (const name of names) {
    if (Object.hasOwn(parameters, name)) throw new FieldError(`parameters.${name}`, `"${name}" is also a variable.`);
    if (equations && !Object.hasOwn(equations, name)) throw new FieldError(`equations.${name}`, 'It is missing.');
  }
}

/** The fields that speak of the model's names use only those. */
function checkReferences(model: Model): void {
  const values = [...Object.keys(model.variables), ...Object.keys(model.parameters)];
  const { aux, history, initial, volumes, events: jumps } = model.rhs ? ({} as Partial<Formulas>) : model;
  const all = [...values, ...Object.keys(aux ?? {}), TIME];
  refuseOthers(model.angles ?? {}, values, 'angles.', 'variable');
  if (model.discrete && model.forcing !== undefined)
    throw new FieldError('forcing', 'A map cannot be forced. Give it a variable for the phase of the forcing.');
  const { free = [], guess = {} } = model.boundary ?? {};
  refuseOthers(
    Object.fromEntries(free.map((name) => [name, 0])),
    Object.keys(model.parameters),
    'boundary.free.',
    'parameter',
  );
  if (new Set(free).size < free.length) throw new FieldError('boundary.free', 'A parameter is given twice.');
  refuseOthers(guess, [...Object.keys(model.variables), ...free, TIME], 'boundary.guess.', 'variable');
  // The Markov variables of a driven model are parameters.
  refuseOthers(history ?? {}, isDriven(model) ? values : Object.keys(model.variables), 'history.', 'variable');
  refuseOthers(initial ?? {}, values, 'initial.', 'variable or parameter');
  refuseOthers(volumes ?? {}, Object.keys(model.variables), 'volumes.', 'variable');
  refuseOthers(model.ranges ?? {}, values, 'ranges.', 'parameter or variable');
  for (const field of ['descriptions', 'units', 'labels'] as const)
    refuseOthers(model[field] ?? {}, all, `${field}.`, 'name');
  jumps?.forEach(({ set }, i) => {
    refuseOthers(set, values, `events.${i}.set.`, 'variable or parameter');
  });
}

function ranges(value: unknown, field: string): object {
  const given = Object.entries(record(value, field, interval));
  return Object.freeze(Object.fromEntries(given.map(([name, range]) => [name, interval(range, field)])));
}

function periods(value: unknown, field: string): object {
  return record(value, field, (item, path) => {
    if (finite(item, path) <= 0) throw new FieldError(path, `Expected a period above 0, not ${item}.`);
  });
}

function simulationDefaults(value: unknown, field: string): object {
  const copy = numbers(value, field);
  refuseOthers(copy, ['time', 'start', 'dt', 'transient', 'accuracy', 'step', 'seed'], `${field}.`);
  return copy;
}

function tables(value: unknown, field: string): object {
  const given = record(value, field, (_, path, name) => checkName(name, path));
  return Object.freeze(
    Object.fromEntries(Object.entries(given).map(([name, item]) => [name, table(item, `${field}.${name}`)])),
  );
}

function table(value: unknown, field: string): object {
  if (!isRecord(value)) throw new FieldError(field, `Expected an object, not ${describe(value)}.`);
  refuseOthers(value, ['from', 'to', 'values', 'interpolation'], `${field}.`);
  const [from, to] = [finite(value.from, `${field}.from`), finite(value.to, `${field}.to`)];
  const { values, interpolation = 'linear' } = value;
  if (!Array.isArray(values) || values.length < 2) {
    throw new FieldError(`${field}.values`, 'Expected a list of at least two numbers.');
  }
  const spacing = (to - from) / (values.length - 1);
  if (!(spacing > 0 && spacing < Infinity)) {
    throw new FieldError(`${field}.to`, `Expected a number above "from", ${from}, by a finite amount.`);
  }
  if (interpolation !== 'linear' && interpolation !== 'step' && interpolation !== 'cubic') {
    throw new FieldError(
      `${field}.interpolation`,
      `Expected "linear", "step" or "cubic", not ${describe(interpolation)}.`,
    );
  }
  const copy = Array.from(values, (item, i) => finite(item, `${field}.values.${i}`));
  return Object.freeze({ from, to, values: Object.freeze(copy), interpolation });
}

function checkName(name: string, field: string): void {
  if (!isName(name)) throw new FieldError(field, `"${name}" cannot be a name: use letters, digits and "_".`);
  if (name === TIME) throw new FieldError(field, `The name "${TIME}" stands for time.`);
}

function callable(value: unknown, field: string): unknown {
  if (typeof value !== 'function') throw new FieldError(field, `Expected a function, not ${describe(value)}.`);
  return value;
}

function numbers(value: unknown, field: string): object {
  return record(value, field, (item, path, name) => {
    checkName(name, path);
    finite(item, path);
  });
}

function textsByName(value: unknown, field: string): object {
  return record(value, field, text);
}

function record(value: unknown, field: string, check: (item: unknown, path: string, name: string) => void): object {
  if (!isRecord(value)) throw new FieldError(field, `Expected an object, not ${describe(value)}.`);
  const copy = { ...value };
  for (const [name, item] of Object.entries(copy)) check(item, `${field}.${name}`, name);
  return Object.freeze(copy);
}
