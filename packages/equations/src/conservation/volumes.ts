// Laws among concentrations in several compartments. The sizes of those are among their coefficients, so while a size
// is varied they hold only for the amounts.
import type { Expressions } from '../formula/lower.ts';
import type { Node } from '../graph/graph.ts';
import { dependence, evaluator } from '../graph/traverse.ts';
import type { FormulaModel } from '../model.ts';
import { type ConservationLaw, conservationLaws } from './conserved.ts';

export interface LawsInUse {
  readonly laws: readonly ConservationLaw[];
  /** If they are laws of amounts: the volume of each variable that a free parameter changes. */
  readonly volumes?: ReadonlyMap<string, Node>;
}

/** The laws that hold for all values of the `free` parameters, with their coefficients at these `values`. */
export function lawsInUse(
  { angles }: FormulaModel,
  expressions: Expressions,
  moving: readonly string[],
  free: readonly string[],
  values: readonly number[],
): LawsInUse {
  const { graph, inputs } = expressions;
  const laws = conservationLaws(expressions, moving, free, values, angles);
  if (expressions.volumes.size === 0) return { laws };
  const [isFree, moves] = [free, moving].map((names) => dependence(names.map((name) => inputs.get(name) as Node)));
  const read = evaluator(values);
  const volumes = new Map(
    [...expressions.volumes].filter(([, node]) => isFree(node) && !moves(node) && read(node) > 0),
  );
  if (volumes.size === 0) return { laws };
  // The rate of c V/V0, which is c at the present size V0.
  const changes = new Map(expressions.changes);
  for (const [name, volume] of volumes) {
    const rate = changes.get(name) as Node;
    const ofAmount = rate.op === 'divide' && rate.args[1] === volume ? rate.args[0] : graph.multiply(rate, volume);
    changes.set(name, graph.divide(ofAmount, graph.constant(read(volume))));
  }
  const ofAmounts = conservationLaws({ ...expressions, changes }, moving, free, values, angles);
  return ofAmounts.length > laws.length ? { laws: ofAmounts, volumes } : { laws };
}
