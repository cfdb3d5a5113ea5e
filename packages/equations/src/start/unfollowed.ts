// What a diagram holds still, though `set` would move it.
import { totalsOf } from '../conservation/totals.ts';
import { defineModel, expressionsOf } from '../define-model.ts';
import type { Model } from '../model.ts';
import type { System } from '../system.ts';
import { followersOf } from './initial.ts';

const MAX_NAMED = 4;

function some(names: readonly string[]): string {
  const shown = names.slice(0, MAX_NAMED).map((name) => `"${name}"`);
  return shown.join(', ') + (names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : '');
}

/** Warnings for the `free` parameters of a system, from which constants or conserved totals follow at the start. */
export function unfollowedWarnings(definition: Model, system: System, free: readonly string[]): string[] {
  const model = defineModel(definition);
  if (model.rhs || !(model.initial || system.holdsAmounts)) return [];
  const warnings = system.holdsAmounts
    ? ['While the size of a compartment is varied, the conserved amounts stay those of the initial state.']
    : [];
  const expressions = expressionsOf(model);
  const isReduced = system.variables.length > system.dimension && !system.holdsAmounts;
  const laws = isReduced ? totalsOf(model, expressions) : [];
  for (const name of free.filter((each) => expressions.inputs.has(each))) {
    const followers = followersOf(model, expressions, [name]).filter((each) => !free.includes(each));
    const totals = laws.filter(({ coefficients }) => followers.some((each) => Object.hasOwn(coefficients, each)));
    const held = [
      ...followers.filter((each) => Object.hasOwn(model.parameters, each)),
      ...totals.map((law) => law.name),
    ];
    if (held.length === 0) continue;
    const [verb, them] = held.length === 1 ? ['follows', 'it'] : ['follow', 'them'];
    warnings.push(
      `${some(held)} ${verb} from "${name}" at the start, but not while "${name}" is varied. To see the effect of that, vary ${them} instead.`,
    );
  }
  return warnings;
}
