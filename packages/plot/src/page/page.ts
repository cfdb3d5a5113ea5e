// A page says which figures to draw, and how large. Its lengths are in pixels, of which ordinary text is `FONT` high.
import type { Figure } from '../figure/figure.ts';

export const CORNERS = ['top-left', 'top-right', 'bottom-left', 'bottom-right'] as const;
export type Corner = (typeof CORNERS)[number];

export const LEGEND_PLACES = ['below', 'inside', 'none', ...CORNERS] as const;
export type LegendPlace = (typeof LEGEND_PLACES)[number];

export interface Inset {
  figure: Figure;
  /** Its frame's width and height, as a part of those of the panel's. Default: about a third. */
  size?: number;
  /** Default: where it hides least. */
  at?: Corner;
}

export interface Panel {
  figure: Figure;
  inset?: Inset;
  /** Default: below. */
  legend?: LegendPlace;
  letter?: string;
  /** The columns that it takes. Default: 1. */
  span?: number;
}

export interface Page {
  /** Row by row. */
  panels: readonly Panel[];
  columns: number;
  title?: string;
  /** An axis that is the same as that of the panel below, or to the left, goes without numbers and title. */
  shares?: { x: boolean; y: boolean };
  width: number;
  /** Of the whole. Without it, that of the frames decides. */
  height?: number;
  frameHeight?: number;
  /** The length of a pixel on paper. With it the SVG states its size in millimetres. */
  millimetres?: number;
}
