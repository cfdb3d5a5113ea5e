// The options of `solution` and `sensitivity`.
import type { Model } from '@bautin/equations';
import { isRecord, numberWhere, SWITCH, type TableOf, text, type Value, valueWhere } from '@bautin/options';

interface SavedOptions {
  /** The result's model, if that is a plain function, which a result cannot hold. */
  model?: Model | undefined;
}

export interface SolutionOptions<V extends string = string> extends SavedOptions {
  /** Adds the infinitesimal phase response of a cycle. */
  response?: boolean | undefined;
  /**
   * Adds the response, and the interaction of two weakly coupled copies. For a variable, a formula that is added to its
   * rate; `v_other` or `v'` is the other copy's `v`.
   */
  coupling?: Readonly<Partial<Record<V, string>>> | undefined;
  /** This many evenly spaced times, with both ends. Default: times that are densest where the cycle changes fastest. */
  samples?: number | undefined;
}

export interface SensitivityOptions extends SavedOptions {
  /** The variable of a `UZ` equilibrium, or the parameter of a point of codimension two. Default: the first. */
  of?: string | undefined;
}

const MODEL: Value<Model> = valueWhere('other', 'a model', isRecord);

function isFormulas(given: unknown): boolean {
  const formulas = isRecord(given) ? Object.values(given) : [];
  return formulas.length > 0 && formulas.every((formula) => typeof formula === 'string');
}

export const SOLUTION_OPTIONS = {
  response: { ...SWITCH, help: "add the infinitesimal phase response (XPPAUT's adjoint)" },
  coupling: {
    ...valueWhere<Record<string, string>>('other', "an object of formulas, such as { v: 'v_other - v' }", isFormulas),
    argument: 'name=formula',
    help: 'average a weak coupling of two copies, like "v=v_other - v", and find the locked phases; repeatable',
  },
  samples: {
    ...numberWhere('a whole number from 2 to 1000000', (count) => Number.isInteger(count) && count > 1 && count <= 1e6),
    subject: 'The number of samples',
    argument: 'count',
    help: 'this many evenly spaced times (default: densest where the cycle is fastest)',
  },
  model: MODEL,
} satisfies TableOf<SolutionOptions>;

export const SENSITIVITY_OPTIONS = {
  of: {
    ...text('a name'),
    argument: 'name',
    help: 'the variable of a UZ equilibrium, or the parameter of a point of codimension two (default: the first)',
  },
  model: MODEL,
} satisfies TableOf<SensitivityOptions>;
