import { defineModel, expressionsOf } from '../define-model.ts';
import { usedBy } from '../delays/delayed-values.ts';
import { FieldError, InputError } from '../input-error.ts';
import type { FormulaModel, Model } from '../model.ts';
import { buildDynamics } from '../systems/dynamics.ts';

/**
 * A further formula in the model's names and outputs, as a function of the z of its `Dynamics`. `subject` begins the
 * message of a fault in it.
 */
export function readerOf(model: Model, formula: string, subject: string): (z: Float64Array) => number {
  const { name, parameters, variables } = model;
  const {
    definitions,
    functions,
    tables,
    events,
    fixedAtStart,
    noise,
    aux = {},
  } = model.rhs ? ({} as Partial<FormulaModel>) : model;
  const taken = { ...parameters, ...variables, ...definitions, ...tables };
  const words: string[] = formula.match(/\w+/g) ?? [];
  const outputs = Object.entries(aux).filter(([key]) => words.includes(key) && !Object.hasOwn(taken, key));
  try {
    const carrier = defineModel({
      ...{ name, parameters, variables, functions, tables, events, fixedAtStart },
      equations: Object.fromEntries(Object.keys(variables).map((key) => [key, '0'])),
      definitions: { ...definitions, ...Object.fromEntries(outputs) },
      noise: { wiener: noise?.wiener, once: noise?.once },
      aux: { formula },
    });
    const { delayed } = expressionsOf(carrier as FormulaModel);
    if (delayed && usedBy([...delayed.aux.values()], delayed.values).length > 0)
      throw new InputError(`${subject} cannot use a delayed value.`);
    const dynamics = buildDynamics(carrier);
    const value = new Float64Array(1);
    return (z) => {
      dynamics.outputs.read(z, value);
      return value[0];
    };
  } catch (error) {
    throw error instanceof FieldError ? new InputError(`${subject}: ${error.problem}`) : error;
  }
}
