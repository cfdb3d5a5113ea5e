// The parameter that adjusts along a connecting orbit, and the models that can have one.
import { InputError, type Model, resolveName, spellingIn } from '@bautin/equations';
import type { Range } from '@bautin/results';

/** The free parameter and what is varied, in that order. `other` is the latter. */
export function withFree(model: Model, free: string | undefined, other: [string, unknown]): [string, unknown][] {
  if (model.discrete) throw new InputError('A connecting orbit needs differential equations, and this model is a map.');
  if (model.forcing !== undefined)
    throw new InputError(
      `A connecting orbit needs equilibria, and with the forcing "${model.forcing}" there are none.`,
    );
  const names = Object.keys(model.parameters);
  if (free === undefined)
    throw new InputError(
      `Say which parameter adjusts, such as the speed of a wave, with "free". The parameters are ${names.join(', ')}.`,
    );
  const name = resolveName(free, names, 'parameter', model);
  if (name === spellingIn(model, other[0]))
    throw new InputError(`"${name}" cannot be both the free parameter and the one with a range. Two are needed.`);
  return [[name, rangeAbout(model.parameters[name])], other];
}

/** The free parameter has no bounds. This range only gives it a scale: its own size. */
export function rangeAbout(value: number): Range {
  const size = Math.abs(value) || 1;
  return [value - size, value + size];
}
