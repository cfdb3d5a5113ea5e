import type { Range, SpecialType } from '@bautin/results';
import type { Corner, LegendPlace } from '../page/page.ts';

/** Special points, by their types and by their numbers in the table. */
export type PointChoice = readonly (SpecialType | number)[];

/** The types do not know the names of outputs, so a typed model's output is written `name.aux`. */
type QuantityName<V extends string> =
  | V
  | `${string}.aux`
  | `mean:${V | `${string}.aux`}`
  | `${'rate' | 'left' | 'right'}:${V}`
  | 'norm'
  | 'period'
  | 'frequency'
  | 'frequency:Hz';

/** What one frame shows. V stands for the names of the model's variables and continued parameters. */
export interface PanelOptions<V extends string = string> {
  /** What to put across, in place of a diagram's first parameter or a simulation's time. */
  x?: QuantityName<V>;
  /**
   * What to draw against the first parameter. Default: the second if there is one, or else the first variable.
   * Frequency is 1/period. A simulation takes several names, and shows its first four variables by default.
   */
  y?: QuantityName<V> | readonly V[];
  /** The part of the x axis to show. Default: its range. */
  xlim?: Range;
  /** The part of the y axis to show. Default: what is within `xlim`, short of asymptotes. */
  ylim?: Range;
  /** A logarithmic x axis. */
  xlog?: boolean;
  /** A logarithmic y axis. */
  ylog?: boolean;
  /** Text above the picture. Default: none. */
  title?: string;
  /** The title of the x axis. Default: the name, with its unit if the model gives one. */
  xlabel?: string;
  /** The title of the y axis. */
  ylabel?: string;
  /** The branches to draw, by their numbers and kinds. `envelope` is what integration found. Default: all. */
  branches?: readonly (string | number)[];
  /** Draw only what is known to be stable, and the special points at which it begins and ends. */
  stableOnly?: boolean;
  /** The special points to mark. Default: all on the branches drawn. */
  markers?: PointChoice;
  /** The special points to label. Default: the bifurcations; in a crowded diagram, those that bound a stable solution. */
  labels?: PointChoice;
  /** Each label has the point's number in the table, as in `HB 2`. */
  numbered?: boolean;
  /** Label every special point but those of `at`, and fit the y axis to unstable branches too. */
  allPoints?: boolean;
  /**
   * CSS colours: by the name of what they are for, as in `{ cycle: 'red', unstable: '#888' }`, or a list in place of the
   * lines' own, in the order of the legend.
   */
  colours?: Readonly<Record<string, string>> | readonly string[];
  /** Where the legend goes. `inside` is where it hides least. Default: below. */
  legend?: LegendPlace;
  /** The part of the x axis to show again, enlarged, in an inset. */
  inset?: Range;
  /** The inset's part of the y axis. Default: what is within its part of the x axis. */
  insetYlim?: Range;
  /** Default: where it hides least. */
  insetAt?: Corner;
  /** The inset's width and height, as a part of the frame's. Default: 0.4, or down to 0.3 if that hides less. */
  insetSize?: number;
}

export interface PageOptions {
  /** Of the whole picture, in millimetres. Default: 190.5, which is 720 pixels. */
  width?: number;
  /** Likewise, with the legend. Default: what suits the width. */
  height?: number;
  /** Of numbers, labels and the legend, in points. Titles are a sixth larger. Lines and markers scale with it. Default: 9. */
  fontSize?: number;
}

/** The second frame of a picture of one diagram or curves. */
export interface ProfileOptions<V extends string = string> {
  /**
   * The special points whose solutions are drawn against time, beside the diagram. Default: for a boundary-value
   * problem or a connection, the values asked for, or else the other points; for any other result, none.
   */
  profiles?: PointChoice;
  /** The variable that they show. Default: the first that is not constant. */
  profileY?: V;
}

export interface PlotOptions<V extends string = string> extends PanelOptions<V>, ProfileOptions<V>, PageOptions {}

export interface GridOptions {
  /** Default: as many as make the grid about square. */
  columns?: number;
  /** Panels with the same quantity on this axis get the same limits, and only the outer ones number it. */
  share?: 'x' | 'y' | 'both';
  /** How the first panel's letter is written. Default: `A`. */
  letters?: 'A' | 'a' | '(A)' | '(a)' | 'none';
}
