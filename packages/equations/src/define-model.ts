import { type Total, totalsOf } from './conservation/totals.ts';
import { type Expressions, lowerModel } from './formula/lower.ts';
import type { FormulaModel, MapDefinition, Model, ModelDefinition, SavedModel } from './model.ts';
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

export function withFields(
  model: Model,
  fields: Partial<Pick<FormulaModel, 'parameters' | 'variables' | 'heldTime' | 'initial'>>,
): Model {
  const changed = Object.freeze({ ...model, ...fields });
  checked.set(changed, checked.get(model));
  return changed;
}

export function saveModel(model: Model): SavedModel {
  const { rhs: _, ...data } = defineModel(model);
  return data;
}
