// A model's `aux` outputs on the solutions of a diagram, where time is held and running totals are set aside.
import { intervalOf } from '../boundary/boundary-system.ts';
import { defineModel, expressionsOf } from '../define-model.ts';
import { usedBy } from '../delays/delayed-values.ts';
import { bind } from '../graph/generate.ts';
import type { Node } from '../graph/graph.ts';
import { dependence, evaluator } from '../graph/traverse.ts';
import type { FormulaModel, SavedModel } from '../model.ts';
import { TIME } from '../names.ts';
import { kernelsOf, lazy } from '../systems/kernels.ts';
import { inputValues, stabiliser } from '../systems/stabilise.ts';

export interface Outputs {
  /** Those that the variables and the free parameters determine, as `outputNames` spells them. */
  readonly names: readonly string[];
  /** For each of the others, a variable that it needs and that is set aside. */
  readonly lost: ReadonlyMap<string, string>;
  /** Those that are left out because they read delayed values, which no single state gives. */
  readonly delayed: readonly string[];
  /** `z` holds the variables, and then the free parameters. Where time runs it may follow, and is otherwise that of the start. */
  read(z: Float64Array, out: Float64Array): void;
}

export const NO_OUTPUTS: Outputs = { names: [], lost: new Map(), delayed: [], read: () => {} };

/** As results have them: an output that repeats a variable's name is `name.aux`. */
export function outputNames({ aux = {}, variables }: SavedModel): string[] {
  return Object.keys(aux).map((name) => (Object.hasOwn(variables, name) ? `${name}.aux` : name));
}

/** `variables` are those of a result, and `free` its parameters, which may be frozen variables or conserved totals. */
export function outputsOf(
  saved: SavedModel,
  variables: readonly string[],
  free: readonly string[],
  bvp: boolean = false,
): Outputs {
  const timeRuns = bvp || saved.forcing !== undefined;
  const start = bvp ? intervalOf(saved)[0] : 0;
  const all = outputNames(saved);
  if (all.length === 0) return NO_OUTPUTS;
  const model = defineModel(saved as FormulaModel) as FormulaModel;
  const { graph, inputs, aux, delayed: past } = expressionsOf(model);
  const values = inputValues(model);
  const given = new Set([...variables, ...free]);
  const aside = Object.keys(model.variables)
    .filter((name) => !given.has(name))
    .map((name) => ({ name, affects: dependence([inputs.get(name) as Node]) }));
  const names: string[] = [];
  const nodes: Node[] = [];
  const lost = new Map<string, string>();
  const delayed: string[] = [];
  Object.keys(model.aux ?? {}).forEach((key, k) => {
    const node = aux.get(key) as Node;
    const needed = aside.find(({ affects }) => affects(node));
    if (needed) lost.set(all[k], needed.name);
    else if (past && usedBy([past.aux.get(key) as Node], past.values).length > 0) delayed.push(all[k]);
    else {
      names.push(all[k]);
      nodes.push(node);
    }
  });
  const program = lazy(() => {
    // No formula can name a conserved total, so its entry is a spare input.
    const timed = timeRuns ? [...given, TIME] : [...given];
    const z = timed.map((name) => inputs.get(name) ?? graph.input(values.push(0) - 1));
    return bind(kernelsOf(graph, z, nodes.map(stabiliser(graph, z, values))).rhs(), evaluator(values));
  });
  return {
    names,
    lost,
    delayed,
    read: (z, out) => {
      const { kernel, bound } = program();
      kernel(bound, !timeRuns || z.length > given.size ? z : Float64Array.of(...z, start), out);
    },
  };
}
