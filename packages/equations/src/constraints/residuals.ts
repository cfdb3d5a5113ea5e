// A model's constraints, compiled; and the first root, with the messages for a model that has none.
import { genericVector } from '@bautin/linalg';
import { expressionsOf } from '../define-model.ts';
import { gradients } from '../graph/derivatives.ts';
import { bind } from '../graph/generate.ts';
import type { Graph, Node } from '../graph/graph.ts';
import { dependence, evaluator, type PerNode, reachable } from '../graph/traverse.ts';
import { InputError } from '../input-error.ts';
import type { FormulaModel, Model } from '../model.ts';
import { TIME } from '../names.ts';
import { kernelsOf } from '../systems/kernels.ts';
import { inputValues, stabiliser } from '../systems/stabilise.ts';
import type { Residuals } from './corrector.ts';
import { Sheet } from './sheet.ts';

/** The factors that depend on y of all that g divides by. */
function divisorsIn(g: readonly Node[], y: readonly Node[]): Node[] {
  const found = new Set(reachable(g).flatMap(({ op, args }) => (op === 'divide' ? args[1] : [])));
  for (const { op, args } of found) if (op === 'multiply') for (const factor of args) found.add(factor);
  return [...found].filter(dependence(y));
}

/** The sum of a generic weight for each divisor that is negative. */
function poleSides(
  graph: Graph,
  w: readonly Node[],
  divisors: Node[],
  read: PerNode<number>,
): Residuals['sideOfPoles'] {
  if (divisors.length === 0) return () => 0;
  const { kernel, bound } = bind(kernelsOf(graph, w, divisors).rhs(), read);
  const [values, weights] = [new Float64Array(divisors.length), genericVector(divisors.length)];
  return (at) => {
    kernel(bound, at, values);
    let sum = 0;
    for (let k = 0; k < values.length; k++) if (values[k] < 0) sum += weights[k];
    return sum;
  };
}

/** `f` has a formula for each of the first entries of `w`. Those in the places `unknowns` are constraints. */
export function sheetOf(
  graph: Graph,
  w: readonly Node[],
  f: readonly Node[],
  unknowns: readonly number[],
  read: PerNode<number>,
): Sheet {
  const [y, g] = [w, f].map((nodes) => unknowns.map((at) => nodes[at]));
  const { kernel, bound } = bind(kernelsOf(graph, w, g).linearise(), read);
  return new Sheet({
    width: w.length,
    unknowns,
    isLinear: !gradients(graph, g, y)
      .flatMap((row) => [...row.values()])
      .some(dependence(y)),
    sideOfPoles: poleSides(graph, w, divisorsIn(g, y), read),
    linearise: (at, out, slopes) => kernel(bound, at, out, slopes),
  });
}

/** The places of a model's algebraic unknowns among `names`. */
export function unknownsAmong(names: readonly string[], { algebraic = [] }: FormulaModel): number[] {
  return names.flatMap((name, at) => (algebraic.includes(name) ? at : []));
}

/** Replaces the guess in w, whose entries have the `names`, by a root. Throws an `InputError` if there is none. */
export function solveAtStart(sheet: Sheet, w: Float64Array, names: readonly string[]): void {
  const outcome = sheet.choose(w);
  if (outcome === 'found') return;
  const { unknowns } = sheet.corrector.residuals;
  if (outcome === 'singular') {
    throw new InputError(
      `The constraints do not determine ${unknowns.map((at) => `"${names[at]}"`).join(', ')}: their Jacobian in these ` +
        'unknowns is singular, so the index is above 1, or one constraint repeats others. Only index 1 can be solved. ' +
        'Differentiate a constraint in time until an unknown appears in it.',
    );
  }
  throw new InputError(
    `No regular root of the constraints was found at the initial state, from the guess ${unknowns.map((at) => `${names[at]} = ${w[at]}`).join(', ')} ` +
      'or from others around it. Give a better guess, or an initial state at which there is a root.',
  );
}

export function constraintsUseTime(model: Model): boolean {
  if (model.rhs || !model.algebraic) return false;
  const { inputs, equations } = expressionsOf(model);
  return model.algebraic.map((name) => equations.get(name) as Node).some(dependence([inputs.get(TIME) as Node]));
}

/** As `inputValues`, with a root of the constraints in place of the guesses. */
export function consistentValues(model: FormulaModel): number[] {
  const { graph, inputs, equations } = expressionsOf(model);
  const values = inputValues(model);
  if (!model.algebraic) return values;
  const names = [...equations.keys()];
  const state = names.map((name) => inputs.get(name) as Node);
  const f = [...equations.values()].map(stabiliser(graph, state, values));
  const w = Float64Array.from(values.slice(0, names.length));
  solveAtStart(sheetOf(graph, state, f, unknownsAmong(names, model), evaluator(values)), w, names);
  return [...w, ...values.slice(names.length)];
}
