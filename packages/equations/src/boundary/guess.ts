import { FieldError } from '../input-error.ts';
import type { BoundaryValues, Model } from '../model.ts';
import { entryOf, TIME } from '../names.ts';
import type { Boundary } from '../system.ts';
import { boundaryFormulas } from './formulas.ts';

/** The broken line through samples. Beyond them it keeps the nearest value. */
function brokenLine(times: readonly number[], values: readonly number[], t: number): number {
  let [low, high] = [0, times.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (times[middle] <= t) low = middle;
    else high = middle;
  }
  const part = Math.min(1, Math.max(0, (t - times[low]) / (times[high] - times[low])));
  return values[low] + part * (values[high] - values[low]);
}

/** The first guess of `unknowns`, whose initial values are `start`. Its formulas see the model's own parameters. */
export function guessOf(
  model: Model,
  guess: NonNullable<BoundaryValues['guess']>,
  unknowns: readonly string[],
  start: Float64Array,
  [left, right]: readonly [number, number],
): Boundary['guess'] {
  const value = new Float64Array(1);
  const readers = unknowns.map((name, i): ((t: number) => number) => {
    const given = entryOf(guess, name);
    if (given === undefined) return () => start[i];
    if (typeof given !== 'string') {
      const times = guess.t ?? given.map((_, k) => left + ((right - left) * k) / (given.length - 1));
      return (t) => brokenLine(times, given, t);
    }
    const formula = boundaryFormulas(model, { [`guess.${name}`]: given });
    if (formula.uses(Object.keys(model.variables)))
      throw new FieldError(`boundary.guess.${name}`, 'A guess may use t and the parameters, but no variable.');
    const { rhs } = formula.of([TIME]);
    return (t) => {
      rhs(Float64Array.of(t), value);
      if (Number.isFinite(value[0])) return value[0];
      throw new FieldError(`boundary.guess.${name}`, `It is ${value[0]} at t = ${t}.`);
    };
  });
  return (t, x) => {
    for (const [i, read] of readers.entries()) x[i] = read(t);
  };
}
