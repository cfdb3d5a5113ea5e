// A model with other values at its start.
import { withTotals } from '../conservation/totals.ts';
import { consistentValues } from '../constraints/residuals.ts';
import { defineModel, expressionsOf, totalsFor, withFields } from '../define-model.ts';
import { describe, isRecord } from '../field-checks.ts';
import { InputError } from '../input-error.ts';
import type { ClassOptions, FormulaModel, Model, ModelValues } from '../model.ts';
import { resolveName, TIME } from '../names.ts';
import { evaluateInitial, followersOf } from './initial.ts';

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
  const given = withFields(model, {
    ...(time === undefined ? {} : { heldTime: time }),
    parameters: replaceValues(model, 'set', parameters),
    variables: replaceValues(model, 'init', init),
  });
  const changed = withFollowers(given, model, [
    ...namesIn(parameters, model.parameters),
    ...namesIn(init, model.variables),
  ]);
  const totals = totalsFor(changed, Object.keys(others));
  const present = Object.fromEntries(totals.map(({ name, total }) => [name, total]));
  const wanted = replaceValues(model, 'set', others, { ...changed.parameters, ...present });
  if (totals.length === 0) return changed as Model<V, P>;
  const variables = withTotals(changed.variables, totals, wanted);
  const moved = Object.keys(variables).filter((name) => variables[name] !== changed.variables[name]);
  return withFields(withoutInitial(changed, moved), { variables }) as Model<V, P>;
}

/** The names that an option gives values for, as the model spells them. The option has been checked. */
function namesIn(given: unknown, values: Readonly<Record<string, number>>): string[] {
  const keys = Object.entries(given ?? {}).flatMap(([key, value]) => (value === undefined ? [] : key));
  return keys.map((key) => (Object.hasOwn(values, key) ? key : resolveName(key, Object.keys(values), 'name')));
}

function withoutInitial(model: Model, names: readonly string[]): Model {
  if (model.rhs || !model.initial) return model;
  const dropped = new Set(names);
  const kept = Object.entries(model.initial).filter(([name]) => !dropped.has(name));
  return withFields(model, { initial: Object.freeze(Object.fromEntries(kept)) });
}

/** What is `given` no longer follows its formula in `initial`, and what depends on a change is computed again. */
function withFollowers(changed: Model, before: Model, given: readonly string[]): Model {
  const model = withoutInitial(changed, given);
  if (model.rhs || !model.initial || given.length === 0) return model;
  const [old, now] = [before, model].map(({ variables, parameters }) => ({ ...variables, ...parameters }));
  const moved = given.filter((name) => old[name] !== now[name]);
  // Any change may move the root of the constraints.
  const sources = moved.length > 0 ? [...moved, ...(model.algebraic ?? [])] : [];
  return withComputed(model, followersOf(model, expressionsOf(model), sources));
}

/** The model with the values that the field `initial` gives: all of them, or those of `names`, in the order of use. */
export function withComputed(model: Model, names?: readonly string[]): Model {
  if (model.rhs || !model.initial) return model;
  const values = initialValues(model, names);
  for (const [name, value] of values)
    if (!Number.isFinite(value)) throw new InputError(`With these values, "${name}" would start at ${value}.`);
  return withStart(model, (name, value) => values.get(name) ?? value);
}

export function withStart(model: Model, replace: (name: string, value: number, index: number) => number): Model {
  let index = 0;
  const [variables, parameters] = [model.variables, model.parameters].map((values) =>
    Object.freeze(
      Object.fromEntries(Object.entries(values).map(([name, value]) => [name, replace(name, value, index++)])),
    ),
  );
  return withFields(model, { variables, parameters });
}

/** What the formulas of the field `initial` give, finite or not: all of them, or those of `names`, in the order of use. */
export function initialValues(definition: Model, names?: readonly string[]): Map<string, number> {
  const model = defineModel(definition) as FormulaModel;
  const expressions = expressionsOf(model);
  const own = names ?? [...expressions.initial.keys()].filter((name) => Object.hasOwn(model.initial ?? {}, name));
  return evaluateInitial(model, expressions, own, (values) =>
    consistentValues(withStart(model, (_name, _value, index) => values[index]) as FormulaModel).with(-1, 0),
  );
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

/** What is no parameter may be a total, and the laws depend on the values of the parameters. */
function separateOthers(model: Model, set: unknown): [parameters: unknown, others: Record<string, unknown>] {
  if (!isRecord(set)) return [set, {}];
  const known = new Set(Object.keys(model.parameters).map((name) => name.toLowerCase()));
  const part = (isKnown: boolean): Record<string, unknown> =>
    Object.fromEntries(Object.entries(set).filter(([name]) => known.has(name.toLowerCase()) === isKnown));
  return [part(true), part(false)];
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
