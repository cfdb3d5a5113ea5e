import type { ClassOptions, TotalName } from '@bautin/equations';

export type SectionDirection = 'rising' | 'falling' | 'both';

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
  /** Keeps only the passages of a formula through a value, such as `'z=27'`: a Poincaré section. */
  section?: string;
  /** Of those passages, as time rises. Default `'rising'`. */
  direction?: SectionDirection;
  /** Keeps only the multiples of the period of the forcing: a stroboscopic section. */
  strobe?: boolean;
  /** Estimates the largest Lyapunov exponent after the transient, as the result's `exponent`. */
  lyapunov?: boolean;
  /** Of the random numbers: the same seed gives the same result. Default 1. */
  seed?: number;
  /** Makes so many runs of a random model, and gives their mean as `values` and their spread as `ensemble`. */
  runs?: number;
  /** The fixed step of a model with Wiener terms or random draws. It is shortened to divide `dt`. Default: `time` / 10,000. */
  step?: number;
  set?: Readonly<Partial<Record<P | TotalName, number>>>;
  init?: Readonly<Partial<Record<V, number>>>;
  /** The error allowed in a step, relative to the size of each variable. Default 1e-8. */
  accuracy?: number;
  /** The run ends after this many steps. */
  maxSteps?: number;
  /** Called now and then. Return `false` to stop: the result then holds what was computed so far. */
  progress?: (progress: { t: number }) => unknown;
}
