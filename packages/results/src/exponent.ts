/** The largest Lyapunov exponent of a stretch of motion: for each unit of time, or each iteration of a map. */
export interface Exponent {
  value: number;
  /** Half the width of a confidence interval of about 95%, from the scatter between the parts of the run. */
  error: number;
}
