import type { ClassOptions, TotalName } from '@bautin/equations';

/** V stands for the names of the model's variables, P for those of its parameters. Defaults are the model's own, if it has them. */
export interface SimulateOptions<V extends string = string, P extends string = string> extends ClassOptions<V> {
  /** The duration, counted from `start`. A negative one runs backward. Default 100. */
  time?: number;
  /** The time of the initial state. Default 0. */
  start?: number;
  /** The spacing of the output. Default: as the solution needs it for a smooth picture. It has no effect on accuracy. */
  dt?: number;
  /** Nothing is kept of this much time after the start. */
  transient?: number;
  set?: Readonly<Partial<Record<P | TotalName, number>>>;
  init?: Readonly<Partial<Record<V, number>>>;
  /** The error allowed in a step, relative to the size of each variable. Default 1e-8. */
  accuracy?: number;
  /** The run ends after this many steps. */
  maxSteps?: number;
  /** Called now and then. Return `false` to stop: the result then holds what was computed so far. */
  progress?: (progress: { t: number }) => unknown;
}
