import type { SavedModel } from '@bautin/equations';
import type { Exponent } from './exponent.ts';
import type { Provenance } from './provenance.ts';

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
  /** With the option `lyapunov`. If it is absent then, a warning says why. */
  exponent?: Exponent;
  end: { reason: 'time' | 'unbounded' | 'step-limit' | 'stopped' | 'singular' | 'failed'; message: string };
  warnings: string[];
  /** `stiffSteps` counts those of the `steps` that the implicit method took. */
  statistics: { steps: number; rejectedSteps: number; stiffSteps: number };
}

/** A simulation as the command holds it: in typed arrays, with NaN for an output that is not finite. */
export interface PackedSimulation extends Omit<Simulation, 't' | 'values'> {
  t: Float64Array;
  values: Record<string, Float64Array>;
}
