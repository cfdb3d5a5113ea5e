import type { Node } from '../graph/graph.ts';
import { FieldError } from '../input-error.ts';

/** The formulas of the field `initial` without their delays, each after those whose values it uses. Depth first, on a stack of its own. */
export function inOrderOfUse(
  formulas: ReadonlyMap<string, Node>,
  inputs: ReadonlyMap<string, Node>,
  present: (node: Node) => Node,
): Map<string, Node> {
  const nameOf = new Map([...formulas.keys()].map((name) => [inputs.get(name) as Node, name]));
  const sorted = new Map<string, Node>();
  const done = new Set<Node>();
  const entered = new Set<Node>();
  for (const root of nameOf.keys()) {
    for (const path = [root]; path.length > 0; ) {
      const node = path[path.length - 1];
      const name = nameOf.get(node);
      const sources = name === undefined ? node.args : [present(formulas.get(name) as Node)];
      const next = sources.find((each) => !done.has(each));
      entered.add(node);
      if (!next) {
        done.add(path.pop() as Node);
        if (name !== undefined) sorted.set(name, sources[0]);
      } else if (!entered.has(next)) path.push(next);
      else {
        const circle = path.slice(path.indexOf(next)).flatMap((each) => nameOf.get(each) ?? []);
        const way = [...circle, circle[0]].join(' -> ');
        throw new FieldError(`initial.${circle[0]}`, `The initial value of "${circle[0]}" depends on itself: ${way}.`);
      }
    }
  }
  return sorted;
}
