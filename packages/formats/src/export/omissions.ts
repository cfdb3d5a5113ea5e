// Warnings for the fields of a model that a format has no place for.
import { listed, type Model, saveModel, surveyNoise } from '@bautin/equations';

/** Those that are drawn at random are written as formulas, or refused. */
export function initialWarnings(model: Model): string[] {
  const drawn = surveyNoise(model)?.initial ?? [];
  const names = Object.keys(saveModel(model).initial ?? {}).filter((name) => !drawn.includes(name));
  return names.length > 0
    ? [`The first values of ${listed(names)} are written as numbers, and no longer follow others.`]
    : [];
}

/** The field `volumes` matters only to a conservation law that spans compartments. */
export function volumeWarnings(model: Model): string[] {
  const sizes = [...new Set(Object.values(saveModel(model).volumes ?? {}))] as string[];
  return sizes.length > 1
    ? [`The file does not mark ${listed(sizes)} as compartments, so a diagram in one of them cannot hold the amounts.`]
    : [];
}
