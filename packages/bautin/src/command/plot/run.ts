import { parse } from 'node:path';
import { InputError } from '@bautin/equations';
import { flagOf, pickOptions } from '@bautin/options';
import { CELL_OPTIONS, GRID_OPTIONS, PANEL_OPTIONS, PLOT_OPTIONS, type PlotPanel, plotPanels } from '@bautin/plot';
import { type AnyResult, readResult } from '@bautin/results';
import { readText } from '../files.ts';
import { checkOnlyPictures, type OutputFlags, prepareOutputs, type Results } from '../outputs.ts';

export interface PlotFlags extends OutputFlags {
  name?: readonly string[];
  columns?: number;
}

/** What stands before the first `--panel`, or after one. */
export interface Section {
  files: readonly string[];
  flags: PlotFlags;
}

type Reader = (file: string) => AnyResult;

/** Several panels often draw one result. */
function readerOnce(): Reader {
  const results = new Map<string, AnyResult>();
  return (file) => {
    if (!results.has(file)) results.set(file, readResult(readText(file), file));
    return results.get(file) as AnyResult;
  };
}

/** A result is named after its file if it has a twin of its kind, or is a simulation among others. */
function overlayOf(files: readonly string[], names: readonly string[] | undefined, read: Reader): Results {
  if (names && names.length !== files.length) {
    throw new InputError(`Give --name once for each of ${files.join(', ')}. An empty name gives none.`);
  }
  const results = files.map(read);
  const stems = files.map((file) => parse(file).name);
  const labels = new Set(stems).size === stems.length ? stems : files;
  const needsName = (result: AnyResult): boolean =>
    results.filter(({ kind }) => kind === result.kind || result.kind === 'simulation').length > 1;
  return results.map((result, k) => ({ result, label: names?.[k] ?? (needsName(result) ? labels[k] : undefined) }));
}

function panelsOf(head: Section, sections: readonly Section[], read: Reader): PlotPanel[] {
  const { name } = head.flags;
  if (sections.length === 0) {
    return overlayOf(head.files, name ?? head.files.map(() => ''), read).map((item) => ({ draw: item }));
  }
  if ((head.files.length || name) && sections.every(({ files }) => files.length)) {
    const unused = head.files[0] ?? '--name';
    throw new InputError(
      `${unused} stands before the first --panel, and is in no panel, since each has its own results.`,
    );
  }
  return sections.map(({ files, flags }, k) => {
    if (files.length + head.files.length === 0) throw new InputError(`--panel number ${k + 1} has no result to draw.`);
    const draw = files.length ? overlayOf(files, flags.name, read) : overlayOf(head.files, flags.name ?? name, read);
    return { draw, ...pickOptions({ ...PANEL_OPTIONS, ...CELL_OPTIONS }, flags) };
  });
}

async function drawPanels(head: Section, sections: readonly Section[], all: PlotFlags): Promise<void> {
  checkOnlyPictures(all);
  const panels = panelsOf(head, sections, readerOnce());
  // The size, the grid and the output may stand anywhere. What a panel takes is common only before the first.
  const ofWhole = Object.entries(all).filter(([name]) => !Object.hasOwn(PANEL_OPTIONS, name));
  const flags = { ...Object.fromEntries(ofWhole), ...pickOptions(PANEL_OPTIONS, head.flags) };
  const [first] = [head, ...sections].flatMap(({ files }) => files);
  const write = prepareOutputs(flags, 'diagram', undefined, `${parse(first).name}-panels`);
  await write([], () => plotPanels(panels, pickOptions({ ...PLOT_OPTIONS, ...GRID_OPTIONS }, flags)));
}

/** `all` has the flags of every section together. */
export async function runPlot([head, ...sections]: readonly Section[], all: PlotFlags): Promise<void> {
  const [ofCell] = Object.keys(pickOptions(CELL_OPTIONS, head.flags));
  if (ofCell) throw new InputError(`${flagOf(ofCell)} belongs to one panel: put it after a --panel.`);
  if (sections.length || all.columns !== undefined) return drawPanels(head, sections, all);
  const [ofGrid] = Object.keys(pickOptions(GRID_OPTIONS, all));
  if (ofGrid) throw new InputError(`${flagOf(ofGrid)} belongs to a figure of panels: give --panel or --columns too.`);

  const { files } = head;
  if (files.length > 1) checkOnlyPictures(all);
  const results = overlayOf(files, all.name, readerOnce());
  const stem = parse(files[0]).name + (files.length > 1 ? '-overlay' : '');
  await prepareOutputs(all, results[0].result.kind, undefined, stem)(results);
}
