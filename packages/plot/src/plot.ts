import type { Result } from '@bautin/results';
import { profilesOf } from './diagram/profiles.ts';
import { figureOfLayers } from './figure-of.ts';
import type { PlotItem } from './layers/overlay.ts';
import { checkedOptions } from './options/check.ts';
import type { PlotOptions } from './options/options.ts';
import { renderPage } from './page/render.ts';
import { checkNames, panelOf, sizeOf } from './page-of.ts';

/** The names that the options may use. A simulation's outputs are not known to the types. */
type NamesOf<T> = T extends Result<infer V, infer P> ? V | P : string;

/** Draws a result or a curve of your own, or a list of them on common axes. Returns the text of an SVG file. */
export function plot<T extends PlotItem | readonly PlotItem[]>(
  subject: T,
  options: PlotOptions<NoInfer<NamesOf<T>>> = {},
): string {
  const checked = checkedOptions(options);
  const profiles = profilesOf(subject, checked);
  const own = profiles
    ? { ...checked, labels: checked.labels ?? profiles.labels, numbered: true, title: undefined }
    : checked;
  const panels = [panelOf(subject, own)];
  checkNames(checked, [subject], panels);
  if (!profiles) return renderPage({ panels, columns: 1, ...sizeOf(checked) }).svg;
  panels.push({ figure: figureOfLayers([profiles.layer], {}), legend: checked.legend });
  return renderPage({ panels, columns: 2, title: checked.title, ...sizeOf(checked) }).svg;
}
