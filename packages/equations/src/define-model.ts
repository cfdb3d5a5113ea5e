import { type Total, totalsOf, withTotals } from './conservation/totals.ts';
import { describe, isRecord } from './field-checks.ts';
import { type Expressions, lowerModel } from './formula/lower.ts';
import { InputError } from './input-error.ts';
import type {
  ClassOptions,
  FormulaModel,
  MapDefinition,
  Model,
  ModelDefinition,
  ModelValues,
  SavedModel,
} from './model.ts';
import { resolveName, TIME } from './names.ts';
import { validatedCopy } from './validate.ts';

/** Every model that has been checked, with its graph. Models that differ only in their values share one. */
const checked = new WeakMap<object, Expressions | undefined>();

/** Checks a definition, and gives a frozen copy of it. A model that was checked before is returned as it is. */
export function defineModel<V extends string, P extends string>(definition: MapDefinition<V, P>): MapDefinition<V, P>;
export function defineModel<V extends string, P extends string>(definition: ModelDefinition<V, P>): Model<V, P>;
export function defineModel<V extends string, P extends string>(definition: ModelDefinition<V, P>): Model<V, P> {
  if (checked.has(definition)) return definition;
  const model = validatedCopy(definition);
  checked.set(model, model.rhs ? undefined : lowerModel(model));
  return model as Model<V, P>;
}

export function expressionsOf(model: FormulaModel): Expressions {
  return checked.get(defineModel(model)) as Expressions;
}

/** The model's conserved totals, if one of `names` is not a parameter or a variable. Finding them takes time. */
export function totalsFor(model: Model, names: readonly string[]): Total[] {
  const isOwn = (name: string): boolean =>
    Object.hasOwn(model.parameters, name) || Object.hasOwn(model.variables, name);
  return model.rhs || names.every(isOwn) ? [] : totalsOf(model, expressionsOf(model));
}

/**
 * The same model with other parameter values, conserved totals or held time (`set`), or another initial state (`init`).
 * `forcing` and `angle` set its fields `forcing` and `angles`.
 * A total is set last, by moving the initial state, which is all that holds it.
 */
export function withValues<V extends string, P extends string>(
  definition: Model<V, P>,
  { set, init, forcing, angle }: ModelValues<NoInfer<V>, NoInfer<P>> = {},
): Model<V, P> {
  const model = withClass(defineModel(definition), { forcing, angle });
  const [values, time] = separateTime(model, set);
  const [parameters, others] = separateOthers(model, values);
  const changed = withFields(model, {
    ...(time === undefined ? {} : { heldTime: time }),
    parameters: replaceValues(model, 'set', parameters),
    variables: replaceValues(model, 'init', init),
    ...withoutDrawn(model, init),
  });
  const totals = totalsFor(changed, Object.keys(others));
  const present = Object.fromEntries(totals.map(({ name, total }) => [name, total]));
  const wanted = replaceValues(model, 'set', others, { ...changed.parameters, ...present });
  if (totals.length === 0) return changed as Model<V, P>;
  return withFields(changed, { variables: withTotals(changed.variables, totals, wanted) }) as Model<V, P>;
}

/** An initial value that is given is no longer drawn. */
function withoutDrawn(model: Model, init: Readonly<Record<string, unknown>> = {}): Pick<FormulaModel, 'noise'> {
  if (model.rhs || !model.noise?.initial) return {};
  const variables = Object.keys(model.variables);
  const given = Object.keys(init).flatMap((key) =>
    init[key] === undefined ? [] : resolveName(key, variables, 'variable', model),
  );
  const initial = Object.entries(model.noise.initial).filter(([name]) => !given.includes(name));
  return { noise: Object.freeze({ ...model.noise, initial: Object.freeze(Object.fromEntries(initial)) }) };
}

function withClass(model: Model, { forcing, angle = [] }: ClassOptions): Model {
  const variables = Object.keys(model.variables);
  const given = Array.isArray(angle) ? angle.map((name) => [name, 2 * Math.PI]) : Object.entries(angle);
  if (forcing === undefined && given.length === 0) return model;
  const angles = Object.fromEntries(
    given.map(([name, period]) => [resolveName(name, variables, 'variable', model), period]),
  );
  return defineModel({
    ...model,
    ...(forcing !== undefined && { forcing: `${forcing}` }),
    ...(given.length > 0 && { angles: { ...model.angles, ...angles } }),
  });
}

export function withFields(
  model: Model,
  fields: Partial<Pick<FormulaModel, 'parameters' | 'variables' | 'heldTime' | 'noise'>>,
): Model {
  const changed = Object.freeze({ ...model, ...fields });
  checked.set(changed, checked.get(model));
  return changed;
}

/** What is no parameter may be a total, and the laws depend on the values of the parameters. */
function separateOthers(model: Model, set: unknown): [parameters: unknown, others: Record<string, unknown>] {
  if (!isRecord(set)) return [set, {}];
  const known = new Set(Object.keys(model.parameters).map((name) => name.toLowerCase()));
  const part = (isKnown: boolean): Record<string, unknown> =>
    Object.fromEntries(Object.entries(set).filter(([name]) => known.has(name.toLowerCase()) === isKnown));
  return [part(true), part(false)];
}

export function saveModel(model: Model): SavedModel {
  const { rhs: _, ...data } = defineModel(model);
  return data;
}

/** Names may be given in any case, so `T` is the time too, unless the model has a `T` of its own. */
function separateTime(model: Model, set: unknown): [parameters: unknown, time: number | undefined] {
  if (!isRecord(set)) return [set, undefined];
  const capital = TIME.toUpperCase();
  const ownsCapital = Object.hasOwn(model.parameters, capital) || Object.hasOwn(model.variables, capital);
  const key = ownsCapital || !Object.hasOwn(set, capital) ? TIME : capital;
  const { [key]: time, ...parameters } = set;
  if (time === undefined) return [parameters, undefined];
  // Where nothing depends on time, `t` is a way of typing that name.
  if (ownsCapital && (model.rhs || !expressionsOf(model).usesTime)) return [set, undefined];
  if (typeof time !== 'number' || !Number.isFinite(time)) {
    throw new InputError(`The time ${TIME} must be a finite number, not ${describe(time)}.`);
  }
  return [parameters, time];
}

const ROLES = {
  set: { field: 'parameters', noun: 'parameter', other: 'init' },
  init: { field: 'variables', noun: 'variable', other: 'set' },
} as const;

function replaceValues(
  model: Model,
  option: keyof typeof ROLES,
  given: unknown,
  present: Readonly<Record<string, number>> = model[ROLES[option].field],
): Readonly<Record<string, number>> {
  const { noun, other } = ROLES[option];
  if (given === undefined) return present;
  if (!isRecord(given)) throw new InputError(`"${option}" must be an object of values, not ${describe(given)}.`);
  const values = new Map(Object.entries(present));
  const known = [...values.keys()];
  for (const [key, value] of Object.entries(given)) {
    if (Object.hasOwn(model[ROLES[other].field], key)) {
      throw new InputError(`"${key}" is a ${ROLES[other].noun}, not a ${noun}: give its value with "${other}".`);
    }
    const name = values.has(key) ? key : resolveName(key, known, noun, model);
    if (value === undefined) continue;
    if (typeof value !== 'number' || !Number.isFinite(value)) {
      throw new InputError(`The ${noun} "${name}" must be a finite number, not ${describe(value)}.`);
    }
    values.set(name, value);
  }
  return Object.freeze(Object.fromEntries(values));
}
