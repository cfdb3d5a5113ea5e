import type { ModelTable } from '@bautin/equations';
import type { Report } from '../report.ts';
import type { Scope } from '../scope.ts';
import { fileName } from '../text/lines.ts';
import type { Passage } from '../text/passage.ts';
import { linesOfFile, type ReadFile } from '../text/sources.ts';

/** A table as a list, which is how networks use it. */
export interface TableEntries {
  readonly length: number;
  /** The formula of the entry at a whole-numbered `index`, counted from 0. */
  entry(index: string): string;
}

/** Declares the table that follows the keyword, and gives its name with its entries. */
export function declareTable(
  rest: Passage,
  scope: Scope,
  readFile: ReadFile | undefined,
  report: Report,
): [string, TableEntries] {
  const head = /^([^\s%]+)\s*(%\s*(?:(\S+)\s+(\S+)\s+(\S+)\s+)?)?/.exec(rest.text);
  if (!head || head[0] === rest.text || (head[2] && !head[3])) {
    report.fail(rest, 'Expected "table NAME FILE" or "table NAME % COUNT LOW HIGH FORMULA".');
  }
  const [name, tail] = [head[1], rest.slice(head[0].length)];
  if (!head[2]) return [name, declareSamples(name, readSamples(fileName(tail), readFile, report), rest, scope)];
  const [length, from, to] = head.slice(3).map(Number);
  checkGrid(length, from, to, rest, report);
  // Interpolating the formula itself keeps the table in step with the parameters, as it is in XPPAUT.
  const declare = (called: string, argumentNames: string[], formula: Passage): string => {
    scope.declare({ role: 'function', name: called, argumentNames, formula, place: rest, madeFor: 'table' });
    return called;
  };
  const spacing = (to - from) / (length - 1);
  const sample = declare(scope.invent(`${name}_sample`), ['t'], tail);
  const entry = (index: string): string => `${sample}((${from})+(${index})*${spacing})`;
  const line = rest.standIn(`if(s==k)then(${entry('k')})else((k+1-s)*${entry('k')}+(s-k)*${entry('k+1')})`);
  const piece = declare(scope.invent(`${name}_piece`), ['s', 'k'], line);
  const position = `(x-(${from}))/${spacing}`;
  declare(name, ['x'], rest.standIn(`${piece}(${position},max(0,min(${length - 2},flr(${position}))))`));
  return [name, { length, entry }];
}

function declareSamples(name: string, samples: ModelTable, place: Passage, scope: Scope): TableEntries {
  scope.declare({ role: 'table', name, samples, place });
  const { values } = samples;
  let list: string | undefined;
  const entry = (index: string): string => {
    if (!list) {
      list = scope.invent(`${name}_entry`);
      scope.declare({ role: 'table', name: list, samples: { from: 0, to: values.length - 1, values }, place });
    }
    return `${list}(${index})`;
  };
  return { length: values.length, entry };
}

/** The file may be anything at all, so no message quotes it. */
function readSamples(name: Passage, readFile: ReadFile | undefined, report: Report): ModelTable {
  const lines = linesOfFile(name, readFile, report);
  if (!lines) report.fail(name, `There is no file ${name.text} for the table.`);
  const mark = /^\s*([is]?)/i.exec(lines[0]) as RegExpExecArray;
  const numbers: number[] = [];
  for (let i = 0; i < lines.length && !(numbers.length >= 3 + numbers[0]); i++) {
    const text = i === 0 ? lines[0].slice(mark[0].length) : lines[i];
    if (text.trim() === '') continue;
    const value = Number.parseFloat(text);
    if (!Number.isFinite(value)) report.fail(name, `Line ${i + 1} of ${name.text} does not start with a number.`);
    numbers.push(value);
  }
  const [length, from, to] = numbers;
  checkGrid(length, from, to, name, report);
  if (numbers.length < 3 + length) report.fail(name, `${name.text} has fewer values than its first line counts.`);
  const interpolation = ({ i: 'step', s: 'cubic' } as const)[mark[1].toLowerCase()];
  return { from, to, values: numbers.slice(3), ...(interpolation && { interpolation }) };
}

function checkGrid(length: number, from: number, to: number, place: Passage, report: Report): void {
  if (!(Number.isInteger(length) && length >= 2 && from < to && Number.isFinite(to - from))) {
    report.fail(place, 'A table starts with its number of values, at least 2, then its low end, then its high end.');
  }
  report.check('tableLength', length, place);
}
