import type { Graph, Node } from '../graph/graph.ts';
import { withoutInnerPoles } from '../graph/hill.ts';
import { withoutOverflow } from '../graph/overflow.ts';
import { withoutRemovablePoles } from '../graph/removable.ts';
import type { PerNode } from '../graph/traverse.ts';
import type { Model } from '../model.ts';

/** The value of each input of a model's graph: the initial state, the parameters, then time. */
export function inputValues(model: Model): number[] {
  return [...Object.values(model.variables), ...Object.values(model.parameters), model.heldTime ?? 0];
}

/** Equal expressions that floating point evaluates well, for any value of `varying` and these values of the rest. */
export function stabiliser(graph: Graph, varying: readonly Node[], values: readonly number[]): PerNode<Node> {
  const regular = withoutRemovablePoles(graph, varying, values);
  const bounded = withoutOverflow(graph);
  const inverted = withoutInnerPoles(graph, varying);
  return (node) => bounded(inverted(regular(node)));
}
