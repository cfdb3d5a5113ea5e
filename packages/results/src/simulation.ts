import type { SavedModel } from '@bautin/equations';
import type { Exponent } from './exponent.ts';
import type { Provenance } from './provenance.ts';

/** How chance entered a run. */
export interface NoiseRecord {
  seed: number;
  /** Of Wiener terms in differential equations. */
  calculus?: 'ito' | 'stratonovich';
  /** If the steps were fixed. */
  method?: 'euler' | 'runge-kutta';
  step?: number;
  /** Those of the Markov variables, unless the model is a map. */
  jumps?: number;
}

/** The spread of several runs at each time, for each variable and output. */
export interface Spread<C = (number | null)[]> {
  runs: number;
  /** The standard deviation of the sample. */
  deviation: Record<string, C>;
  quantiles: { level: number; values: Record<string, C> }[];
}

export interface Simulation<V extends string = string> extends Provenance {
  kind: 'simulation';
  /** The model, with the values of `set` and `init` in place. */
  model: SavedModel;
  variables: V[];
  /** Present if the times are separate points: the iterates of a map, or a Poincaré or stroboscopic section. */
  sampling?: 'iterates' | 'section' | 'strobe';
  /** At an event that changes the state, or the end of an angle's turn, the time is listed twice, unless `dt` is given. */
  t: number[];
  /** The variables, then the auxiliary outputs. An output that is not finite is `null`. */
  values: { [Name in V]: string extends Name ? (number | null)[] : number[] } & Record<string, (number | null)[]>;
  /** `event` is the place in the model's `events`. */
  events: { t: number; event: number }[];
  /** Present if anything in the model is random. */
  noise?: NoiseRecord;
  /** With `runs` above 1. `values` are then the means, `events` is empty, and the counts are of all runs. */
  ensemble?: Spread;
  /** With the option `lyapunov`. If it is absent then, a warning says why. */
  exponent?: Exponent;
  end: { reason: 'time' | 'unbounded' | 'step-limit' | 'stopped' | 'singular' | 'failed'; message: string };
  warnings: string[];
  /** `stiffSteps` counts those of the `steps` that the implicit method took. */
  statistics: { steps: number; rejectedSteps: number; stiffSteps: number };
}

/** A simulation whose columns of numbers have the type C. */
export interface WithColumns<C> extends Omit<Simulation, 't' | 'values' | 'ensemble'> {
  t: C;
  values: Record<string, C>;
  ensemble?: Spread<C>;
}

/** A simulation as the command holds it: in typed arrays, with NaN for an output that is not finite. */
export type PackedSimulation = WithColumns<Float64Array>;
