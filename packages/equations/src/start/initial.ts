// The field `initial`: values at the start that follow from others.
import type { Expressions } from '../formula/lower.ts';
import type { Node } from '../graph/graph.ts';
import { bottomUp, evaluator } from '../graph/traverse.ts';
import { FieldError } from '../input-error.ts';
import type { FormulaModel } from '../model.ts';

/** Those of the model's formulas that depend on any of `changed`, directly or through one another. */
export function followersOf(
  model: FormulaModel,
  { inputs, initial }: Expressions,
  changed: readonly string[],
  follows: (name: string) => boolean = (name) => Object.hasOwn(model.initial ?? {}, name),
): string[] {
  const sources = new Set(changed.map((name) => inputs.get(name)));
  // In the order of use, an input is a source before any formula reaches it.
  const depends = bottomUp<boolean>((node, known) => sources.has(node) || node.args.some(known));
  const followers: string[] = [];
  for (const [name, node] of initial) {
    if (!follows(name) || !depends(node)) continue;
    followers.push(name);
    sources.add(inputs.get(name));
  }
  return followers;
}

/** Rounds allowed for formulas and algebraic unknowns that depend on each other to agree. */
const MAX_ROUNDS = 200;
const AGREEMENT = 1e-13;

/**
 * The values of the formulas of `names`, which are in the order of use. `solve` gives all inputs with a root of the
 * constraints in place of the guesses.
 */
export function evaluateInitial(
  model: FormulaModel,
  expressions: Expressions,
  names: readonly string[],
  solve: (values: number[]) => number[],
): Map<string, number> {
  const { inputs, initial, algebraic } = expressions;
  const indexOf = (name: string): number => (inputs.get(name) as Node).value;
  let values = [...Object.values(model.variables), ...Object.values(model.parameters), 0];
  const compute = (some: readonly string[]): boolean => {
    const read = evaluator(values);
    let agrees = true;
    for (const name of some) {
      const value = read(initial.get(name) as Node);
      agrees &&= Math.abs(value - values[indexOf(name)]) <= AGREEMENT * Math.abs(value);
      values[indexOf(name)] = value;
    }
    return agrees;
  };
  compute(names);
  const onUnknowns = new Set(followersOf(model, expressions, [...algebraic]));
  const tied = names.filter((name) => onUnknowns.has(name) && !algebraic.has(name));
  for (let round = 0; tied.length > 0; round++) {
    if (round === MAX_ROUNDS) {
      throw new FieldError(`initial.${tied[0]}`, 'No value was found that agrees with the algebraic constraints.');
    }
    values = solve(values);
    if (compute(tied)) break;
  }
  return new Map(names.map((name) => [name, values[indexOf(name)]]));
}
