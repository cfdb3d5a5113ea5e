// What each kind of branch is opened from. Kinds start one another through these, and so need not import one another.

import type { Equilibrium, Start as EquilibriumStart, Point } from '@bautin/continuation';
import type { FixedSubspace, Iterate } from '@bautin/equations';
import type { ComplexVector } from '@bautin/linalg';
import type { BoundarySolution, Cycle, Samples } from '@bautin/orbits';
import { describeParameters, type FoundPoint } from '@bautin/results';
import { type Refusal, refusal, type Site, type Start } from '../planner/branch-kind.ts';

/** One of the branches at a multiple point: its tangent, or its critical eigenvector, and what it is held to. */
export interface Axis<Vector> {
  readonly direction: Vector;
  readonly subspace: FixedSubspace;
}

export type EquilibriumOrigin =
  | { readonly from: 'regular point'; readonly start: EquilibriumStart }
  | { readonly from: 'equilibrium'; readonly z: Float64Array }
  | { readonly from: 'BP'; readonly site: Site<Equilibrium>; readonly along?: Axis<Float64Array> };

export type CycleOrigin =
  | { readonly from: 'cycle'; readonly point: Point<Cycle> }
  | { readonly from: 'HB'; readonly site: Site<Equilibrium>; readonly along?: Axis<ComplexVector> }
  | { readonly from: 'PD' | 'BPC'; readonly site: Site<Cycle>; readonly subspace?: FixedSubspace }
  /** The shorter cycles, at a doubling at which the longer ones have ended. */
  | { readonly from: 'half'; readonly half: Samples; readonly special: FoundPoint };

export type FixedPointOrigin =
  | {
      readonly from: 'orbit';
      /** Of the orbit's least period. */
      readonly iterate: Iterate;
      readonly z: Float64Array;
      /** A regular point of the branch, if one is at hand. */
      readonly start?: EquilibriumStart;
      /** The period from which doublings are counted. Default: its own. */
      readonly firstPeriod?: number;
    }
  | { readonly from: 'PD' | 'BP'; readonly site: Site<Equilibrium> };

export type BoundaryOrigin =
  | { readonly from: 'solution'; readonly point: Point<BoundarySolution> }
  | { readonly from: 'BP'; readonly site: Site<BoundarySolution> };

export function solutionsFrom(origin: BoundaryOrigin): Start<BoundaryOrigin> {
  return { kind: 'bvp', origin };
}

export function fixedPointsFrom(origin: FixedPointOrigin): Start<FixedPointOrigin> {
  return { kind: 'fixed-point', origin };
}

export function equilibriaFrom(origin: EquilibriumOrigin): Start<EquilibriumOrigin> {
  return { kind: 'equilibrium', origin };
}

export function cyclesFrom(origin: CycleOrigin): Start<CycleOrigin> {
  return { kind: 'cycle', origin };
}

/** For a doubling beyond the limit on them. */
export function cutOff(maxDoublings: number): Refusal {
  return refusal(
    `Cascades of period doublings were cut off at ${2 ** maxDoublings} times the first period. Raise the limit on doublings to go deeper.`,
  );
}

/** For a special point at which no branch can be opened. */
export function notFollowed({ type, parameters, multiplicity }: FoundPoint): Refusal {
  const reason = multiplicity ? `has multiplicity ${multiplicity}` : 'is degenerate';
  return refusal(
    `The ${type} at ${describeParameters(parameters)} ${reason}, so the branches that begin there were not followed.`,
  );
}
