// Variables such as q' = x or t' = 1, whose column of the Jacobian is 0. With them no equilibrium is isolated.

import { subtractMultiple } from '../conservation/eliminate.ts';
import { findLaws, type Law } from '../conservation/find-laws.ts';
import { defineModel, expressionsOf } from '../define-model.ts';
import { delayedInputs } from '../formula/lower.ts';
import type { Node } from '../graph/graph.ts';
import type { FormulaModel, Model } from '../model.ts';
import { TIME } from '../names.ts';
import { namesOf } from '../systems/build-system.ts';
import { inputValues } from '../systems/stabilise.ts';
import { type Dependencies, formulaDependencies, probedDependencies } from './dependencies.ts';

/** The variables that no loop through two or more depends on, each after all that it depends on. */
function withoutFeedback(dependencies: Dependencies): number[] {
  const users = dependencies.map(() => 0);
  for (const [i, used] of dependencies.entries()) for (const j of used) if (j !== i) users[j]++;
  const found = [...users.keys()].filter((i) => users[i] === 0);
  for (const i of found) for (const j of dependencies[i]) if (j !== i && --users[j] === 0) found.push(j);
  return found.reverse();
}

/** Those of `sums` that a conservation law ties to the other variables, as it does the product of a closed reaction. */
function determined(
  model: FormulaModel,
  moving: readonly string[],
  free: readonly string[],
  sums: ReadonlySet<number>,
): number[] {
  const { inputs, changes } = expressionsOf(model);
  const f = moving.map((name) => changes.get(name) as Node);
  const varying = [...moving, ...free, ...(model.forcing === undefined ? [] : [TIME])].map(
    (name) => inputs.get(name) as Node,
  );
  const sumsIn = (law: Law): number[] => [...law.keys()].filter((i) => sums.has(i));
  let laws = findLaws(f, [...varying, ...delayedInputs(expressionsOf(model))], inputValues(model));
  // Gauss-Jordan elimination in the columns of the sums leaves a law with one of them alone, wherever there is one.
  for (const k of laws.keys()) {
    const [pivot, [i]] = [laws[k], sumsIn(laws[k])];
    if (i === undefined) continue;
    laws = laws.map((law) =>
      law !== pivot && law.has(i)
        ? subtractMultiple(law, pivot, (law.get(i) as number) / (pivot.get(i) as number))
        : law,
    );
  }
  return laws.map(sumsIn).flatMap((members) => (members.length === 1 ? members : []));
}

/**
 * The running totals and clocks that feed nothing back, and what only they drive, in the model's order. `free` is as
 * in `buildSystem`. Nothing if no other variable would be left.
 */
export function runningTotals(definition: Model, free: readonly string[]): string[] {
  const model = defineModel(definition);
  const { moving, freed, totals } = namesOf(model, free);
  const others = freed.filter((name) => !totals.some((total) => total.name === name));
  // Only a variable that is absent from its own rate can be a running total.
  const dependencies = model.rhs
    ? probedDependencies(model, moving, others, moving, (found) => found.every((used, i) => used.has(i)))
    : formulaDependencies(model, moving, others);
  const ends = withoutFeedback(dependencies);
  const aside = new Set(ends.filter((i) => !dependencies[i].has(i)));
  if (aside.size > 0 && !model.rhs) for (const i of determined(model, moving, others, aside)) aside.delete(i);
  for (const i of ends) if ([...dependencies[i]].some((j) => aside.has(j))) aside.add(i);
  return aside.size < moving.length ? moving.filter((_, i) => aside.has(i)) : [];
}
