// A figure says what to draw, in the units of the data. It knows nothing of bifurcations.
import type { MarkerShape, Pen } from '@bautin/results';

export type Point = readonly [x: number, y: number];

export type Limits = readonly [low: number, high: number];

export interface Axis {
  label: string;
  /** What it shows, whatever its label. Panels can share an axis on which this is the same. */
  quantity?: string;
  limits: Limits;
  log: boolean;
}

export interface Painted {
  colour: string;
  /** The names by which a user can give it another colour, the most particular first. */
  names?: readonly string[];
}

export interface Stroke extends Painted {
  width: number;
  pattern: Pen['pattern'];
  /** The legend's text. */
  meaning: string;
  /** The legend's entries that explain it, if it is not one itself. */
  keys?: readonly Stroke[];
  /** Whether it names an item of an overlay. The legend sets those apart. */
  isName?: boolean;
}

/** One smooth line through its points. It is broken at a point that an axis cannot show. */
export interface Curve {
  points: readonly Point[];
  /** How to draw the way from each point to the next. `null` draws nothing, but still steers the neighbours. */
  strokes: readonly (Stroke | null)[];
  /** Straight steps in place of a smooth line, all in the first stroke. */
  straight?: boolean;
  /** Whether arrowheads show the order of the points. Only for a straight one. */
  directed?: boolean;
  /** Each point is a dot of this colour and width. There are then no `strokes`. */
  dots?: Stroke;
}

/** A lightly filled polygon. */
export interface Band extends Painted {
  outline: readonly Point[];
  holes?: readonly (readonly Point[])[];
  /** Is written inside it, where there is room. */
  name?: string;
  /** Its entry in the legend. */
  key?: Glyph;
}

export interface Arrow {
  at: Point;
  direction: Point;
}

export type Shape = MarkerShape;

export interface Glyph extends Painted {
  shape: Shape;
  filled: boolean;
  small?: boolean;
  /** It stands in the legend for a band, and is as lightly filled. */
  isTint?: boolean;
  /** The legend's text. */
  meaning: string;
}

export interface Marker {
  /** The places of one thing. The first that is in view gets the label. An infinite y is drawn on the frame. */
  places: readonly Point[];
  glyph: Glyph;
  label?: string;
  /** It is drawn small, at one place, under the others; without a label, only where there is room. */
  minor?: boolean;
  /** It goes without its label if the same one stands close by. */
  sharesLabel?: boolean;
  /** Out of view, it is drawn on the frame, in its direction from the middle. */
  pinned?: boolean;
}

export interface Figure {
  /** For readers who cannot see the picture. */
  description: string;
  title?: string;
  x: Axis;
  y: Axis;
  /** The limits of x are changed so that a circle is round. */
  sameScale?: boolean;
  curves: readonly Curve[];
  /** Under the curves. */
  bands?: readonly Band[];
  /** Later ones are drawn on top. */
  markers: readonly Marker[];
  /** A direction field, under all else. */
  arrows: readonly Arrow[];
  /** The order of the legend, which lists only what is in view. */
  legend: readonly (Stroke | Glyph)[];
}
