import type { Exponent } from './exponent.ts';
import type { OrbitQuantities, StateQuantities, Winding } from './quantities/fields.ts';

/**
 * `irregular` is a torus or chaos. `unsettled` is motion that was still changing when the integration ended: a long
 * transient, a drift, or a cycle too long to be seen twice.
 */
export const ATTRACTOR_KINDS = ['equilibrium', 'cycle', 'irregular', 'unbounded', 'unsettled'] as const;

export type AttractorKind = (typeof ATTRACTOR_KINDS)[number];

export const VERDICTS = ['chaotic', 'quasiperiodic'] as const;

export type Verdict = (typeof VERDICTS)[number];

/** The most that is known of an attractor's kind. */
export function natureOf({ kind, verdict }: Attractor): AttractorKind | Verdict {
  return verdict ?? kind;
}

/** What integration found at one value of the parameter, and no branch shows. */
export interface Attractor<V extends string = string, P extends string = string>
  extends StateQuantities,
    OrbitQuantities<V> {
  parameters: Record<P, number>;
  kind: AttractorKind;
  /** Of a cycle: the least one. */
  period?: number;
  winding?: Winding;
  /** Of irregular motion: its largest Lyapunov exponent, from a short run. */
  exponent?: Exponent;
  /** What that shows. Absent if it cannot be told. */
  verdict?: Verdict;
  /** The last state of the integration. */
  state: Record<V, number>;
  /** Over the late part of the integration, or one turn of a cycle. */
  max: Record<V, number>;
  min: Record<V, number>;
  /** Of a map: its latest iterates, or its periodic orbit, to four digits of their extent. */
  iterates?: Record<V, number[]>;
}
