import { refuseConstraints } from '../constraints/field.ts';
import { defineModel, expressionsOf } from '../define-model.ts';
import { landmarksIn } from '../forcing/stimulus.ts';
import type { Node } from '../graph/graph.ts';
import { dependence } from '../graph/traverse.ts';
import { FieldError, InputError } from '../input-error.ts';
import type { BoundaryValues, FunctionModel, Model, SavedModel } from '../model.ts';
import { TIME } from '../names.ts';
import type { Boundary, System } from '../system.ts';
import { namesOf } from '../systems/build-system.ts';
import { formulaSystem } from '../systems/formula-system.ts';
import { functionSystem } from '../systems/function-system.ts';
import { withLastHeld } from '../systems/hold.ts';
import { boundaryFormulas, type Texts } from './formulas.ts';
import { guessOf } from './guess.ts';

export function intervalOf({ boundary }: SavedModel): readonly [number, number] {
  return boundary?.interval ?? [0, 1];
}

function boundaryOf({ boundary, discrete, forcing }: Model): BoundaryValues {
  if (discrete) throw new InputError('A map has no boundary-value problem: --bvp needs differential equations.');
  if (forcing !== undefined)
    throw new InputError('A forcing period cannot go with --bvp: the boundary conditions take its place.');
  if (boundary?.fault) throw new InputError(boundary.fault);
  if (boundary) return boundary;
  throw new InputError(
    `--bvp needs boundary conditions, and the model has none. Give one for each variable: in an .ode file as "bdry u" for u = 0 at the left end and "bdry u'-1" for u = 1 at the right, and in defineModel under "boundary".`,
  );
}

function checkCount({ conditions, integrals = [] }: BoundaryValues, unknowns: readonly string[]): void {
  const count = conditions.length + integrals.length;
  if (count === unknowns.length) return;
  const names = unknowns.length > 6 ? [...unknowns.slice(0, 6), '...'] : unknowns;
  const hint =
    count > unknowns.length ? ' An unknown constant is a variable with derivative 0, or a "free" parameter.' : '';
  throw new InputError(
    `The model has ${count} boundary ${integrals.length > 0 ? 'and integral ' : ''}condition${count === 1 ? '' : 's'}, and needs ${unknowns.length}: one for each unknown (${names.join(', ')}).${hint}`,
  );
}

/** The model in which the parameters `constants` are variables with derivative 0. */
export function withUnknownConstants(model: Model, constants: readonly string[]): Model {
  if (constants.length === 0) return model;
  const each = <T>(value: (name: string) => T): Record<string, T> =>
    Object.fromEntries(constants.map((name) => [name, value(name)]));
  const fields = {
    variables: { ...model.variables, ...each((name) => model.parameters[name]) },
    parameters: Object.fromEntries(Object.entries(model.parameters).filter(([name]) => !constants.includes(name))),
    boundary: undefined,
  };
  if (!model.rhs) return defineModel({ ...model, ...fields, equations: { ...model.equations, ...each(() => '0') } });
  const still = each(() => 0);
  const rhs: FunctionModel['rhs'] = (state, parameters, t) => ({
    ...model.rhs(state, { ...parameters, ...each((name) => state[name]) }, t),
    ...still,
  });
  return defineModel({ ...model, ...fields, rhs });
}

function usesTime(model: Model): boolean {
  if (model.rhs) return true;
  const { equations, inputs } = expressionsOf(model);
  return [...equations.values()].some(dependence([inputs.get(TIME) as Node]));
}

export function textsOf(field: string, list: readonly string[] = []): Texts {
  return Object.fromEntries(list.map((text, i) => [`${field}.${i}`, text]));
}

/**
 * The model as a boundary-value problem, with `free` as in `buildSystem`. The conditions fix what a conservation law or
 * a running total leaves open, so every variable is kept. The model's own free parameters follow the variables in x.
 */
export function boundarySystem(definition: Model, free: readonly string[]): System & { boundary: Boundary } {
  refuseConstraints(definition, 'A boundary-value problem');
  const whole = defineModel(definition);
  const given = boundaryOf(whole);
  const { freed, totals } = namesOf(whole, free);
  if (totals.length > 0)
    throw new InputError(`"${totals[0].name}" cannot be varied with --bvp: the conditions fix every total.`);
  const both = given.free?.find((name) => freed.includes(name));
  if (both) throw new InputError(`"${both}" is free, so the conditions determine it, and it cannot have a range.`);
  const model = withUnknownConstants(whole, given.free ?? []);
  const { moving: unknowns } = namesOf(model, freed);
  checkCount(given, unknowns);

  const interval = intervalOf(whole);
  const timed = model.rhs
    ? functionSystem(model, unknowns, freed, true)
    : formulaSystem(model, unknowns, [...freed, TIME], [], false);
  timed.start[timed.start.length - 1] = interval[0];
  // Numerical derivatives in time need its scale. A scale of 0 changes nothing.
  timed.setScales(timed.start.map(() => 0).with(-1, interval[1] - interval[0]));
  const conditions = boundaryFormulas(model, textsOf('conditions', given.conditions), { times: interval, unknowns });
  const integrands = boundaryFormulas(model, textsOf('integrals', given.integrals));
  const atEnds = [...unknowns, ...unknowns.map((name) => `${name}'`)];
  for (const [formulas, names] of [
    [conditions, atEnds],
    [integrands, unknowns],
  ] as const) {
    const idle = formulas.withoutAny(names);
    if (idle) throw new FieldError(`boundary.${idle}`, `"${formulas.texts[idle]}" has no unknown in it.`);
  }
  const boundary = {
    interval,
    timed,
    usesTime: usesTime(model),
    landmarks: landmarksIn(model, timed.names, timed.dimension),
    conditions: conditions.of([...atEnds, ...freed]),
    integrands: integrands.of([...unknowns, ...freed, TIME]),
    guess: given.guess && guessOf(model, given.guess, unknowns, timed.start, interval),
  };
  return { ...withLastHeld(timed, interval[0]), boundary };
}

/** Whether the conditions of a boundary-value problem depend on its free parameter of this name. */
export function isInConditions(model: Model, name: string): boolean {
  const { conditions, integrals } = boundaryOf(model);
  const ends = { times: intervalOf(model), unknowns: Object.keys(model.variables) };
  const texts = { ...textsOf('conditions', conditions), ...textsOf('integrals', integrals) };
  return boundaryFormulas(model, texts, ends).uses([
    name,
    ...(Object.hasOwn(model.variables, name) ? [`${name}'`] : []),
  ]);
}
