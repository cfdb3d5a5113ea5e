import type { Ending, Point, Range, Work } from '@bautin/continuation';
import type { FixedSubspace } from '@bautin/equations';
import type { SolverSettings } from '../solvers/cycle-solver.ts';
import type { Cycle, CycleCurve } from './cycle-curve.ts';

/** What stays the same along a branch of cycles. */
export interface Family extends SolverSettings {
  /** One for each free parameter. */
  readonly ranges: readonly Range[];
  readonly work: Work & { intervals: number };
  /** The sizes of the state variables where the branch began. */
  readonly sizes: Float64Array;
  /** The period doublings that lie between it and the first cycles. */
  readonly doublings: number;
  /** Periods that no step may pass twice. */
  readonly periods?: readonly number[];
  /** The cycles are held within it. Their multipliers are still those in the whole space. */
  readonly subspace?: FixedSubspace | undefined;
  readonly firstPeriod: number;
  readonly firstStep: number;
  stepLimit(curve: CycleCurve, point: Point<Cycle>): number;
  end(point: Point<Cycle>, previous: Point<Cycle>): Ending<Cycle> | undefined;
}

/** A family before its first cycle is known. */
export type UnstartedFamily = Omit<Family, 'firstStep' | 'firstPeriod' | 'sizes'>;
