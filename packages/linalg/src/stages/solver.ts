// The stages of implicit Runge-Kutta intervals, linearised. With stages Y, first value x, and further unknowns q:
//
//     | D ⊗ I − h·diag(J) | δY  =  | −d ⊗ I   h·f_q | (δx, δq)
//
// where row s of [d D] holds the slopes of the Lagrange polynomials at stage s. Rows and columns go by variable, and
// within that by stage, so that a banded J gives a banded matrix.

/** The Lagrange polynomials through the values at 0 and at `degree` stages. */
export interface Tableau {
  readonly degree: number;
  /** Row k holds their slopes at node k. */
  readonly slopes: Float64Array;
  /** Their values at 1. */
  readonly ends: Float64Array;
}

/** Intervals of one shape. Their owner fills `jacobians`, `durations` and `scales`. */
export interface StageBatch {
  readonly tableau: Tableau;
  /** The n variables, in the order in which they are eliminated. */
  readonly order: Int32Array;
  /** The columns of δx and δq together. */
  readonly columns: number;
  /** For each interval and stage, [J f_q] in scaled variables: n rows of `columns`. */
  readonly jacobians: Float64Array;
  /** The places in such n rows outside which J is always 0. Without it, any entry may be used. */
  readonly pattern?: Int32Array;
  /** Only the columns of δx are wanted in `transfers`, and nothing is solved. */
  readonly stateOnly?: boolean;
  readonly durations: Float64Array;
  /** For each interval, the n scales. */
  readonly scales: Float64Array;
  /** For each interval, the change at its end: n rows of `columns`. */
  readonly transfers: Float64Array;
}

/** A vector `x` holds for each interval n values at its beginning, then n at each stage, in the model's units. */
export interface StageSolver {
  /**
   * Factors the first `count` intervals and writes their transfers. Gives the sign of the product of the left sides'
   * determinants, which is negative only with a stiff interval that has a growing mode; 0 if one is singular.
   */
  condense(count: number): number;
  /** Writes for each interval of `x` its rise from beginning to end, and then its slopes at the stages. */
  differentiate(x: Float64Array, out: Float64Array): void;
  /** Solves for the stages with δx and δq at 0, and takes the change that they make at the end from the first values. */
  reduce(x: Float64Array): void;
  /** Adds to the stages what scaled (δx, δq), given for each interval in `knots`, do to them. */
  expand(x: Float64Array, knots: Float64Array): void;
  /** The transpose of `expand`: writes to `knots` how the product of `x` with the stages depends on each (δx, δq). */
  project(x: Float64Array, knots: Float64Array): void;
}
