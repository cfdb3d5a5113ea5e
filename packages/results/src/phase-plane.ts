import type { SavedModel } from '@bautin/equations';
import type { Eigenvalue } from './points.ts';
import type { Provenance } from './provenance.ts';
import type { Range } from './result.ts';

/** Points in order, by their two coordinates. */
export interface Path {
  x: number[];
  y: number[];
}

/** Of a map, it has only `trajectories`, which are iterates, and `equilibria`: fixed points, with multipliers as `eigenvalues`. */
export interface PhasePlane<V extends string = string> extends Provenance {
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
  /** Only for a map of one variable, which is both x and y: the continuous pieces of its graph. A point is then an iterate and the next. */
  graph?: Path[];
  warnings: string[];
}
