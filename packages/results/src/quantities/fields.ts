// What points have beside the variables' own values.

/** By the names of the model's `aux` outputs. One that is not finite is `null`. */
export type OutputValues = Record<string, number | null>;

export interface StateQuantities {
  /** The outputs at `state`, if the model has any. Results of version 0.1.0 lack it. */
  aux?: OutputValues;
}

/** Results of version 0.1.0 lack these. */
export interface OrbitQuantities<V extends string = string> {
  /** The average of each variable over time. */
  mean?: Record<V, number>;
  /** The root mean square over time of the length of the state. */
  norm?: number;
  /** The extrema and averages of the outputs, if the model has any. */
  auxMax?: OutputValues;
  auxMin?: OutputValues;
  auxMean?: OutputValues;
}

/** For each declared angle, the signed number of its turns in one period. */
export type Winding = Record<string, number>;
