import {
  defineModel,
  InputError,
  type Model,
  type ModelValues,
  type SavedModel,
  withFields,
  withValues,
} from '@bautin/equations';

let latest: { formulas: string; model: Model } | undefined;

/** The model of plain data. While only its values change, its compiled and optimised code is kept. */
export function modelOf(saved: SavedModel): Model {
  const { parameters, variables, ...rest } = saved;
  const formulas = JSON.stringify([Object.keys(parameters), Object.keys(variables), rest]);
  if (latest?.formulas !== formulas) latest = { formulas, model: defineModel(saved as Model) };
  // Values given to `withValues` would no longer follow their formulas in `initial`.
  return withFields(latest.model, { parameters, variables });
}

/** Nothing if the model does not take these values. */
export function modelWith(saved: SavedModel, values: ModelValues): Model | undefined {
  try {
    return withValues(modelOf(saved), values);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
