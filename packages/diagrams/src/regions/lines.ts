// The lines along which slices cross the box.
import type { Place } from '@bautin/results';

/** The coordinate that varies along a line. */
export type Axis = 0 | 1;

/** A line across the box, on which the other coordinate is `level`. */
export interface Line {
  readonly axis: Axis;
  readonly level: number;
}

export function placeOn({ axis, level }: Line, along: number): Place {
  return axis === 0 ? [along, level] : [level, along];
}
