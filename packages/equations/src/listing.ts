// Read-only views of a model, for those who write it in another language.

import { type ConservationLaw, conservationLaws } from './conservation/conserved.ts';
import { refuseConstraints } from './constraints/field.ts';
import { defineModel, expressionsOf } from './define-model.ts';
import { refuseDelays } from './delays/at-start.ts';
import { withOscillator } from './forcing/oscillator.ts';
import { type Declaration, readDeclarations } from './formula/declarations.ts';
import { gradients } from './graph/derivatives.ts';
import type { Node } from './graph/graph.ts';
import { withoutInnerPoles } from './graph/hill.ts';
import { withoutRemovablePoles } from './graph/removable.ts';
import { substitution } from './graph/traverse.ts';
import { InputError } from './input-error.ts';
import type { FormulaModel, Model } from './model.ts';
import { TIME } from './names.ts';
import { assertDeterministic } from './noise/survey.ts';
import { buildSystem } from './systems/build-system.ts';
import { inputValues } from './systems/stabilise.ts';

export type { Declaration } from './formula/declarations.ts';
export type { Node } from './graph/graph.ts';
export { reachable } from './graph/traverse.ts';

export interface ListedInput {
  readonly name: string;
  readonly node: Node;
  readonly value: number;
}

/** Functions of `inputs`, with the derivatives that are not always 0, by place among those. */
export interface ListedFunctions {
  readonly inputs: readonly Node[];
  readonly values: readonly Node[];
  readonly derivatives: readonly ReadonlyMap<number, Node>[];
}

/** The system that a diagram is of, as a graph. */
export interface SystemListing {
  /** Without those that are frozen, or that a conservation law determines. */
  readonly variables: readonly ListedInput[];
  /** The free ones, then the others, then the total of each law. */
  readonly parameters: readonly ListedInput[];
  readonly laws: readonly ConservationLaw[];
  readonly rhs: readonly Node[];
  /** For each equation, the derivatives that are not always 0, by place among the variables and then the parameters. */
  readonly derivatives: readonly ReadonlyMap<number, Node>[];
}

export function withFormulas(definition: Model): FormulaModel {
  const model = defineModel(definition);
  if (model.rhs) throw new InputError(`${model.name} is a plain function, and only formulas can be exported.`);
  return model;
}

/** A model's formulas, each after the definitions and functions that it uses. */
export function listFormulas(model: Model): readonly Declaration[] {
  return readDeclarations(withFormulas(model));
}

/** As `buildSystem`, but the other parameters stay inputs too, unless a conservation law rests on their values. A forced model gains an oscillator. */
export function listSystem(definition: Model, free: readonly string[]): SystemListing {
  const own = withFormulas(definition);
  assertDeterministic(own);
  refuseDelays(own, 'An export to Fortran for AUTO');
  refuseConstraints(own, 'A model for AUTO', 'Export it to .ode instead.');
  const { model, time } = own.forcing === undefined ? { model: own, time: undefined } : withOscillator(own);
  const { names, dimension, variables: moving, holdsAmounts } = buildSystem(model, free);
  if (holdsAmounts)
    throw new InputError('A model for AUTO cannot vary the size of a compartment that a conservation law spans.');
  const expressions = expressionsOf(model);
  const { graph, inputs, equations } = expressions;
  const values = inputValues(model);
  const nodeOf = (name: string): Node => inputs.get(name) as Node;
  const listed = (name: string): ListedInput => ({ name, node: nodeOf(name), value: values[nodeOf(name).value] });

  const freed = names.slice(dimension);
  const all = [...new Set([...freed, ...Object.keys(model.parameters)])];
  const lawsWith = (varied: readonly string[]): ConservationLaw[] =>
    conservationLaws(expressions, moving, time ? [...varied, TIME] : varied, values, model.angles);
  const laws = lawsWith(freed);
  const alwaysHold = laws.length === 0 || lawsWith(all).length === laws.length;
  const parameters = (alwaysHold ? all : freed).map(listed);
  const varying = [...moving.map(nodeOf), ...parameters.map(({ node }) => node)];

  const replacements = new Map([...inputs.values()].map((node) => [node, graph.constant(values[node.value])]));
  for (const node of varying) replacements.delete(node);
  laws.forEach(({ determines, coefficients, total }, k) => {
    let rest = graph.input(values.length + k);
    parameters.push({ name: `total${k + 1}`, node: rest, value: total });
    for (const [name, c] of Object.entries(coefficients)) {
      if (name !== determines) rest = graph.subtract(rest, graph.multiply(graph.constant(c), nodeOf(name)));
    }
    replacements.set(nodeOf(determines), rest);
  });

  // The guard against overflow is left out: it would bury every exponential in further terms.
  const regular = withoutRemovablePoles(graph, varying, values);
  const inverted = withoutInnerPoles(graph, varying);
  const reduce = substitution(graph, replacements);
  const variables = names.slice(0, dimension).map(listed);
  const clocked = substitution(graph, new Map(time && [[nodeOf(TIME), time]]));
  const rhs = variables.map(({ name }) => reduce(inverted(regular(clocked(equations.get(name) as Node)))));
  const columns = [...variables, ...parameters].map(({ node }) => node);
  return { variables, parameters, laws, rhs, derivatives: gradients(graph, rhs, columns) };
}
