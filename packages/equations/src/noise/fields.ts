// The field `noise` of a model.
import { describe, isRecord, refuseOthers, texts } from '../field-checks.ts';
import { isName } from '../formula/tokens.ts';
import { FieldError } from '../input-error.ts';
import type { FormulaModel, SavedModel } from '../model.ts';
import { TIME } from '../names.ts';

/** The parameters that a driven model gains: the seed of its run, and the stage within a fixed step. */
export const SEED: string = '__seed';
export const STAGE: string = '__stage';

/** The formulas of a chain grow as the square of this. */
export const MOST_STATES: number = 100;

export function isDriven({ parameters }: SavedModel): boolean {
  return Object.hasOwn(parameters, SEED);
}

/** The parameters that change from step to step, which are therefore entries of z. */
export function drivenNames(model: SavedModel): string[] {
  return isDriven(model) ? [...(model.noise?.wiener ?? []), STAGE] : [];
}

function byName(value: unknown, field: string, check: (item: unknown, path: string) => unknown): object {
  if (!isRecord(value)) throw new FieldError(field, `Expected an object, not ${describe(value)}.`);
  const entries = Object.entries(value).map(([name, item]) => [name, check(item, `${field}.${name}`)]);
  return Object.freeze(Object.fromEntries(entries));
}

function rates(value: unknown, field: string): object {
  if (!Array.isArray(value) || value.length < 2 || value.length > MOST_STATES)
    throw new FieldError(field, `Expected a list of 2 to ${MOST_STATES} rows of formulas, one for each state.`);
  const rows = Array.from(value, (row, i) => texts(row, `${field}.${i}`));
  const odd = rows.findIndex((row) => row.length !== rows.length);
  if (odd >= 0) throw new FieldError(`${field}.${odd}`, `Expected ${rows.length} formulas, one for each state.`);
  return Object.freeze(rows);
}

export function noiseField(value: unknown, field: string): object {
  if (!isRecord(value)) throw new FieldError(field, `Expected an object, not ${describe(value)}.`);
  refuseOthers(value, ['wiener', 'calculus', 'markov', 'once'], `${field}.`);
  const { wiener, calculus, markov, once } = value;
  if (calculus !== undefined && calculus !== 'ito' && calculus !== 'stratonovich')
    throw new FieldError(`${field}.calculus`, `Expected "ito" or "stratonovich", not ${describe(calculus)}.`);
  return Object.freeze({
    ...(wiener !== undefined && { wiener: texts(wiener, `${field}.wiener`) }),
    ...(calculus !== undefined && { calculus }),
    ...(markov !== undefined && { markov: byName(markov, `${field}.markov`, rates) }),
    ...(once !== undefined && { once: texts(once, `${field}.once`) }),
  });
}

export function chainsOf({ noise }: SavedModel): [name: string, rates: readonly (readonly string[])[]][] {
  return Object.entries(noise?.markov ?? {}) as [string, string[][]][];
}

/** The formulas of the field, each under its path. */
export function noiseFormulas(model: SavedModel): [key: string, text: string][] {
  return chainsOf(model).flatMap(([name, rows]) =>
    rows.flatMap((row, i) => row.map((rate, j): [string, string] => [`markov.${name}.${i}.${j}`, rate])),
  );
}

export function checkNoiseNames(model: FormulaModel): void {
  if (!model.noise || isDriven(model)) return;
  const { wiener = [], markov = {}, once = [] } = model.noise;
  const variables = Object.keys(model.variables);
  const taken = new Set([TIME, ...variables, ...Object.keys(model.parameters)]);
  for (const name of wiener) {
    if (!isName(name)) throw new FieldError('noise.wiener', `"${name}" cannot be a name: use letters, digits and "_".`);
    if (taken.has(name)) throw new FieldError('noise.wiener', `The name "${name}" is taken.`);
    taken.add(name);
  }
  refuseOthers(markov, variables, 'noise.markov.', 'variable');
  const functions = Object.keys(model.functions ?? {}).map((head) => head.split('(')[0].trim());
  const named = [...Object.keys(model.definitions ?? {}), ...functions];
  refuseOthers(Object.fromEntries(once.map((name) => [name, 0])), named, 'noise.once.', 'definition or function');
  for (const name of Object.keys(markov)) {
    if (model.algebraic?.includes(name))
      throw new FieldError(`noise.markov.${name}`, 'An algebraic unknown cannot be a Markov variable.');
    const still = model.discrete ? name : '0';
    if (model.equations[name].trim() !== still)
      throw new FieldError(`equations.${name}`, `A Markov variable changes only by jumps, so this must be "${still}".`);
  }
}
