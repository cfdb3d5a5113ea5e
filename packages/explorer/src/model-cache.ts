import { defineModel, type Model, type SavedModel, withValues } from '@bautin/equations';

let latest: { formulas: string; model: Model } | undefined;

/** The model of plain data. While only its values change, its compiled and optimised code is kept. */
export function modelOf(saved: SavedModel): Model {
  const { parameters, variables, ...rest } = saved;
  const formulas = JSON.stringify([Object.keys(parameters), Object.keys(variables), rest]);
  if (latest?.formulas !== formulas) latest = { formulas, model: defineModel(saved as Model) };
  return withValues(latest.model, { set: parameters, init: variables });
}
