import type { Graph, Node } from './graph.ts';
import { PIECE } from './table.ts';
import { dependence, reachable } from './traverse.ts';

const NONSMOOTH: ReadonlySet<Node['op']> = new Set([
  'less',
  'lessOrEqual',
  'equal',
  'floor',
  'mod',
  'max',
  'min',
  'abs',
  'sign',
  'table',
]);

export function isNonsmooth({ op }: Node): boolean {
  return NONSMOOTH.has(op);
}

/**
 * Step functions of time that change at every jump or knot of a stimulus, and wherever the argument of a nonlinear operation
 * passes 0, which is where a smooth pulse has its centre or its edge. Between two changes each part of the stimulus
 * is monotonic or nearly so, and a step that stops at each of them cannot miss a pulse, however short. `time` may
 * list further inputs that are known ahead as functions of time.
 */
export function landmarksOf(
  graph: Graph,
  roots: readonly Node[],
  time: Node | readonly Node[],
  state: readonly Node[],
  only: (node: Node) => boolean = () => true,
): Node[] {
  const [onTime, onState] = [dependence([time].flat()), dependence(state)];
  const isStimulus = (node: Node): boolean => onTime(node) && !onState(node);
  const side = (node: Node): Node => graph.apply('less', node, graph.zero);
  const marksOf = (node: Node): Node[] => {
    const [a, b] = node.args;
    if (node.table) return [graph.lookUp(node.table, a, PIECE)];
    switch (node.op) {
      case 'input':
      case 'add':
      case 'subtract':
      case 'negate':
        return [];
      case 'less':
      case 'lessOrEqual':
      case 'floor':
        return [node];
      case 'equal':
      case 'max':
      case 'min':
        return [graph.apply('less', a, b)];
      case 'mod':
        return [graph.apply('floor', graph.add(graph.divide(graph.subtract(a, node), b), graph.constant(0.5)))];
      case 'sin':
      case 'cos':
        return [graph.apply('floor', graph.divide(a, graph.constant(Math.PI / 2)))];
      case 'besselj':
      case 'bessely':
        return [side(b), graph.apply('floor', graph.divide(b, graph.constant(Math.PI / 2)))];
      case 'multiply':
        return node.args.every(onTime) ? node.args.map(side) : [];
      default:
        return node.args.filter(onTime).map(side);
    }
  };
  return [...new Set(reachable(roots).filter(isStimulus).filter(only).flatMap(marksOf))];
}
