// A model's delays and history in an .ode file.
import { InputError, listDelays, type Model, saveModel } from '@bautin/equations';
import type { ShortNames } from '../short-names.ts';

/** XPPAUT stops at a delay beyond the stated one, so that leaves room for changes of a parameter. */
const ROOM = 2;

/**
 * The lines for delays, which must come before `init`: `x(0)=f` also sets the start, to the leading number of f.
 * `historyOf` writes the formula of a variable that has one.
 */
export function delayLines(
  definition: Model,
  names: ShortNames,
  historyOf: (name: string) => string | undefined,
): string[] {
  const delays = listDelays(definition);
  if (delays.length === 0) return [];
  const { variables, algebraic = [], simulation: { time = 100 } = {} } = saveModel(definition);
  const delayed = [...new Set(delays.map(({ variable }) => variable))];
  const other = delayed.find((name) => !Object.hasOwn(variables, name) || algebraic.includes(name));
  if (other)
    throw new InputError(`The delay of "${other}" cannot be written in an .ode file, since it has no equation.`);
  const longest = delays.reduce(
    (most, { value, dependsOn }) => Math.max(most, ROOM * (value || 0) + (dependsOn ? Math.abs(time) : 0)),
    0,
  );
  return [
    '# With delays, the error of XPPAUT is in proportion to dt.',
    `@ delay=${longest || 1}`,
    ...delayed.map((name) => `${names.of(name)}(0)=${historyOf(name) ?? variables[name]}`),
  ];
}

/**
 * XPPAUT delays only variables, so a delayed formula has each of them delayed, and its time moved. `formulaOf` gives the
 * text of a fixed variable.
 */
export function delayedText(
  text: string,
  lag: string,
  variables: ReadonlySet<string>,
  formulaOf: (name: string) => string | undefined,
  longest: number,
): string {
  let work = 0;
  const shift = (part: string): string =>
    part.replace(/\b[a-z]\w*/gi, (word) => {
      if (word === 'delay') throw new InputError('A delay within a delayed formula cannot be written in an .ode file.');
      if (++work > longest) throw new InputError('A delayed formula is too long for a line of an .ode file.');
      if (variables.has(word)) return `delay(${word},${lag})`;
      if (word === 't') return `(t-max(${lag},0))`;
      const formula = formulaOf(word);
      const shifted = formula && shift(formula);
      return shifted === formula ? word : `(${shifted})`;
    });
  const whole = shift(text);
  if (whole.length > longest) throw new InputError('A delayed formula is too long for a line of an .ode file.');
  return whole;
}
