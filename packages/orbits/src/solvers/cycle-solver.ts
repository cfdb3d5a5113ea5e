import type { Failure, Spectrum, Work } from '@bautin/continuation';
import type { System } from '@bautin/equations';
import type { Gauge } from '../collocation/gauge.ts';
import type { LocalScales } from '../collocation/local-scales.ts';
import type { Mesh } from '../collocation/mesh.ts';

/** What a solver needs to know of the branch. */
export interface SolverSettings {
  readonly system: System;
  /** The error allowed in the shape of a cycle, relative to its size. */
  readonly tolerance: number;
  readonly work: Work;
  /** The mesh must resolve the linearised flow too, as where a multiplier defines the curve. */
  readonly resolvesRates?: boolean;
}

/** A cycle at which the equations have just been factored. */
export interface Factored {
  readonly mesh: Mesh;
  readonly u: Float64Array;
  readonly scales: LocalScales;
  /** Of the multipliers. */
  readonly tolerance: number;
  /** It is a special point, or a value asked for, on its finer mesh. */
  readonly refined: boolean;
}

/** The collocation equations of a cycle on a fixed number of intervals, and their linear algebra. */
export interface CycleSolver {
  /** The most intervals that memory allows. */
  readonly mostIntervals: number;
  /** Writes the residuals, but for the borders'. */
  residual(gauge: Gauge, u: Float64Array, out: Float64Array): void;
  /** As `residual`, and factors the stages. False if one is singular. */
  condense(gauge: Gauge, u: Float64Array, out: Float64Array, scales: LocalScales): boolean;
  /** After `condense`: takes another gauge on the same mesh. */
  useGauge(gauge: Gauge): void;
  /** After `condense`, with one border for each free parameter. */
  factor(mesh: Mesh, borders: readonly Float64Array[]): boolean;
  /** In place, with the last factorisation. */
  solve(mesh: Mesh, x: Float64Array): void;
  /** The error of each interval, relative to the size of the cycle. */
  errors(mesh: Mesh, u: Float64Array, scales: Float64Array): Float64Array;
  /** Raises the errors of the intervals that are too long for the linearised flow, if the mesh is to resolve that. */
  includeRates(errors: Float64Array, mesh: Mesh, u: Float64Array, scales: Float64Array): void;
  /** The multipliers, and a smooth quantity with the sign and the zeros of the bordered determinant. */
  analyse(cycle: Factored): { floquet: Spectrum | Failure; determinant: number };
  /** Whether `analyse` was called at this very `u`, and the stages have not been factored since. */
  isFactoredAt(u: Float64Array): boolean;
  /** The solver to go on with on a mesh: this one, if it will do. */
  on(mesh: Mesh): CycleSolver;
}
