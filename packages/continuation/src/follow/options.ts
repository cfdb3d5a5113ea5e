import type { Bound, Level, Point } from '../curve.ts';

export interface FollowOptions<S = never> {
  /** Positive inside a region, at whose edge the curve ends with the reason `bounds`. */
  margin?: ((point: Point<S>) => number) | undefined;
  readonly bounds: readonly Bound[];
  /** Each crossing of one of these is a `UZ` point. */
  readonly levels: readonly Level[];
  readonly maxSteps: number;
  /** Whether to look for a return to the start. Not if the start is singular, where no point can be solved for. */
  readonly mayClose: boolean;
}
