// Which parameters a command varies.
import type { Range } from '@bautin/diagrams';
import { InputError, type Model, resolveName, totalsFor } from '@bautin/equations';
import type { Entries } from './flag-values.ts';

/** The first `count` of the model's own ranges. */
export function ownRanges({ name, parameters, variables, ranges = {} }: Model, count: 1 | 2): Record<string, Range> {
  const own = Object.entries(ranges).slice(0, count) as [string, Range][];
  if (own.length === count) return Object.fromEntries(own);
  const names = Object.keys(parameters);
  if (names.length === 0) throw new InputError(`${name} has no parameter to vary.`);
  const example = [...new Set([...Object.keys(ranges), ...names, ...Object.keys(variables)])]
    .slice(0, count)
    .map((key, index) => `--param ${key}=${own[index]?.[1].join(':') ?? '0:1'}`);
  throw new InputError(
    `Say which ${count === 1 ? 'parameter' : 'two parameters'} to vary, like ${example.join(' ')}: ` +
      `${name} has ${own.length ? 'only one default range' : 'no default ranges'}. Its parameters are ${names.join(', ')}.`,
  );
}

/** The ranges of `count` different parameters, under the model's own spelling of their names. */
export function givenRanges(given: Entries<Range>, model: Model, count: 1 | 2): Record<string, Range> {
  const totals = totalsFor(
    model,
    given.map(([name]) => name),
  );
  const known = [...Object.keys(model.parameters), ...Object.keys(model.variables), ...totals.map(({ name }) => name)];
  if (given.length !== count) {
    const rule = count === 1 ? 'A diagram varies one parameter' : 'Curves vary two parameters';
    const remedy = ['Add another, or use "bautin diagram".', 'For two, use "bautin curves".'][given.length - 1];
    throw new InputError(`${rule}, and --param gives ${given.length}. ${remedy ?? 'Fix the others with --set.'}`);
  }
  const names = given.map(([name]) => resolveName(name, known, 'parameter', model));
  if (names[0] === names[1]) {
    throw new InputError(`Curves vary two different parameters, and --param gives "${names[0]}" twice.`);
  }
  return Object.fromEntries(given.map(([, range], index) => [names[index], range]));
}
