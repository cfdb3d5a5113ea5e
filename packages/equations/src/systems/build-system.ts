import { withTies } from '../angles/periodicity.ts';
import type { Total } from '../conservation/totals.ts';
import { algebraicOf } from '../constraints/field.ts';
import { defineModel, totalsFor } from '../define-model.ts';
import { forcedSystem } from '../forcing/forced-system.ts';
import { InputError } from '../input-error.ts';
import type { Model } from '../model.ts';
import { resolveName, TIME } from '../names.ts';
import type { System } from '../system.ts';
import { formulaSystem } from './formula-system.ts';
import { functionSystem } from './function-system.ts';

/** The names in `free` as the model spells them, the totals among them, and the variables that are not frozen. */
export function namesOf(model: Model, free: readonly string[]): { freed: string[]; totals: Total[]; moving: string[] } {
  const variables = Object.keys(model.variables);
  const totals = totalsFor(model, free);
  const known = [...Object.keys(model.parameters), ...variables, ...totals.map(({ name }) => name)];
  const freed = free.map((name) => resolveName(name, known, 'parameter', model));
  const repeated = freed.find((name, i) => freed.indexOf(name) < i);
  if (repeated) throw new InputError(`The parameter "${repeated}" is given twice.`);
  const unknown = algebraicOf(model).find((name) => freed.includes(name));
  if (unknown)
    throw new InputError(`"${unknown}" cannot be frozen: it is an algebraic unknown, which the constraints determine.`);
  const moving = variables.filter((name) => !freed.includes(name));
  if (moving.length === 0) throw new InputError(`Freezing ${variables.join(' and ')} leaves no equation.`);
  return { freed, totals: totals.filter(({ name }) => freed.includes(name)), moving };
}

/**
 * The model as the numerics see it, with the names in `free` as its free parameters and time held still.
 * A variable among them is frozen: its equation is dropped. So are those of the variables `aside`, which no other may
 * depend on. Linear conservation laws of formulas are removed, and their totals may be free too.
 */
export function buildSystem(definition: Model, free: readonly string[], aside: readonly string[] = []): System {
  const model = defineModel(definition);
  const { freed, totals, moving } = namesOf(model, free);
  for (const { name, coefficients } of totals) {
    const lost = aside.find((variable) => Object.hasOwn(coefficients, variable));
    if (lost) throw new InputError(`"${name}" cannot be varied: it includes "${lost}", which has no equilibrium.`);
  }
  const kept = moving.filter((name) => !aside.includes(name));
  const isForced = model.forcing !== undefined;
  const system = model.rhs
    ? functionSystem(model, kept, freed, isForced)
    : formulaSystem(model, kept, isForced ? [...freed, TIME] : freed, totals);
  const periods = new Map(Object.entries(model.angles ?? {}));
  const angles = system.names.slice(0, system.dimension).flatMap((name, index) => {
    const period = periods.get(name);
    return period ? { index, period } : [];
  });
  const declared = { ...system, discrete: model.discrete, angles };
  const whole = { ...declared, angles: withTies(declared) };
  return isForced ? forcedSystem(model, whole) : whole;
}
