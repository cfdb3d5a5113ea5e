// Where an .ode file gives its values and where it ends, for an editor. The text may have faults.
import { InputError } from '@bautin/equations';
import { Report } from './report.ts';
import { KEYWORD_LINE, statementsOf } from './text/lines.ts';
import type { Passage } from './text/passage.ts';
import { LEADING_NUMBER, splitList } from './values.ts';

/** Offsets in the text. */
export type Span = readonly [from: number, to: number];

export interface Outline {
  /** The number that gives each parameter or initial value, by its name in lower case. Arrays have none. */
  readonly values: ReadonlyMap<string, Span>;
  /** Where the line `done` begins and ends. */
  readonly done?: Span;
}

/** The names and values of a line `par`, `init` or `x(0)=`. */
function valuesIn(line: Passage, report: Report): [name: string, written: Passage][] {
  const [initial, variable] = /^(\w+)\(0\)\s*=\s*/.exec(line.text) ?? [];
  if (initial) return [[variable, line.slice(initial.length)]];
  const [keyword = ''] = KEYWORD_LINE.exec(line.text) ?? [];
  if (!/^[pi]/i.test(keyword)) return [];
  return splitList(line.slice(keyword.length), report).flatMap(({ name, written, place }) =>
    written ? [[name.replace(/\(0\)$/, ''), place.slice(place.text.length - written.length)]] : [],
  );
}

/** Lines end in "\n" alone. Included files are not read. */
export function outlineOf(text: string): Outline {
  const lines = text.split('\n');
  const starts = [0];
  for (const line of lines) starts.push((starts.at(-1) as number) + line.length + 1);
  const offsetOf = (passage: Passage, index: number): number => {
    const { row, column } = passage.locate(index);
    return starts[row.number - 1] + column;
  };
  const values = new Map<string, Span>();
  const report = new Report(undefined);
  const statements = statementsOf(lines, undefined, () => undefined, report);
  try {
    for (;;) {
      const { done, value: line } = statements.next();
      if (done) return { values, done: line && [starts[line.row.number - 1], starts[line.row.number] - 1] };
      for (const [name, written] of valuesIn(line, report)) {
        const [number = ''] = LEADING_NUMBER.exec(written.text) ?? [];
        const from = offsetOf(written, 0);
        if (number && number === written.text && text.startsWith(number, from))
          values.set(name.toLowerCase(), [from, from + number.length]);
        else values.delete(name.toLowerCase());
      }
    }
  } catch (error) {
    if (error instanceof InputError) return { values };
    throw error;
  }
}
