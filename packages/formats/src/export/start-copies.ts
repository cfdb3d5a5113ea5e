// What is `fixedAtStart`, for formats in which every formula follows the parameters that events set.
import type { Declaration, SavedModel } from '@bautin/equations';

export interface WithStartCopies {
  /** In order of dependency. The fixed ones read copies of the parameters, and of the definitions and functions between. */
  readonly declarations: readonly Declaration[];
  /** The name of each constant that is needed, with that of the parameter whose first value it has. */
  readonly copies: ReadonlyMap<string, string>;
}

export function withStartCopies(
  { variables, parameters, tables, events = [], fixedAtStart = [] }: SavedModel,
  declarations: readonly Declaration[],
): WithStartCopies {
  const fixed = new Set(fixedAtStart);
  const isNamed = ({ section }: Declaration): boolean => section === 'definitions' || section === 'functions';
  const used = ({ formula, argumentNames }: Declaration): string[] =>
    formula.flatMap((step) =>
      step.kind === 'call' || (step.kind === 'name' && !argumentNames.includes(step.name)) ? step.name : [],
    );
  const needed = new Set(fixed);
  for (const each of declarations.toReversed())
    if (isNamed(each) && needed.has(each.name)) for (const name of used(each)) needed.add(name);

  const taken = new Set([
    ...Object.keys({ ...variables, ...parameters, ...tables }),
    ...declarations.flatMap(({ name, argumentNames }) => [name, ...argumentNames]),
  ]);
  const renamed = new Map<string, string>();
  const copyOf = (name: string): string => {
    let copy = `${name}_0`;
    while (taken.has(copy)) copy += '0';
    taken.add(copy);
    renamed.set(name, copy);
    return copy;
  };
  const set = new Set(events.flatMap((event) => Object.keys(event.set)));
  const jumping = Object.keys(parameters).filter((name) => set.has(name) && needed.has(name));
  const copies = new Map(jumping.map((name) => [copyOf(name), name]));

  const rewritten = declarations.flatMap((each) => {
    if (!isNamed(each) || !needed.has(each.name)) return each;
    const changing = new Set(used(each).filter((name) => renamed.has(name)));
    if (changing.size === 0) return each;
    const formula = each.formula.map((step) =>
      'name' in step && changing.has(step.name) ? { ...step, name: renamed.get(step.name) as string } : step,
    );
    return fixed.has(each.name) ? { ...each, formula } : [each, { ...each, name: copyOf(each.name), formula }];
  });
  return { declarations: rewritten, copies };
}
