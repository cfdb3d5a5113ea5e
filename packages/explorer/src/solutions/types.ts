import type { SavedModel } from '@bautin/equations';
import type { ShapedPoint, Subject } from '@bautin/results';
import type { Plane } from '../work.ts';

export interface SolutionJob {
  /** With the values of the point in place. */
  model: SavedModel;
  point: ShapedPoint;
  /** What the point is of, which tells its class and its outputs. */
  subject?: Subject;
  /** Given for an attractor, of which `point` has the last state: how long to simulate. */
  time?: number;
  /** Of the run with noise. */
  seed?: number;
  /** Absent where there is none. A cobweb has one variable on both axes. */
  plane?: Required<Plane>;
}
