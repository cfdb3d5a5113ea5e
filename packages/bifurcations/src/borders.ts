// The parts of the bordered matrix of bordering.ts, beside df/dx.

/** M = [A, above·I; below·I, A − shift·I]. */
export interface Blocks {
  readonly above: number;
  readonly below: number;
  readonly shift: number;
  /** With delays: what takes the place of A, and of I beside the diagonal. */
  readonly matrices?: { readonly diagonal: Float64Array; readonly coupling: Float64Array };
}

export interface NullSpaces {
  readonly right: readonly Float64Array[];
  readonly left: readonly Float64Array[];
}

/** What makes M of A. A number λ stands for M = A − λ·I. */
export type Shift = Blocks | number;
