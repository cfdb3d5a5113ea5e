// The period of the forcing, as a function of the parameters.
import { lowerModel } from '../formula/lower.ts';
import { bind, generate } from '../graph/generate.ts';
import type { Node } from '../graph/graph.ts';
import { dependence, evaluator } from '../graph/traverse.ts';
import { FieldError, InputError } from '../input-error.ts';
import type { FormulaModel, Model } from '../model.ts';
import { TIME } from '../names.ts';
import { inputValues } from '../systems/stabilise.ts';

/** A key that no formula can name. */
const KEY = ' period';

/** The period T of a forced model at z, whose entries have these names. Throws an `InputError` for a bad formula. */
export function periodFunction(model: Model, names: readonly string[]): (z: Float64Array) => number {
  const text = model.forcing as string;
  const fault = (problem: string): InputError => new InputError(`The period of the forcing, "${text}": ${problem}`);
  const equations = Object.fromEntries(Object.keys(model.variables).map((name) => [name, '0']));
  let lowered: ReturnType<typeof lowerModel>;
  try {
    lowered = lowerModel({ ...model, rhs: undefined, events: [], equations, aux: { [KEY]: text } } as FormulaModel);
  } catch (error) {
    throw error instanceof FieldError ? fault(error.problem) : error;
  }
  const { graph, inputs, aux } = lowered;
  const period = aux.get(KEY) as Node;
  const moving = [...Object.keys(model.variables), TIME].find((name) => dependence([inputs.get(name) as Node])(period));
  if (moving) throw fault(`It may depend only on parameters, and not on "${moving}".`);
  // No formula can name a conserved total, so its entry is a spare input.
  const z = names.map((name, i) => inputs.get(name) ?? graph.input(-1 - i));
  const { kernel, bound } = bind(generate([z], [new Map([[0, period]])]), evaluator(inputValues(model)));
  const out = new Float64Array(1);
  return (at) => {
    kernel(bound, at, out);
    return out[0];
  };
}
