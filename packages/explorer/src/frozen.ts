// Variables held still, as parameters of the model that is left.
import type { SavedModel } from '@bautin/equations';

/** The model with these values for parameters. A variable among them loses its equation. */
export function withHeld(model: SavedModel, held: Readonly<Record<string, number>>): SavedModel {
  const others = <T>(record: Readonly<Record<string, T>>): Record<string, T> =>
    Object.fromEntries(Object.entries(record).filter(([name]) => !Object.hasOwn(held, name)));
  return {
    ...model,
    variables: others(model.variables),
    parameters: { ...model.parameters, ...held },
    equations: model.equations && others(model.equations),
  };
}
