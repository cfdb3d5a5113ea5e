// The conditions of queued events, with what shows that one may have come and gone between two readings.
import { bind, generate } from '../graph/generate.ts';
import type { Graph, Node } from '../graph/graph.ts';
import { isNonsmooth, landmarksOf } from '../graph/landmarks.ts';
import { bottomUp, dependence, reachable, substitution } from '../graph/traverse.ts';
import type { ModelEvent } from '../model.ts';
import { queueFieldOf } from './fields.ts';
import type { RunFormulas } from './jumps.ts';

export interface Conditions {
  /** The events that are queued. */
  readonly events: readonly number[];
  /** The number of step functions that change whenever one comparison within a condition does. */
  readonly marks: number;
  /** The number of comparisons of an a with a b that can pass it between events. The first `equalities` are a == b. */
  readonly comparisons: number;
  readonly equalities: number;
  /**
   * Writes into `steps` 1 or 0 for each of `events`, and then the marks; and into `sides` a and b of each comparison. An
   * equality is taken to hold where a − b is its entry of `gaps`.
   */
  read(z: Float64Array, gaps: Float64Array, steps: Float64Array, sides: Float64Array): void;
}

const STEP_FUNCTIONS: ReadonlySet<Node['op']> = new Set(['less', 'lessOrEqual', 'equal', 'floor', 'sign']);

/** A formula with a direction holds on the side of 0 to which it goes. NaN never holds. */
function conditionOf(graph: Graph, { isCondition, direction }: ModelEvent, when: Node): Node {
  if (isCondition) return graph.apply('less', graph.zero, graph.apply('abs', when));
  return graph.apply('lessOrEqual', graph.zero, direction === -1 ? graph.negate(when) : when);
}

/** Nothing if no event is queued. `moving` are the inputs that change between events. */
export function conditionsOf(
  all: readonly ModelEvent[],
  { graph, wide, memory, formula, read }: RunFormulas,
  moving: readonly Node[],
): Conditions | undefined {
  const events = all.flatMap((event, i) => (queueFieldOf(event) ? i : []));
  if (events.length === 0) return undefined;
  const written = events.map((i) => conditionOf(graph, all[i], formula(`${i}.when`)));
  const sources = new Set(moving);
  const flows = bottomUp<boolean>(
    (node, of) => sources.has(node) || (!STEP_FUNCTIONS.has(node.op) && node.args.some(of)),
  );
  const isWatched = (node: Node): boolean => isNonsmooth(node) && node.args.some(flows);
  const marks = landmarksOf(graph, written, moving, [], isWatched);
  const watched = reachable(written).filter(isWatched);
  const equalities = watched.filter(({ op }) => op === 'equal');
  const comparisons = [...equalities, ...watched.filter(({ op }) => op === 'less' || op === 'lessOrEqual')];
  const gaps = equalities.map((_, k) => graph.input(-1 - k));
  const met = equalities.map((node, k): [Node, Node] => [
    node,
    graph.apply('max', node, graph.apply('equal', graph.subtract(node.args[0], node.args[1]), gaps[k])),
  ]);
  const widened = substitution(graph, new Map(met));
  const steps = [...written.map(widened), ...marks];
  const sides = comparisons.flatMap(({ args }) => args);
  const { kernel, bound } = bind(generate([wide, gaps], [new Map(steps.entries()), new Map(sides.entries())]), read);
  const source = memory && steps.some(dependence(wide.slice(memory.layout.head))) ? memory : undefined;
  return {
    events,
    marks: marks.length,
    comparisons: comparisons.length,
    equalities: equalities.length,
    read: (z, ...arrays) => kernel(bound, source?.widen(z) ?? z, ...arrays),
  };
}
