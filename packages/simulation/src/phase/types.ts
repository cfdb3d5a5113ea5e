import type { ClassOptions, TotalName } from '@bautin/equations';
import type { Range } from '@bautin/results';

export interface PhaseOptions<V extends string = string, P extends string = string> extends ClassOptions<V> {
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
