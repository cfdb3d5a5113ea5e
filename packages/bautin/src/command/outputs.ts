import { basename, extname } from 'node:path';
import type { Result, Simulation } from '@bautin/diagrams';
import { InputError } from '@bautin/equations';
import {
  csvInPieces,
  jsonInPieces,
  listingFor,
  lostInAuto,
  lostInCodes,
  lostInSolutions,
  toAllInfoDat,
  toAutoBranches,
  toAutoSolutions,
  toDiagramDat,
  toOutputDat,
} from '@bautin/formats';
import { checkOptions, pickOptions } from '@bautin/options';
import { checkedOptions, checkPlotOptions, PLOT_OPTIONS, type PlotOptions, type PlotSubject, plot } from '@bautin/plot';
import type { AnyResult, WritableResult } from '@bautin/results';
import { PNG_OPTIONS, type PngOptions } from '../pictures/types.ts';
import { checkWritable, type FileContent, writeWhole } from './files.ts';
import { complain, print } from './terminal/terminal.ts';

export interface OutputFlags extends PlotOptions, PngOptions {
  out?: readonly string[];
}

/** A label gives a result a colour and a name in a picture of several. */
export type Results<R = AnyResult> = readonly { result: R; label?: string }[];

interface Content {
  results: Results<WritableResult>;
  flags: OutputFlags;
  svg(): string;
}

type Writer = (content: Content) => FileContent | Promise<FileContent>;

const PICTURES: readonly string[] = ['.svg', '.png', '.pdf'];

/** In the order of writing: data first, so that a picture which cannot be drawn loses no result. */
const WRITERS: ReadonlyMap<string, Writer> = new Map<string, Writer>([
  ['.json', ({ results }) => jsonInPieces(results[0].result)],
  ['.csv', ({ results }) => csvInPieces(results[0].result)],
  ['output.dat', ({ results }) => toOutputDat(results[0].result as Simulation)],
  ['diagram.dat', codedWriter(toDiagramDat)],
  ['allinfo.dat', codedWriter(toAllInfoDat)],
  ['b.', codedWriter(toAutoBranches, lostInAuto)],
  ['s.', solutionWriter],
  ['.svg', ({ svg }) => svg()],
  ['.png', async ({ svg, flags: { dpi } }) => (await import('../pictures/png.ts')).toPng(svg(), { dpi })],
  ['.pdf', async ({ svg }) => (await import('../pictures/pdf.ts')).toPdf(svg())],
]);

/** For the files of XPPAUT and AUTO, which have no codes for some of what a result holds. */
function codedWriter(
  write: (result: Result, y?: string) => string,
  alsoLost: (result: Result) => string[] = () => [],
): Writer {
  return ({ results, flags: { y } }) => {
    const result = results[0].result as Result;
    for (const loss of [...lostInCodes(result), ...alsoLost(result)]) complain(`Warning: ${loss}`);
    return write(result, [y].flat()[0]);
  };
}

function solutionWriter({ results }: Content): string {
  const result = results[0].result as Result;
  for (const loss of lostInSolutions(result)) complain(`Warning: ${loss}`);
  return toAutoSolutions(result);
}

const extensionOf = (path: string): string => extname(path).toLowerCase();

/** The key in `WRITERS`. A known extension comes first, so `b.svg` is a picture. */
function formatOf(path: string, kind: AnyResult['kind']): string {
  const [name, extension] = [basename(path).toLowerCase(), extensionOf(path)];
  if (WRITERS.has(extension)) return extension;
  const ofAuto = /^[bs]\.(?=.)/.exec(name)?.[0] ?? (name === 'fort.7' ? 'b.' : name === 'fort.8' && 's.');
  const isAuto = extension !== '.dat' && ofAuto;
  if (!isAuto && extension !== '.dat') {
    throw new InputError(
      `Cannot write ${path}: its name must end in .svg, .png, .pdf, .csv, .json or .dat, or be b.NAME or s.NAME.`,
    );
  }
  if (kind === 'diagram' || kind === 'curves') {
    return isAuto || (name.includes('allinfo') ? 'allinfo.dat' : 'diagram.dat');
  }
  if ((kind === 'simulation' || kind === 'solution') && !isAuto) return 'output.dat';
  const [program, what] = [isAuto ? 'AUTO' : 'XPPAUT', kind === 'phase' ? 'phase plane' : kind];
  throw new InputError(`Cannot write ${path}: ${program} has no such file for a ${what}. Use .csv or .json.`);
}

/** Several results can share a picture, and not a file of data. */
export function checkOnlyPictures({ out = [] }: OutputFlags): void {
  const data = out.find((path) => !PICTURES.includes(extensionOf(path)));
  if (data) throw new InputError(`Cannot write ${data}: several results can only be drawn, as .svg, .png or .pdf.`);
}

/**
 * Checks the flags of the output, so that a slip is found before a long computation. Returns the function that writes
 * the files and says where they are. Without `--out` there is one, an SVG named after `stem`. A picture is
 * that of the results, unless `draw` gives another.
 */
export function prepareOutputs(
  flags: OutputFlags,
  kind: AnyResult['kind'],
  subject: PlotSubject | undefined,
  stem: string,
): (results: Results<WritableResult>, draw?: () => string) => Promise<void> {
  const picture = checkedOptions(pickOptions(PLOT_OPTIONS, flags));
  checkOptions(PNG_OPTIONS, pickOptions(PNG_OPTIONS, flags));
  if (subject) checkPlotOptions(picture, subject);
  const paths = [...new Set(flags.out ?? [`${stem}.svg`])];
  const formats = paths.map((path) => formatOf(path, kind));
  if (subject && formats.includes('s.')) listingFor(subject);
  for (const path of paths) checkWritable(path);
  const files = [...WRITERS].flatMap(([format, write]) =>
    paths.flatMap((path, index) => (formats[index] === format ? { path, write } : [])),
  );
  // `plot` only indexes the columns of a simulation, so typed arrays serve it as well.
  return async (results, draw) => {
    let drawn: string | undefined;
    const svg = (): string => {
      drawn ??= draw ? draw() : plot(results as Results, picture);
      return drawn;
    };
    // A section that is never crossed is an answer, which has its warning, and no fault of the input.
    const isBlank = results.every(({ result }) => result.kind === 'simulation' && result.sampling && !result.t.length);
    for (const { path, write } of files) {
      if (isBlank && !draw && PICTURES.includes(extensionOf(path))) {
        print(`There is no point to draw, so ${path} was not written.\n`);
        continue;
      }
      writeWhole(path, await write({ results, flags, svg }));
      print(`Wrote ${path}\n`);
    }
  };
}
