// The options that the page keeps and passes on: the rows of the table that have a label.
import { OPTIONS, type Result } from '@bautin/diagrams';
import { messageOf } from '@bautin/equations';
import { checkOption, labelledRows, pickOptions, type Table } from '@bautin/options';

/** By name. Those at their default are left out. */
export type PageOptions = Readonly<Record<string, unknown>>;

export const PAGE_OPTIONS: Table = labelledRows(OPTIONS);

/** Why the option cannot have this value. */
export function faultInOption(name: string, value: unknown): string | undefined {
  try {
    checkOption(name, PAGE_OPTIONS[name], value);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

export function pageOptionsOf(source: object): PageOptions {
  const given = Object.entries(pickOptions(PAGE_OPTIONS, source));
  return Object.fromEntries(given.filter(([name, value]) => value !== PAGE_OPTIONS[name].default));
}

/** Those that made a result, if this version allows them. One that records none still shows whether it searched. */
export function optionsOfResult(saved: Result): PageOptions {
  const recorded = Object.entries(pageOptionsOf({ search: 'search' in saved, ...saved.options }));
  return Object.fromEntries(recorded.filter(([name, value]) => !faultInOption(name, value)));
}
