// A boundary-value problem in the forms that other programs take.
import { defineModel, expressionsOf } from '../define-model.ts';
import { type ListedFunctions, type SystemListing, withFormulas } from '../listing.ts';
import type { BoundaryValues, FormulaModel, Model } from '../model.ts';
import { TIME } from '../names.ts';
import { boundarySystem, textsOf, withUnknownConstants } from './boundary-system.ts';
import { boundaryFormulas } from './formulas.ts';

export interface BoundaryListing extends SystemListing {
  /** Of the variables at the left end, those at the right, and the parameters. */
  readonly conditions: ListedFunctions;
  /** Of the variables and the parameters. */
  readonly integrands: ListedFunctions;
}

/** As `listSystem`, on the interval from 0 to 1 and with no time: where formulas use it, it is a last variable `t`. */
export function listBoundary(definition: Model, free: readonly string[]): BoundaryListing {
  const whole = withFormulas(definition);
  const { names, dimension, boundary } = boundarySystem(whole, free);
  const given = whole.boundary as BoundaryValues;
  const model = withUnknownConstants(whole, given.free ?? []) as FormulaModel;
  const [left, right] = boundary.interval;
  const integrands = boundaryFormulas(model, textsOf('integrals', given.integrals));
  const clock = boundary.usesTime || integrands.uses([TIME]) ? [TIME] : [];
  const unknowns = [...names.slice(0, dimension), ...clock];
  const parameters = [...new Set([...names.slice(dimension), ...Object.keys(model.parameters)])];
  const rates = unknowns.map((name) => `${right - left}*(${name === TIME ? 1 : model.equations[name]})`);
  const all = [...unknowns, ...parameters];
  const { inputs, values, derivatives } = boundaryFormulas(model, textsOf('equations', rates)).listed(all);
  const own = { ...model.variables, ...model.parameters, [TIME]: left };
  const listed = all.map((name, i) => ({ name, node: inputs[i], value: own[name] }));
  const conditions = textsOf('conditions', [...given.conditions, ...clock.map(() => `${TIME} - (${left})`)]);
  return {
    variables: listed.slice(0, unknowns.length),
    parameters: listed.slice(unknowns.length),
    laws: [],
    rhs: values,
    derivatives,
    conditions: boundaryFormulas(model, conditions, { times: boundary.interval, unknowns }).listed([
      ...unknowns,
      ...unknowns.map((name) => `${name}'`),
      ...parameters,
    ]),
    integrands: integrands.listed(all),
  };
}

/**
 * The same problem with boundary conditions alone, as XPPAUT has them. A free parameter is a constant variable, an
 * integral is a variable that is 0 at both ends, and the initial state is the left end of the guess.
 */
export function withConditionsAlone(definition: Model): Model {
  const whole = withFormulas(definition);
  const { names, start, boundary } = boundarySystem(whole, []);
  const { conditions, integrals = [], free = [] } = whole.boundary as BoundaryValues;
  const model = withUnknownConstants(whole, free) as FormulaModel;
  const { interval } = boundary;
  const state = start.slice();
  boundary.guess?.(interval[0], state);
  const taken = { ...Object.fromEntries(expressionsOf(model).inputs), ...model.definitions, ...model.tables };
  const unused = (name: string): string => (Object.hasOwn(taken, name) ? unused(`${name}_`) : name);
  const totals = integrals.map((_, k) => unused(`integral${k + 1}`));
  return defineModel({
    ...model,
    variables: Object.fromEntries([...names.map((name, i) => [name, state[i]]), ...totals.map((name) => [name, 0])]),
    equations: { ...model.equations, ...Object.fromEntries(totals.map((name, k) => [name, integrals[k]])) },
    boundary: { conditions: [...conditions, ...totals.flatMap((name) => [name, `${name}'`])], interval },
    simulation: { start: interval[0], time: interval[1] - interval[0] },
  });
}
