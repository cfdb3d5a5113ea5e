// From what the user gives to a page: a panel for each subject, and the size.
import { InputError, suggestName } from '@bautin/equations';
import { checkSelection } from './diagram/selection.ts';
import type { Figure, Limits } from './figure/figure.ts';
import { FONT } from './figure/svg.ts';
import { figureOf } from './figure-of.ts';
import { diagramsIn, type PlotItem } from './layers/overlay.ts';
import type { PageOptions, PanelOptions } from './options/options.ts';
import type { Inset, Page, Panel } from './page/page.ts';
import { DEFAULT_WIDTH } from './page/render.ts';
import { colourNamesOf, recoloured } from './recolour.ts';

export type Subject = PlotItem | readonly PlotItem[];

const MILLIMETRES = { perPoint: 25.4 / 72, perPixel: 25.4 / 96 } as const;

function insetOf(subject: Subject, options: PanelOptions, host: Figure): Inset | undefined {
  const { inset, insetYlim, insetAt, insetSize } = options;
  if (!inset) {
    if (insetYlim || insetAt || insetSize) throw new InputError('There is no inset to set: give its range of x too.');
    return undefined;
  }
  const checkInView = ([low, high]: Limits, axis: 'x' | 'y'): void => {
    const [from, to] = host[axis].limits;
    if (low < to && high > from) return;
    const shown = [from, to].map((limit) => Number(limit.toPrecision(6))).join(' to ');
    throw new InputError(
      `The inset, from ${low} to ${high}, is outside the picture, whose ${axis} axis goes from ${shown}.`,
    );
  };
  checkInView(inset, 'x');
  if (insetYlim) checkInView(insetYlim, 'y');
  return {
    figure: figureOf(subject, { ...options, xlim: inset, ylim: insetYlim }),
    size: insetSize,
    at: insetAt,
  };
}

/** The options must have been checked. */
export function panelOf(subject: Subject, options: PanelOptions): Panel {
  const { colours, legend } = options;
  const painted = (figure: Figure): Figure => (colours ? recoloured(figure, colours, own) : figure);
  const own = figureOf(subject, options);
  const inset = insetOf(subject, options, own);
  return { figure: painted(own), inset: inset && { ...inset, figure: painted(inset.figure) }, legend };
}

/** Throws an InputError if the options name a branch, a point or something to colour that is in none of the panels. */
export function checkNames(options: PanelOptions, subjects: readonly Subject[], panels: readonly Panel[]): void {
  checkSelection(subjects.flatMap(diagramsIn), options);
  if (!options.colours || Array.isArray(options.colours)) return;
  const known = [...new Set(panels.flatMap(({ figure }) => colourNamesOf(figure)))];
  const stray = Object.keys(options.colours).find((name) => !known.includes(name));
  if (stray !== undefined) throw new InputError(`There is no "${stray}" to colour. ${suggestName(stray, known)}`);
}

/** A pixel is as long as makes ordinary text the size asked for. So lines and markers scale with the text. */
export function sizeOf({ width, height, fontSize }: PageOptions): Pick<Page, 'width' | 'height' | 'millimetres'> {
  if (!width && !height && !fontSize) return { width: DEFAULT_WIDTH };
  const millimetres = fontSize ? (fontSize * MILLIMETRES.perPoint) / FONT : MILLIMETRES.perPixel;
  return {
    width: (width ?? DEFAULT_WIDTH * MILLIMETRES.perPixel) / millimetres,
    height: height && height / millimetres,
    millimetres,
  };
}
