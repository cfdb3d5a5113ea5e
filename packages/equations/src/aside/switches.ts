import { expressionsOf } from '../define-model.ts';
import type { Node } from '../graph/graph.ts';
import { dependence, reachable } from '../graph/traverse.ts';
import type { Model } from '../model.ts';

const STEPS: readonly Node['op'][] = ['less', 'lessOrEqual', 'sign', 'floor', 'mod'];

/** Whether the equations hold a step function of the state, at which they may jump. That of a plain function is not known. */
export function hasSwitches(model: Model): boolean {
  if (model.rhs) return false;
  const { inputs, equations } = expressionsOf(model);
  const onState = dependence([...equations.keys()].map((name) => inputs.get(name) as Node));
  return reachable([...equations.values()]).some(
    (node) => (STEPS.includes(node.op) || node.table?.interpolation === 'step') && onState(node),
  );
}
