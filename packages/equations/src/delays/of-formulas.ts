// The memory of a model's formulas, in which lags may depend on the time, the state and other delayed values.
import { bind, generate } from '../graph/generate.ts';
import type { Graph, Node } from '../graph/graph.ts';
import { isNonsmooth, landmarksOf } from '../graph/landmarks.ts';
import { bottomUp, dependence, type PerNode, reachable, substitution } from '../graph/traverse.ts';
import { stabiliser } from '../systems/stabilise.ts';
import type { DelayedForm, DelayedValue } from './delayed-values.ts';
import { type History, Memory } from './memory.ts';

export interface FormulaMemory {
  readonly memory: Memory;
  /** The delayed values, as they follow z in the wider vector. */
  readonly inputs: readonly Node[];
  /**
   * Step functions of time that change where a lag has a landmark or meets a jump or a corner of the history, and where
   * one of the `roots` switches on a delayed value.
   */
  landmarks(roots: readonly Node[]): Node[];
}

/** `z` are the inputs of a `Dynamics`, and `names` their names. `read` gives the `values` of all other inputs. */
export function memoryOf(
  graph: Graph,
  form: DelayedForm,
  z: readonly Node[],
  names: readonly string[],
  values: readonly number[],
  read: PerNode<number>,
): FormulaMemory {
  const time = z[z.length - 1];
  const places = new Map(z.map((input, i) => [input, i]));
  const groups = new Map<Node, DelayedValue[]>();
  for (const value of form.values) {
    if (!groups.has(value.lag)) groups.set(value.lag, []);
    groups.get(value.lag)?.push(value);
  }
  const inputs = [...groups.values()].flat().map(({ input }) => input);
  const wide = [...z, ...inputs];
  const lags = [...groups.keys()];

  // A delayed value comes after those in its lag.
  const depths = new Map<Node, number>();
  const levelOf = bottomUp<number>((node, known) => Math.max(depths.get(node) ?? 0, ...node.args.map(known)));
  for (const { input, lag } of form.values) depths.set(input, levelOf(lag) + 1);

  const lengths = bind(generate([wide], [new Map(lags.map(stabiliser(graph, wide, values)).entries())]), read);
  const formulas = new Map(
    names.flatMap((name, i) => (form.history.has(name) ? [[i, form.history.get(name) as Node]] : [])),
  );
  const memory = new Memory({
    head: z.length,
    lags: [...groups].map(([lag, group]) => ({
      sources: Int32Array.from(group, ({ source }) => places.get(source) as number),
      level: levelOf(lag),
    })),
    measure: (at, out) => lengths.kernel(lengths.bound, at, out),
    areConstant: !lags.some(dependence(wide)),
    history: formulas.size > 0 ? historyOf(graph, formulas, time, values, read) : undefined,
  });

  const state = wide.filter((input) => input !== time);
  const met = form.values.flatMap(({ source, lag }) => {
    const formula = formulas.get(places.get(source) as number);
    return formula ? substitution(graph, new Map([[time, graph.subtract(time, lag)]]))(formula) : [];
  });
  // At a lag that the state does not change, a delayed value is known ahead, as a stimulus is.
  const onState = dependence(state);
  const known = new Set(form.values.flatMap(({ input, lag }) => (onState(lag) ? [] : input)));
  const [onKnown, unknown] = [dependence([...known]), state.filter((input) => !known.has(input))];
  const onUnknown = dependence(unknown);
  const landmarks = (roots: readonly Node[]): Node[] => [
    ...landmarksOf(graph, lags, time, state),
    ...landmarksOf(graph, met, time, state, isNonsmooth),
    ...landmarksOf(graph, roots, [time, ...known], unknown, (node) => isNonsmooth(node) && onKnown(node)),
    // A stored solution is often exactly 0 beside its passage, and no stage should meet that third value of a sign.
    ...reachable(roots).filter((node) => node.op === 'sign' && onKnown(node) && !onUnknown(node)),
  ];
  return { memory, inputs, landmarks };
}

function historyOf(
  graph: Graph,
  formulas: ReadonlyMap<number, Node>,
  time: Node,
  values: readonly number[],
  read: PerNode<number>,
): History {
  const stabilise = stabiliser(graph, [time], values);
  const stable = new Map([...formulas].map(([i, node]) => [i, stabilise(node)]));
  const { kernel, bound } = bind(generate([[time]], [stable]), read);
  const clock = new Float64Array(1);
  return (at, x) => {
    clock[0] = at;
    kernel(bound, clock, x);
  };
}
