// `wiener`, `markov` and the random functions of an .ode file.
import { MOST_STATES } from '@bautin/equations';
import type { Report } from './report.ts';
import type { Passage } from './text/passage.ts';
import { splitList } from './values.ts';

export interface Wiener {
  readonly role: 'wiener';
  readonly name: string;
  readonly place: Passage;
}

/** A Markov variable, with the rows of rates that have been read so far. */
export interface Chain {
  readonly name: string;
  readonly states: number;
  readonly rows: Passage[][];
  readonly place: Passage;
}

export const RANDOM_FUNCTIONS: readonly string[] = ['ran', 'normal', 'poisson'];

export function readWieners(rest: Passage, report: Report): Wiener[] {
  return splitList(rest.slice(0, rest.text.search(/#|$/)), report).map(({ name, place }) => ({
    role: 'wiener',
    name,
    place,
  }));
}

export function readChain(rest: Passage, report: Report): Chain {
  const [, name, count] = /^([^\s=,]+)[\s=,]+(\d+)\s*(#|$)/.exec(rest.text) ?? [];
  const states = Number(count);
  if (!(states >= 2 && states <= MOST_STATES))
    report.fail(rest, `Expected a name and a number of states from 2 to ${MOST_STATES}, as in "markov z 2".`);
  return { name, states, rows: [], place: rest };
}

export function lacksRows(chain: Chain): boolean {
  return chain.rows.length < chain.states;
}

/** Takes a line as the next row. At the end of the file there is none. */
export function readRates(chain: Chain, line: Passage | undefined, report: Report): void {
  const { name, states, rows, place } = chain;
  const entries = [...(line?.text.split('#')[0].matchAll(/\{[^{}]*\}/g) ?? [])];
  if (!line || entries.length !== states)
    report.fail(
      line ?? place,
      `Expected row ${rows.length + 1} of the rates of "${name}": ${states} formulas, each in braces.`,
    );
  report.spend('statements', states, line);
  rows.push(entries.map(({ 0: text, index }) => line.slice(index + 1, index + text.length - 1)));
}
