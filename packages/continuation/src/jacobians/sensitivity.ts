/** A rate counts as altered when it has changed by this part of itself, or of the slow rate. */
export const RATE_CHANGE: number = 0.25;
/** A rate below this part of the fastest is a zero with rounding error. */
export const ZERO_RATE: number = 1e-14;
/** A nonlinear size is bracketed between these powers of ten, which span any choice of units. */
export const EXPONENTS: readonly number[] = [-30, -20, -10, 0, 10, 20, 30];
/** The steps of the bisection that follows, which leave the size known to a factor of 1.4. */
export const BISECTION_STEPS: readonly number[] = [1, 2, 3, 4, 5, 6].map((k) => 10 / 2 ** k);

/** How far the variables must move from a place for the model's rates to change. */
export interface Sensitivity {
  /** The slowest rate near the place, short of one that is 0 only at a bifurcation. */
  readonly slowRate: number;
  /** Whether this change in one variable alters some rate. */
  alters(index: number, change: number): boolean;
  /** The least such change; 0 if the model is linear in the variable. */
  nonlinearSize(index: number): number;
  /** How far the parameters, at their sizes, move the variables. */
  responses?(sizes: Float64Array): Float64Array;
  /** Evens out the sizes of variables that belong together. */
  equalise?(sizes: Float64Array): void;
}
