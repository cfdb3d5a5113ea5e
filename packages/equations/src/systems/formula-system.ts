import { amountOf, sum, total } from '../conservation/amounts.ts';
import { followsFrom } from '../conservation/conserved.ts';
import type { Total } from '../conservation/totals.ts';
import { type LawsInUse, lawsInUse } from '../conservation/volumes.ts';
import { eliminated } from '../constraints/eliminated.ts';
import { sheetOf, unknownsAmong } from '../constraints/residuals.ts';
import { expressionsOf } from '../define-model.ts';
import { constantDelays } from '../delays/constant-delays.ts';
import type { Expressions } from '../formula/lower.ts';
import { bind } from '../graph/generate.ts';
import type { Graph, Node } from '../graph/graph.ts';
import { dependence, evaluator, type PerNode, reachable, substitution } from '../graph/traverse.ts';
import { InputError } from '../input-error.ts';
import type { FormulaModel } from '../model.ts';
import type { System } from '../system.ts';
import { boundBatched } from './batched.ts';
import { boundBand, kernelsOf, lazy, writesZeros } from './kernels.ts';
import { inputValues, stabiliser } from './stabilise.ts';

/**
 * The system of a model's formulas, with exact derivatives. `moving` are the variables that are not frozen, and `totals`
 * those of `free` that are conserved totals.
 */
export function formulaSystem(
  model: FormulaModel,
  moving: readonly string[],
  free: readonly string[],
  totals: readonly Total[],
  removesLaws: boolean = true,
): System {
  const expressions = expressionsOf(model);
  const { graph, inputs, equations } = expressions;
  const values = inputValues(model);
  const freeTotals = new Map(totals.map((each) => [each, graph.input(values.push(each.total) - 1)]));
  const totalInputs = new Map([...freeTotals].map(([{ name }, node]) => [name, node]));
  const inputOf = (name: string): Node => totalInputs.get(name) ?? (inputs.get(name) as Node);

  const others = free.filter((name) => !totalInputs.has(name));
  const inUse: LawsInUse = removesLaws ? lawsInUse(model, expressions, moving, others, values) : { laws: [] };
  const { laws, volumes } = inUse;
  const broken = totals.find(
    (each) => !followsFrom(each, laws) || Object.keys(each.coefficients).some((name) => volumes?.has(name)),
  );
  if (broken) {
    throw new InputError(
      `"${broken.name}" is not conserved when ${others.map((name) => `"${name}"`).join(' or ')} is varied, so they cannot be varied together.`,
    );
  }
  const determined = new Set(laws.map((law) => law.determines));
  const independent = moving.filter((name) => !determined.has(name));
  if (independent.length === 0) throw new InputError('Nothing changes in this model: every equation is zero.');
  const reduce = eliminator(expressions, inUse, freeTotals, values);
  const stabilise = stabiliser(graph, [...moving, ...others].map(inputOf), values);

  const names = [...independent, ...free];
  const z = names.map(inputOf);
  const f = independent.map((name) => reduce(stabilise(equations.get(name) as Node)));
  const state = moving.map((name) => reduce(inputOf(name)));
  const past = constantDelays(expressions, { moving, independent, free: others.map(inputOf), reduce }, values);
  const read = evaluator(values);
  const reported = { variables: moving, state };
  const system = { ...compiledSystem(graph, names, z, f, reported, read), ...(volumes && { holdsAmounts: true }) };
  if (model.algebraic && past)
    throw new InputError('A model with both delays and algebraic constraints can only be simulated.');
  if (model.algebraic) return eliminated(system, sheetOf(graph, z, f, unknownsAmong(independent, model), read));
  if (!past) return system;
  const lags = compiledSystem(graph, names, z, past.lags, reported, read);
  const delayed = compiledSystem(graph, [...names, ...past.names], [...z, ...past.states], past.f, reported, read);
  return { ...system, delays: { lags, delayed } };
}

/** The functions f of the inputs z. `state` gives the values of `variables`, and `read` those of all other inputs. */
function compiledSystem(
  graph: Graph,
  names: readonly string[],
  z: readonly Node[],
  f: readonly Node[],
  { variables, state }: { variables: readonly string[]; state: readonly Node[] },
  read: PerNode<number>,
): System {
  const kernels = kernelsOf(graph, z, f);
  const [rhs, linearise, second, third, fourth, fifth, fullState] = [
    kernels.rhs,
    kernels.linearise,
    kernels.second,
    kernels.third,
    kernels.fourth,
    kernels.fifth,
    kernelsOf(graph, z, state).rhs,
  ].map((program) => lazy(() => bind(program(), read)));

  return {
    dimension: f.length,
    names,
    start: Float64Array.from(z, read),
    derivativeError: [Number.EPSILON, Number.EPSILON, Number.EPSILON],
    operations: operationsIn(f, z),
    variables,
    rhs: (at, out) => {
      const { kernel, bound } = rhs();
      kernel(bound, at, out);
    },
    linearise: (at, out, jacobian) => {
      const { kernel, bound } = linearise();
      if (!writesZeros(f, z)) jacobian.fill(0, 0, f.length * z.length);
      kernel(bound, at, out, jacobian);
    },
    pattern: kernels.pattern,
    batched: lazy(() => {
      const programs = kernels.batched();
      return programs && boundBatched(programs, f.length, read);
    }),
    banded: boundBand(kernels, f.length, read),
    second: (at, u, v, out) => {
      const { kernel, bound } = second();
      kernel(bound, at, u, v, out);
    },
    third: (at, u, v, w, out) => {
      const { kernel, bound } = third();
      kernel(bound, at, u, v, w, out);
    },
    along: (at, u, order, out) => {
      const { kernel, bound } = order === 4 ? fourth() : fifth();
      kernel(bound, at, u, out);
    },
    // Exact derivatives take no steps.
    setScales: () => {},
    fullState: (at, out) => {
      const { kernel, bound } = fullState();
      kernel(bound, at, out);
    },
  };
}

/** A function such as exp or a power takes as long as this many additions. */
const FUNCTION_COST = 25;
const ARITHMETIC: ReadonlySet<Node['op']> = new Set(['input', 'add', 'subtract', 'multiply', 'divide', 'negate']);

function operationsIn(f: readonly Node[], z: readonly Node[]): number {
  const varies = dependence(z);
  return reachable(f).reduce(
    (count, node) => count + (varies(node) ? (ARITHMETIC.has(node.op) ? 1 : FUNCTION_COST) : 0),
    0,
  );
}

/**
 * Replaces each variable that a law determines. Totals and coefficients become further inputs, appended to `values`,
 * so that the generated code does not depend on them.
 */
function eliminator(
  { graph, inputs }: Expressions,
  { laws, volumes }: LawsInUse,
  freeTotals: ReadonlyMap<Total, Node>,
  values: number[],
): PerNode<Node> {
  if (laws.length === 0) return (node) => node;
  const newInput = (value: number): Node => graph.input(values.push(value) - 1);
  const read = evaluator(values);
  /** The volume of a variable, as a multiple of that at which the coefficients were found. */
  const growthOf = (name: string): Node => {
    const volume = volumes?.get(name);
    return volume ? graph.divide(volume, newInput(read(volume))) : graph.one;
  };
  const replacements = laws.map(({ determines, coefficients, total: initial }): [Node, Node] => {
    // A law is a combination of the named ones, each weighted as the variable that only it has.
    const parts = [...freeTotals].flatMap(([named, node]) =>
      Object.hasOwn(coefficients, named.determines)
        ? { node, weight: coefficients[named.determines], start: named.total }
        : [],
    );
    let rest = newInput(total(sum([initial, ...parts.map(({ weight, start }) => -weight * start)].map(amountOf))));
    for (const { node, weight } of parts) rest = graph.add(rest, graph.multiply(newInput(weight), node));
    for (const [name, c] of Object.entries(coefficients)) {
      if (name === determines) continue;
      const weight = graph.multiply(newInput(c), growthOf(name));
      rest = graph.subtract(rest, graph.multiply(weight, inputs.get(name) as Node));
    }
    return [inputs.get(determines) as Node, graph.divide(rest, growthOf(determines))];
  });
  return substitution(graph, new Map(replacements));
}
