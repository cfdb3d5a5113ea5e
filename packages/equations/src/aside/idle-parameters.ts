import { defineModel } from '../define-model.ts';
import type { Model } from '../model.ts';
import { namesOf } from '../systems/build-system.ts';
import { type Dependencies, formulaDependencies, probedDependencies } from './dependencies.ts';

/** Those of `free` on which no rate depends. The arguments are as in `buildSystem`. */
export function idleParameters(definition: Model, free: readonly string[], aside: readonly string[]): string[] {
  const model = defineModel(definition);
  const { moving, freed, totals } = namesOf(model, free);
  const kept = moving.filter((name) => !aside.includes(name));
  const others = freed.filter((name) => !totals.some((total) => total.name === name));
  const absentFrom = (found: Dependencies): string[] => others.filter((_, k) => !found.some((used) => used.has(k)));
  return absentFrom(
    model.rhs
      ? probedDependencies(model, kept, others, others, (found) => absentFrom(found).length === 0)
      : formulaDependencies(model, kept, others, others),
  );
}
