// The formulas of a boundary-value problem, as nodes of a graph in the model's names.
import { defineModel, expressionsOf } from '../define-model.ts';
import { PRIME } from '../formula/tokens.ts';
import { gradients } from '../graph/derivatives.ts';
import { bind } from '../graph/generate.ts';
import type { Node } from '../graph/graph.ts';
import { withoutInnerPoles } from '../graph/hill.ts';
import { withoutRemovablePoles } from '../graph/removable.ts';
import { dependence, evaluator, substitution } from '../graph/traverse.ts';
import { FieldError } from '../input-error.ts';
import type { ListedFunctions } from '../listing.ts';
import type { FormulaModel, Model } from '../model.ts';
import { TIME } from '../names.ts';
import type { Functions } from '../system.ts';
import { kernelsOf, lazy } from '../systems/kernels.ts';
import { inputValues, stabiliser } from '../systems/stabilise.ts';

/** Formulas under their paths in the field `boundary`, such as `conditions.0`. */
export type Texts = Readonly<Record<string, string>>;

export interface BoundaryFormulas {
  /** The formulas as functions of these names. `x'` is the value of a variable at the right end. */
  of(names: readonly string[]): Functions;
  /** The same as a graph, in which every other name is its value. */
  listed(names: readonly string[]): ListedFunctions;
  readonly texts: Texts;
  /** Whether any formula depends on one of these names. */
  uses(names: readonly string[]): boolean;
  /** The path of the first formula that depends on none of them. */
  withoutAny(names: readonly string[]): string | undefined;
}

/** A model whose outputs are `texts`, and whose further parameters are `primed`. */
function carrierOf(model: Model, texts: Texts, primed: Readonly<Record<string, number>>): FormulaModel {
  const { name, parameters, variables } = model;
  const { definitions, functions, tables, noise } = model.rhs ? ({} as Partial<FormulaModel>) : model;
  try {
    return defineModel({
      ...{ name, variables, definitions, functions, tables },
      noise: { wiener: noise?.wiener, once: noise?.once },
      simulation: model.simulation ?? {},
      parameters: { ...parameters, ...primed },
      equations: Object.fromEntries(Object.keys(variables).map((key) => [key, '0'])),
      aux: Object.fromEntries(Object.entries(texts).map(([path, text]) => [path, text.replaceAll("'", PRIME)])),
    }) as FormulaModel;
  } catch (error) {
    if (!(error instanceof FieldError)) throw error;
    throw new FieldError(error.field.replace(/^aux/, 'boundary'), error.problem.replaceAll(PRIME, "'"));
  }
}

/**
 * With `ends`, the times of the two ends, a name stands for its value at the left one, and with a prime for that at the
 * right. Only `unknowns` differ between the ends. Throws a `FieldError` for a fault in a formula.
 */
export function boundaryFormulas(
  model: Model,
  texts: Texts,
  ends?: { times: readonly [number, number]; unknowns: readonly string[] },
): BoundaryFormulas {
  const defined = Object.keys((!model.rhs && model.definitions) || {});
  const own = {
    ...model.variables,
    [TIME]: ends?.times[1] ?? 0,
    ...Object.fromEntries(defined.map((key) => [key, 0])),
  };
  const primed = ends ? Object.entries(own).map(([name, value]): [string, number] => [name + PRIME, value]) : [];
  const helpers = Object.fromEntries(ends ? defined.map((name) => [name, name]) : []);
  const carrier = carrierOf(model, { ...texts, ...helpers }, Object.fromEntries(primed));
  const { graph, inputs, aux } = expressionsOf(carrier);
  const inputOf = (name: string): Node => inputs.get(name.replace("'", PRIME)) as Node;
  const values = inputValues(carrier).with(-1, ends?.times[0] ?? 0);

  const moving = new Set([...(ends?.unknowns ?? []), TIME]);
  const varied = Object.keys(own).filter((name) => ends && moving.has(name));
  const toRight = substitution(graph, new Map(varied.map((name) => [inputOf(name), inputOf(`${name}'`)])));
  const others = Object.keys(own).filter((name) => ends && !moving.has(name));
  const resolve = substitution(
    graph,
    new Map(others.map((name) => [inputOf(`${name}'`), toRight(aux.get(name) ?? inputOf(name))])),
  );
  const nodes = new Map(Object.keys(texts).map((path) => [path, resolve(aux.get(path) as Node)]));
  return {
    texts,
    uses: (names) => [...nodes.values()].some(dependence(names.map(inputOf))),
    withoutAny: (names) => {
      const depends = dependence(names.map(inputOf));
      return [...nodes].find(([, node]) => !depends(node))?.[0];
    },
    listed: (names) => {
      const z = names.map(inputOf);
      const held = [...inputs.values()].filter((node) => !z.includes(node));
      const fix = substitution(graph, new Map(held.map((node) => [node, graph.constant(values[node.value])])));
      const [regular, inverted] = [withoutRemovablePoles(graph, z, values), withoutInnerPoles(graph, z)];
      const roots = [...nodes.values()].map((node) => fix(inverted(regular(node))));
      return { inputs: z, values: roots, derivatives: gradients(graph, roots, z) };
    },
    of: (names) => {
      const z = names.map(inputOf);
      const kernels = kernelsOf(graph, z, [...nodes.values()].map(stabiliser(graph, z, values)));
      const read = evaluator(values);
      const [rhs, linearise, second] = [kernels.rhs, kernels.linearise, kernels.second].map((program) =>
        lazy(() => bind(program(), read)),
      );
      return {
        dimension: nodes.size,
        start: Float64Array.from(z, read),
        rhs: (at, out) => rhs().kernel(rhs().bound, at, out),
        linearise: (at, out, jacobian) =>
          linearise().kernel(linearise().bound, at, out, jacobian.fill(0, 0, nodes.size * z.length)),
        second: (at, u, v, out) => second().kernel(second().bound, at, u, v, out),
      };
    },
  };
}
