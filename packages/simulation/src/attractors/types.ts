import type { Angle, Outputs } from '@bautin/equations';
import type { AttractorKind, OrbitQuantities } from '@bautin/results';
import type { Character } from '../exponent/verdict.ts';

export interface SettleSettings {
  /** In units of arithmetic, each about a nanosecond's worth. */
  readonly maxWork: number;
  /** Further work, which goes only to shooting at close returns. */
  readonly reserve?: number | undefined;
  /** The part of its size by which each variable is first moved, to leave any invariant set. */
  readonly nudge?: number | undefined;
  /** With delays: writes the variables at a time before the start. Those that it leaves were constant. */
  readonly history?: ((time: number, x: Float64Array) => void) | undefined;
  /** To be followed over motion that does not repeat. */
  readonly outputs?: Outputs | undefined;
  /** Whether a turn that closes is a cycle known to be stable, which spares the laps that would show it. */
  readonly isKnown?: ((turn: Settled) => boolean) | undefined;
  /** Whether irregular motion is followed further, to tell chaos from a torus. That is not counted in the work. */
  readonly findsCharacter?: boolean | undefined;
  readonly shouldStop?: (() => boolean) | undefined;
}

/** Rising times, and the independent variables at each. Angles run on without a jump. */
export interface Turn {
  readonly times: number[];
  readonly states: Float64Array[];
}

/** The least and greatest value of each of the system's `variables`. */
export interface Envelope {
  readonly min: Float64Array;
  readonly max: Float64Array;
}

/** `z` is the last state, or the root for an isolated equilibrium. The envelope is of one turn, or of the late motion. */
export type Finding = Envelope & {
  readonly z: Float64Array;
  /** Those of a cycle of a flow are left to be found from its turn. */
  readonly quantities?: OrbitQuantities;
  /** Of a map: the latest, with all of the system's `variables`. */
  readonly iterates?: readonly Float64Array[] | undefined;
} & (
    | { readonly kind: 'equilibrium'; readonly isolated: boolean }
    | { readonly kind: 'cycle'; readonly period: number; readonly turn: Turn; readonly angles: readonly Angle[] }
    | { readonly kind: Exclude<AttractorKind, 'equilibrium' | 'cycle'>; readonly character?: Character }
  );

export type Settled = Finding & { readonly work: number };
