// The options that the page keeps and passes on: the rows of the table that have a label.
import { type BranchTask, OPTIONS, type Range, type Result } from '@bautin/diagrams';
import { messageOf, type SavedModel } from '@bautin/equations';
import { checkOption, labelledRows, pickOptions, rowsFor, rowsWhere, type Table } from '@bautin/options';
import { CLASSES, classOf, type Problem, viewOf } from './problems/classes.ts';

type View = Result['kind'];

/** By `keyOf`. Those at their default are left out. */
export type PageOptions = Readonly<Record<string, unknown>>;

export const PAGE_OPTIONS: Table = labelledRows(OPTIONS);

/** Under which the option of a view is kept. Most are shared by both views. */
export function keyOf(name: string, view: View): string {
  return view === 'curves' && PAGE_OPTIONS[name]?.isPerTask ? `${view}.${name}` : name;
}

function keyed<T>(byName: Readonly<Record<string, T>>, view: View): Record<string, T> {
  return Object.fromEntries(Object.entries(byName).map(([name, value]) => [keyOf(name, view), value]));
}

const KEPT: Table = { ...PAGE_OPTIONS, ...keyed(rowsFor(PAGE_OPTIONS, 'curves'), 'curves') };

/** Why the option cannot have this value. */
export function faultInOption(key: string, value: unknown): string | undefined {
  try {
    checkOption(key.replace(/^.*\./, ''), KEPT[key], value);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

/** `view` is that for which they were given, if they are by name. */
export function pageOptionsOf(source: Readonly<Record<string, unknown>>, view: View = 'diagram'): PageOptions {
  const given = Object.entries(pickOptions(KEPT, keyed(source, view)));
  return Object.fromEntries(
    given.filter(([key, value]) => JSON.stringify(value) !== JSON.stringify(KEPT[key].default)),
  );
}

/** Those that made a result, if this version allows them. One that records none still shows whether it searched. */
export function optionsOfResult(saved: Result): PageOptions {
  const recorded = Object.entries(pageOptionsOf({ search: 'search' in saved, ...saved.options }, viewOf(saved)));
  return Object.fromEntries(recorded.filter(([key, value]) => !faultInOption(key, value)));
}

/** What the options of the page depend on. */
interface Setting {
  readonly source: { readonly model: SavedModel };
  readonly options: PageOptions;
  readonly view: View;
}

/** A connection is computed only where one parameter is varied. */
export function problemOf({ source: { model }, options, view }: Setting): Problem {
  return { model, options: view === 'diagram' ? options : { ...options, free: undefined } };
}

/** The function that computes a view. */
export function taskOf(setting: Setting, view: View): BranchTask {
  return view === 'diagram' && classOf(problemOf(setting)) === CLASSES.connection ? 'connect' : view;
}

/** The rows that have a meaning for this model, in the view that is open. `free` is what turns a diagram into a connection. */
export function offeredRows(setting: Setting): Table {
  const { view, source } = setting;
  const lacks: readonly string[] = classOf(problemOf(setting)).lacks;
  const rows = { ...rowsFor(PAGE_OPTIONS, taskOf(setting, view)), ...(view === 'diagram' && { free: OPTIONS.free }) };
  return rowsWhere(rows, (_, name) => !lacks.includes(name) && (name !== 'bvp' || source.model.boundary !== undefined));
}

/** By name, for the task of a view. A slice takes those that it shares with the curves. Values to list must lie in `range`. */
export function optionsFor(setting: Setting, view: View, [low, high]: Range): Record<string, unknown> {
  const offered = offeredRows(setting);
  const rows = rowsWhere(
    rowsFor(PAGE_OPTIONS, taskOf(setting, view)),
    ({ isPerTask }, name) => name in offered && (view === setting.view || !isPerTask),
  );
  const own = Object.fromEntries(Object.keys(rows).map((name) => [name, setting.options[keyOf(name, view)]]));
  const at = (own.at as number[] | undefined)?.filter((value) => value >= low && value <= high);
  return pickOptions(rows, { ...own, at: at?.length ? at : undefined });
}
