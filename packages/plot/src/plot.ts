import type { Result } from '@bautin/results';
import { checkSelection } from './diagram/selection.ts';
import { render } from './figure/render.ts';
import { figureOf } from './figure-of.ts';
import { diagramsIn, type PlotItem } from './layers/overlay.ts';
import { checkedOptions } from './options/check.ts';
import type { PlotOptions } from './options/options.ts';

/** The names that the options may use. A simulation's outputs are not known to the types. */
type NamesOf<T> = T extends Result<infer V, infer P> ? V | P : string;

/** Draws a result or a curve of your own, or a list of them on common axes. Returns the text of an SVG file. */
export function plot<T extends PlotItem | readonly PlotItem[]>(
  subject: T,
  options: PlotOptions<NoInfer<NamesOf<T>>> = {},
): string {
  checkSelection(diagramsIn(subject), checkedOptions(options));
  return render(figureOf(subject, options)).svg;
}
