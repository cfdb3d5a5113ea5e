// What a diagram holds still, though `set` would move it.
import { totalsOf } from '../conservation/totals.ts';
import { defineModel, expressionsOf } from '../define-model.ts';
import type { FormulaModel, Model } from '../model.ts';
import { listed } from '../noise/survey.ts';
import type { System } from '../system.ts';
import { followersOf } from './initial.ts';

function quoted(names: readonly string[]): string {
  return listed(names.map((name) => `"${name}"`));
}

function isReduced({ variables, dimension }: System): boolean {
  return variables.length > dimension;
}

/** Each of `varied` from which constants or conserved totals follow at the start, with those that are not `free`. */
function unfollowed(
  model: FormulaModel,
  hasTotals: boolean,
  varied: readonly string[],
  free: readonly string[],
): [string, string[]][] {
  if (!model.initial) return [];
  const expressions = expressionsOf(model);
  const laws = hasTotals ? totalsOf(model, expressions) : [];
  return varied
    .filter((name) => expressions.inputs.has(name))
    .flatMap((name): [string, string[]][] => {
      const followers = followersOf(model, expressions, [name]).filter((each) => !free.includes(each));
      const totals = laws.filter(({ coefficients }) => followers.some((each) => Object.hasOwn(coefficients, each)));
      const held = [
        ...followers.filter((each) => Object.hasOwn(model.parameters, each)),
        ...totals.map((law) => law.name),
      ];
      return held.length > 0 ? [[name, held]] : [];
    });
}

/** Warnings for the `free` parameters of a system. */
export function unfollowedWarnings(definition: Model, system: System, free: readonly string[]): string[] {
  const model = defineModel(definition);
  if (model.rhs) return [];
  // The warning about amounts covers the totals.
  const hasTotals = isReduced(system) && !system.holdsAmounts;
  return [
    ...(system.holdsAmounts
      ? ['While the size of a compartment is varied, the conserved amounts stay those of the initial state.']
      : []),
    ...unfollowed(model, hasTotals, free, free).map(([name, held]) => {
      const [verb, them] = held.length === 1 ? ['follows', 'it'] : ['follow', 'them'];
      return `${quoted(held)} ${verb} from "${name}" at the start, but not while "${name}" is varied. To see the effect of that, vary ${them} instead.`;
    }),
  ];
}

/** Warnings for derivatives by each of `names`, with all the other parameters and totals held. */
export function partialDerivativeWarnings(definition: Model, system: System, names: readonly string[]): string[] {
  const model = defineModel(definition);
  return (model.rhs ? [] : unfollowed(model, isReduced(system), names, [])).map(
    ([name, held]) =>
      `The derivative by "${name}" holds ${quoted(held)}, though setting "${name}" would change that too.`,
  );
}
