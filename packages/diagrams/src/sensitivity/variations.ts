// The equations at a point with one more parameter set free, for each parameter and conserved total in turn.
import {
  buildSystem,
  InputError,
  inspectModel,
  type Model,
  runningTotals,
  type System,
  withValues,
} from '@bautin/equations';
import { systemBetween } from './between.ts';

export interface Variation {
  readonly name: string;
  readonly value: number;
  /** Its size, for the steps of numerical derivatives. */
  readonly scale: number;
  /** With the variables and free parameters of the base, and this one last. Absent if its change alters what is conserved. */
  readonly system: System | undefined;
}

export interface Variations {
  /** In the result's own parameters. Its start is the point. */
  readonly base: System;
  readonly others: readonly Variation[];
}

/** Near the cube root of the rounding error, at which a central difference is best. */
const DIFFERENCE_STEP = 1e-5;

function unlessRefused<T>(compute: () => T): T | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** `model` is as it is at the point. */
export function variationsOf(model: Model, free: readonly string[], warnings: Set<string>): Variations {
  const aside = runningTotals(model, free);
  const base = buildSystem(model, free, aside);
  const hasLaws = base.variables.length > base.dimension;
  const totals = Object.fromEntries((hasLaws ? inspectModel(model).conserved : []).map((law) => [law.name, law.total]));
  const ifAlike = (at: Model, names: readonly string[]): System | undefined => {
    const system = buildSystem(at, names, aside);
    const isAlike = system.dimension === base.dimension && base.names.every((name, i) => system.names[i] === name);
    return isAlike && (aside.length === 0 || `${runningTotals(at, names)}` === `${aside}`) ? system : undefined;
  };
  const freed = (name: string): System | undefined => unlessRefused(() => ifAlike(model, [...free, name]));
  /** A coefficient of a conservation law cannot be freed, since the law is found for its value. */
  const differenced = (name: string, value: number, step: number): System | undefined => {
    const [low, high] = [value - step, value + step].map((moved) =>
      unlessRefused(() => ifAlike(withValues(model, { set: { ...totals, [name]: moved } }), free)),
    );
    if (!low || !high || !hasLaws || base.delays) return undefined;
    warnings.add(`"${name}" enters a conservation law. Its derivative holds the total, and not the initial state.`);
    return systemBetween(low, high, name, value, step);
  };
  const others = Object.entries({ ...model.parameters, ...totals }).flatMap(([name, value]): Variation | [] => {
    if (base.names.includes(name)) return [];
    const [scale, isTotal] = [Math.abs(value) || 1, Object.hasOwn(totals, name)];
    const system = freed(name) ?? (isTotal ? undefined : differenced(name, value, DIFFERENCE_STEP * scale));
    // Such a total includes a variable that is frozen or set aside.
    return isTotal && !system ? [] : { name, value, scale, system };
  });
  return { base, others };
}

export interface Derivative {
  readonly value: number;
  readonly error: number;
}

/** Why a parameter has no derivative, as a clause that follows "A change in these". */
export type Lack = string;

/** The derivatives of one number. */
export interface Derivatives {
  /** For a free parameter of the base, by its place among them. */
  ofFree(index: number): Derivative;
  ofOther(variation: Variation, system: System): Derivative | Lack;
}
