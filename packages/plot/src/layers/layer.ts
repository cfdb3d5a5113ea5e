import { entryOf, type SavedModel } from '@bautin/equations';
import type { Arrow, Band, Glyph, Limits, Marker, Stroke } from '../figure/figure.ts';
import { symbolOf } from '../greek.ts';
import type { OpenCurve } from './default-limits.ts';

/** What one axis shows. */
export interface Dimension {
  names: readonly string[];
  units: readonly (string | undefined)[];
  /** What the title shows in place of each name, if anything. */
  labels?: readonly (string | undefined)[] | undefined;
  /** The range in which the result was computed. Without one, the axis fits what is drawn. */
  range?: Limits;
}

/** What one item adds to a picture. Plain data has no dimensions, and suits any axes. */
export interface Layer {
  description: string;
  x?: Dimension;
  y?: Dimension;
  curves: readonly OpenCurve[];
  /** Lines to read the curves against, such as y = 0. They lie under all curves, and keep their colour in an overlay. */
  guides?: readonly OpenCurve[];
  markers: readonly Marker[];
  bands?: readonly Band[];
  arrows?: readonly Arrow[];
  legend: readonly (Stroke | Glyph)[];
  /** How a stroke still tells its meaning when its colour is taken to tell the item. */
  withoutColour?(stroke: Stroke): Stroke;
}

export function unitOf({ units }: SavedModel, name: string): string | undefined {
  return entryOf(units, name) || undefined;
}

export function dimensionOf(model: SavedModel, names: readonly string[], range?: Limits): Dimension {
  const labels = names.map((name) => entryOf(model.labels, name));
  return { names, labels, units: names.map((name) => unitOf(model, name)), range };
}

export function titleOf({ names, labels, units }: Dimension): string {
  const isShared = units.every((unit) => unit === units[0]);
  const shown = (k: number): string => (units[k] && (!isShared || k === names.length - 1) ? ` (${units[k]})` : '');
  return names.map((name, k) => symbolOf(labels?.[k] || name) + shown(k)).join(', ');
}
