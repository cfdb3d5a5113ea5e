import type { Bound, Level, Point } from '../curve.ts';

export interface FollowOptions<S = never> {
  /** All positive inside a region, at whose edge the curve ends with the reason `bounds`. */
  margins?: ((point: Point<S>) => readonly number[]) | undefined;
  readonly bounds: readonly Bound[];
  /** Each crossing of one of these is a `UZ` point. */
  readonly levels: readonly Level[];
  readonly maxSteps: number;
  /** Whether to look for a return to the start. Not if the start is singular, where no point can be solved for. */
  readonly mayClose: boolean;
}
