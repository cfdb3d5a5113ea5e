import type { Angle } from '@bautin/equations';
import type { Character } from '../exponent/verdict.ts';

/** A map, or the flow over one period of a forcing, at fixed parameters. */
export interface Stepper {
  /** Takes the variables to their image, in place, with any whole turns of angles left in. NaN if there is none. */
  step(x: Float64Array): void;
  /** The relative error of one step. */
  readonly noise: number;
  /** The work of one step, in units of about a nanosecond. It is read after each, so it may vary. */
  readonly cost: number;
  readonly angles?: readonly Angle[] | undefined;
}

export interface IterateSettings {
  readonly maxWork: number;
  /** Whether irregular motion is followed further, for as much work again, to tell chaos from a torus. */
  readonly findsCharacter?: boolean | undefined;
  readonly shouldStop?: (() => boolean) | undefined;
}

/** `unsettled` is motion that was still changing when the work ran out, or that left the domain of the step. */
export type Iterated = {
  /** The last state. Here and in `points`, each angle lies within one turn above 0. */
  readonly x: Float64Array;
  /** In order: the orbit from `x` on, or else the latest iterates. */
  readonly points: readonly Float64Array[];
  readonly work: number;
} & (
  | {
      readonly kind: 'periodic';
      /** The least, in steps. */
      readonly period: number;
      /** For each variable, what whole turns add to it in one period. */
      readonly advance: Float64Array;
    }
  | { readonly kind: 'irregular' | 'unbounded' | 'unsettled'; readonly character?: Character }
);
