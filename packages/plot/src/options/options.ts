import type { Range, SpecialType } from '@bautin/results';

/** Special points, by their types and by their numbers in the table. */
export type PointChoice = readonly (SpecialType | number)[];

/** V stands for the names of the model's variables and continued parameters. */
export interface PlotOptions<V extends string = string> {
  /** For a simulation, a variable to put across in place of time. */
  x?: V;
  /**
   * What to draw against the first parameter. Default: the second if there is one, or else the first variable.
   * Frequency is 1/period. A simulation takes several names, and shows its first four variables by default.
   */
  y?: V | 'period' | 'frequency' | readonly V[];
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
}
