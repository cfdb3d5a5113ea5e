// The length of the next step. A step h with error e would ideally have been H = SAFETY · h · e^(−1/order). Where H is
// falling, as on the way into a spike, it is taken to fall again by the same factor. That is Gustafsson's predictive
// controller (Hairer and Wanner, section IV.8), and it spares most of the rejections there.

/** Keeps most steps below the allowed error, though that varies from one to the next. */
const SAFETY = 0.85;
/** The estimate of the error holds only near the present length. */
const MOST_GROWTH = 5;
const MOST_SHRINKING = 0.1;
/** For a step that gave no estimate. */
const AFTER_FAILURE = 0.3;
/** A steeper fall is a corner or a variable that passes 0, and does not go on. */
const STEEPEST_TREND = 0.5;

export class StepControl {
  /** H of the last accepted step; 0 if it is not known. */
  private lastIdeal: number = 0;

  /** The next length over this one. `error` is a multiple of what is allowed, or NaN. */
  factorAfter(length: number, error: number, order: number): number {
    if (Number.isNaN(error)) return AFTER_FAILURE;
    // V8's own power takes longer than both.
    const factor = SAFETY * Math.exp(-Math.log(error) / order);
    if (error > 1) return Math.max(factor, MOST_SHRINKING);
    if (factor >= MOST_GROWTH) {
      this.forget();
      return MOST_GROWTH;
    }
    const trend = (length * factor) / this.lastIdeal;
    this.lastIdeal = length * factor;
    return trend < 1 ? factor * Math.max(trend, STEEPEST_TREND) : factor;
  }

  forget(): void {
    this.lastIdeal = 0;
  }
}
