// The checks of `param`, `at` and `bounds` that need the model.
import { InputError, type Model, resolveName } from '@bautin/equations';
import { checkRange } from '@bautin/options';
import type { Range } from '@bautin/results';

/** The `count` names to vary, with their unchecked ranges: those of `param`, or else the model's first. */
export function variedOf(
  model: Model,
  param: object | undefined,
  count: 1 | 2,
  subject: string = 'A diagram',
): [name: string, range: unknown][] {
  const own = Object.entries(model.ranges ?? {}).slice(0, count);
  const given = param === undefined && own.length === count ? own : Object.entries(param ?? {});
  if (given.length === count) return given;
  const wanted =
    count === 1 ? `${subject} needs one parameter with its range` : 'Curves need two parameters with their ranges';
  throw new InputError(
    `${wanted}, but ${['none was', 'one was', 'two were'][given.length] ?? `${given.length} were`} given.`,
  );
}

export function levelsOf(at: readonly number[], name: string, [low, high]: Range): number[] {
  const outside = at.find((value) => value < low || value > high);
  if (outside !== undefined)
    throw new InputError(`The value ${outside} of "at" is outside the range of "${name}", ${low} to ${high}.`);
  return [...new Set(at)];
}

export function periodsOf(periods: readonly number[], maxPeriod: number): number[] {
  for (const period of periods) {
    if (period <= 0) throw new InputError(`A period to follow must be above 0, not ${period}.`);
    if (period >= maxPeriod)
      throw new InputError(`The period ${period} is not below the limit on the period, ${maxPeriod}.`);
  }
  return [...new Set(periods)];
}

/** A range for each of `names`, which is infinite where `bounds` gives none. `what` says what they are names of. */
export function boxOf(bounds: object, names: readonly string[], what: string): Range[] {
  const box = names.map((): Range => [-Infinity, Infinity]);
  for (const [name, range] of Object.entries(bounds)) {
    const index = names.indexOf(resolveName(name, names, what));
    if (range !== undefined) box[index] = checkRange(name, range);
  }
  return box;
}
