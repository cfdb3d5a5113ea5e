import type { SavedModel, TotalName } from '@bautin/equations';
import type { Eigenvalue, Range } from '@bautin/results';

export interface PhaseOptions<V extends string = string, P extends string = string> {
  /** The variables across and up. Default: the first two. Any others are held at their initial values. */
  x?: V;
  y?: V;
  /** Default: what holds the equilibria and the trajectories. */
  xlim?: Range;
  ylim?: Range;
  /** The starts of the trajectories, as changes to the initial state. Default: the initial state. */
  from?: readonly Readonly<Partial<Record<V, number>>>[];
  /** The duration of each trajectory. Default: until it rests, runs away or has made twelve laps. */
  time?: number;
  set?: Readonly<Partial<Record<P | 't' | TotalName, number>>>;
  init?: Readonly<Partial<Record<V, number>>>;
}

/** Points in order, by their two coordinates. */
export interface Path {
  x: number[];
  y: number[];
}

export interface PhasePlane<V extends string = string> {
  format: number;
  kind: 'phase';
  model: SavedModel;
  x: V;
  y: V;
  xlim: Range;
  ylim: Range;
  /** `of` is the variable that stands still on the path. */
  nullclines: (Path & { of: V })[];
  /** The flow on a grid. */
  field: { x: number; y: number; dx: number; dy: number }[];
  equilibria: {
    x: number;
    y: number;
    type: 'node' | 'focus' | 'saddle' | 'degenerate';
    stable: boolean | null;
    eigenvalues: Eigenvalue[];
  }[];
  /** Each begins at a saddle. */
  separatrices: (Path & { stable: boolean })[];
  trajectories: Path[];
  warnings: string[];
}
