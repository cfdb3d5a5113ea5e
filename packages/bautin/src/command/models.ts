import { type Model, saveModel } from '@bautin/equations';
import { alignColumns, toJson } from '@bautin/formats';
import { models } from '@bautin/models';
import { print } from './terminal/terminal.ts';

/** Up to a line's worth of words; a longer word stands alone. */
const LINE = /\S.{0,89}(?=\s|$)|\S+/g;

const wrapped = (text: string): string[] => (text.match(LINE) ?? []).map((line, index) => (index ? `  ${line}` : line));

function linesAbout({ description = '', variables, parameters, units = {}, ranges = {}, citation }: Model): string[] {
  const withUnits = (values: object): string[] =>
    Object.keys(values).map((name) => (Object.hasOwn(units, name) ? `${name} (${units[name]})` : name));
  const lists = {
    variables: withUnits(variables),
    parameters: withUnits(parameters),
    ranges: Object.entries(ranges).map(([name, range]) => `${name}=${range?.join(':')}`),
    from: citation ? [citation] : [],
  };
  return [
    description,
    ...Object.entries(lists).flatMap(([label, items]) =>
      items.length ? wrapped(`${label}: ${items.join(', ')}`) : [],
    ),
  ];
}

export function runModels({ json }: { json?: boolean }): void {
  const all: [string, Model][] = Object.entries(models);
  if (json) {
    process.stdout.write(toJson(Object.fromEntries(all.map(([name, model]) => [name, saveModel(model)]))));
    return;
  }
  const rows = all.flatMap(([, model]) => linesAbout(model).map((line, index) => [index ? '' : model.name, line]));
  print(
    `${alignColumns(['model', 'about'], rows)}\n\nbautin check MODEL shows a model's values and what each means.\n`,
  );
}
