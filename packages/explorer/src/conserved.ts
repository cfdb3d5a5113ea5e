// Conserved totals. Only the initial state holds them, so they move with it, and with the parameters in their laws.
import { inspectModel, type Model, type SavedModel } from '@bautin/equations';
import { modelOf } from './model-cache.ts';

export function totalsOf(model: Model): Record<string, number> {
  return Object.fromEntries(inspectModel(model).conserved.map(({ name, total }) => [name, total]));
}

/** The variables that a law of two terms makes a function of `variable`. */
export function tiedTo(saved: SavedModel, variable: string): string[] {
  return inspectModel(modelOf(saved))
    .conserved.map(({ coefficients }) => Object.keys(coefficients))
    .filter((names) => names.length === 2 && names.includes(variable))
    .flat();
}
