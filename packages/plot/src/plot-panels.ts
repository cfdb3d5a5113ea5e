import { InputError } from '@bautin/equations';
import { checkOptions, isRecord, pickOptions, type Table } from '@bautin/options';
import type { Axis } from './figure/figure.ts';
import { checkedOptions } from './options/check.ts';
import type { GridOptions, PanelOptions, PlotOptions, ProfileOptions } from './options/options.ts';
import { CELL_OPTIONS, GRID_OPTIONS, PANEL_OPTIONS, PLOT_OPTIONS } from './options/table.ts';
import type { Panel } from './page/page.ts';
import { renderPage } from './page/render.ts';
import { checkNames, panelOf, type Subject, sizeOf } from './page-of.ts';

/** What to draw in a panel, with options that hold for it alone. */
export interface PlotPanel extends PanelOptions {
  draw: Subject;
  /** The columns that it takes. Default: 1. */
  span?: number;
}

/** Those of `plot` hold for every panel that has none of its own. The title goes above them all. */
export interface PanelsOptions extends Omit<PlotOptions, keyof ProfileOptions>, GridOptions {}

/** One for each letter. */
const MAX_PANELS = 26;

/** The letter of a panel, written as the first is: `A`, `a`, `(A)` or `(a)`. */
function letterOf(index: number, first: string): string {
  return first.replace(/a/i, (letter) => String.fromCharCode(letter.charCodeAt(0) + index));
}

/** Only the options that are given, so that no default of a panel hides an option of the whole. */
function checkGiven<T>(table: Table, given: object): T {
  const all = checkOptions(table, given);
  return Object.fromEntries(Object.keys(pickOptions(table, given)).map((name) => [name, all[name]])) as T;
}

interface Entry {
  subject: Subject;
  options: PanelOptions;
  panel: Panel;
}

function entryOf(given: Subject | PlotPanel, common: PanelOptions, columns: number): Entry {
  const { draw, ...rest } = isRecord(given) && 'draw' in given ? given : { draw: given };
  const subject = draw as Subject;
  const { span = 1, ...own } = checkGiven<Omit<PlotPanel, 'draw'>>({ ...PANEL_OPTIONS, ...CELL_OPTIONS }, rest);
  if (span > columns) throw new InputError(`It cannot span ${span} columns of ${columns}.`);
  const options = checkedOptions({ ...common, ...own });
  const panel = { ...panelOf(subject, options), span };
  checkNames(own, [subject], [panel]);
  return { subject, options, panel };
}

/** Panels with one quantity on an axis get limits that cover them all, but for those that were given limits. */
function shared(entries: readonly Entry[], axis: 'x' | 'y'): Entry[] {
  const isAlike = (a: Axis, b: Axis): boolean => a.quantity === b.quantity && a.log === b.log;
  const axes = entries.map(({ panel }) => panel.figure[axis]);
  if (!axes.some((one, k) => axes.slice(0, k).some((other) => isAlike(one, other)))) {
    const shown = axes.map(({ quantity, log }) => (log ? `log ${quantity}` : quantity)).join('; ');
    throw new InputError(`No two panels can share their ${axis} axis: they have ${shown}.`);
  }
  const free = axes.filter((_, k) => !entries[k].options[`${axis}lim`]);
  return entries.map((entry, k) => {
    if (!free.includes(axes[k])) return entry;
    const ends = free.filter((other) => isAlike(axes[k], other)).flatMap(({ limits }) => limits);
    const joined: Axis = { ...axes[k], limits: [Math.min(...ends), Math.max(...ends)] };
    return { ...entry, panel: { ...entry.panel, figure: { ...entry.panel.figure, [axis]: joined } } };
  });
}

/** Draws several panels in a grid, row by row, each with a letter. Returns the text of an SVG file. */
export function plotPanels(panels: readonly (Subject | PlotPanel)[], options: PanelsOptions = {}): string {
  const all = checkGiven<PanelsOptions>({ ...PLOT_OPTIONS, ...GRID_OPTIONS }, options);
  if (!Array.isArray(panels) || panels.length === 0 || panels.length > MAX_PANELS) {
    throw new InputError(`A figure takes a list of 1 to ${MAX_PANELS} panels.`);
  }
  if ('profiles' in all || 'profileY' in all)
    throw new InputError('Among panels, draw a profile as a panel of its own, from the result of solution.');
  const { columns = Math.ceil(Math.sqrt(panels.length)), share, letters = 'A', title } = all;
  const common: PanelOptions = pickOptions(PANEL_OPTIONS, { ...all, title: undefined });
  let entries = Array.from(panels, (given, k) => {
    const letter = letters === 'none' ? undefined : letterOf(k, letters);
    try {
      const entry = entryOf(given, common, columns);
      return { ...entry, panel: { ...entry.panel, letter } } as Entry;
    } catch (error) {
      throw error instanceof InputError ? new InputError(`Panel ${letter ?? k + 1}: ${error.message}`) : error;
    }
  });
  checkNames(
    common,
    entries.map(({ subject }) => subject),
    entries.map(({ panel }) => panel),
  );
  const shares = { x: share === 'x' || share === 'both', y: share === 'y' || share === 'both' };
  for (const axis of ['x', 'y'] as const) if (shares[axis]) entries = shared(entries, axis);
  return renderPage({ panels: entries.map(({ panel }) => panel), columns, title, shares, ...sizeOf(all) }).svg;
}
