// A boundary-value problem: dx/dt = f(x, q) on t from 0 to a length, with conditions at the ends and on integrals.
// q is what follows the state in the system's z: first unknowns that adjust freely, then the continued parameters.
// A curve has n + k − 1 conditions in all, for n variables and k entries of q.
import type { Event, Range, Work } from '@bautin/continuation';
import type { System } from '@bautin/equations';
import type { Mesh } from '../collocation/mesh.ts';

/** b(x(left), x(right), q) = 0. */
export interface EndConditions {
  readonly count: number;
  /** At w = (x(left), x(right), q). Writes b and, if asked, every entry of db/dw: `count` rows of 2n + k. */
  evaluate(w: Float64Array, values: Float64Array, jacobian?: Float64Array): void;
}

/** ∫ g(x, q, t) dt = 0 over the whole interval. */
export interface IntegralConditions {
  readonly count: number;
  /**
   * At z = (x, q, t). Writes g and, if asked, every entry of dg/dz: `count` rows of n + k + 1. `at` is the place of x
   * among the unknowns, where a reference on the same mesh has its own value.
   */
  evaluate(z: Float64Array, values: Float64Array, jacobian: Float64Array | undefined, at: number): void;
}

export interface Conditions {
  readonly ends: EndConditions;
  readonly integrals?: IntegralConditions | undefined;
  /**
   * For an autonomous problem whose length is no part of it. The knots then move with the solution, as those of a cycle
   * do, which also holds its phase. That counts as one condition: the first interval, and so the last, keeps its duration.
   */
  readonly knotsMove?: boolean;
}

/** Unknowns on an open mesh: the values, the logarithms of the durations and of the length, and q. */
export interface OnMesh {
  readonly mesh: Mesh;
  readonly u: Float64Array;
}

/** What is known of a solution besides its unknowns. */
export interface Collocated {
  /** Where the curve's mesh lies at these parameters. */
  readonly mesh: Mesh;
  /** For each interval, relative to the extent of the solution. */
  readonly errors: Float64Array;
  /** It changes sign where another branch crosses. NaN at the branch point where a branch begins. */
  readonly borderedDeterminant: number;
}

export interface BoundaryProblem {
  /** If it has a `forcing`, time runs from 0, and the forcing's period is the length. */
  readonly system: System;
  /** Of the continued parameters, with which z ends. */
  readonly ranges: readonly Range[];
  /** The error allowed in a solution, relative to its extent. */
  readonly tolerance: number;
  readonly work: Work & { intervals: number };
  /** The typical size of each free unknown, below which its scale does not fall. Default: its first value, or else 1. */
  readonly sizes?: readonly number[] | undefined;
  /** The mesh must resolve the linearised flow too. */
  readonly resolvesRates?: boolean;
  /** Branch points are looked for, so the mesh and the steps must resolve the oscillations of the linearised flow. */
  readonly hasBranchPoints?: boolean;
  /** A variable that is clear of 0 approaches it in ever shorter steps, if the equations are steeper there. */
  readonly watchesZeros?: boolean;
  /** Default: none. */
  readonly events?: readonly Event<Collocated>[];
  /** The length at z = (x, q), if it depends on q. Without this or a forcing, the length stays that of the unknowns given. */
  length?(z: Float64Array): number;
  /** Called again after each step, so that conditions can refer to the last solution. `scales` are those of z. */
  conditions(reference: OnMesh, scales: Float64Array): Conditions;
}
