import type { OrbitQuantities, StateQuantities, Winding } from './quantities/fields.ts';
import type { SpecialType } from './tables/special-types.ts';

export interface Eigenvalue {
  re: number;
  im: number;
}

/** A Floquet multiplier exp(logModulus + i angle). Logarithms hold sizes that a number cannot. */
export interface Multiplier {
  logModulus: number;
  /** In (-π, π]: 0 for a positive multiplier, π for a negative one. */
  angle: number;
}

/** `null` where the computation cannot tell. */
export type Stability = boolean | null;

export interface EquilibriumPoint<V extends string = string, P extends string = string> extends StateQuantities {
  parameters: Record<P, number>;
  state: Record<V, number>;
  /** By falling real part. */
  eigenvalues: Eigenvalue[];
  /** Given for a large banded model: `eigenvalues` are only the rightmost, and may be none. */
  rightmostOnly?: true;
  /** `null` at a bifurcation too. */
  stable: Stability;
  /** Given on a family of solutions along which the parameter is constant. None of them is stable. */
  neutral?: true;
}

/**
 * One turn of a cycle, from time 0 to the period. Samples are densest where the orbit changes fastest.
 * One that was not kept (see the option `orbits`) has its first sample alone.
 */
export interface Orbit<V extends string = string> {
  t: number[];
  values: Record<V, number[]>;
}

export interface CyclePoint<V extends string = string, P extends string = string> extends OrbitQuantities<V> {
  parameters: Record<P, number>;
  period: number;
  /** Given if the model has angles. Their values in `orbit` run on through these turns, without a jump. */
  winding?: Winding;
  /** Extrema over the whole orbit, between its samples too. */
  max: Record<V, number>;
  min: Record<V, number>;
  orbit: Orbit<V>;
  /** By falling modulus, without the trivial multiplier 1. Empty where they could not be computed. */
  multipliers: Multiplier[];
  /** Given for a large banded model: `multipliers` are only the leading ones. */
  leadingOnly?: true;
  /** `null` at a bifurcation too. */
  stable: Stability;
  /** Given on a family of solutions along which the parameter is constant. None of them is stable. */
  neutral?: true;
}

/** An orbit of a map. `period` is the least, `orbit` has the iterates 0 to `period`, and every multiplier counts. */
export interface FixedPoint<V extends string = string, P extends string = string>
  extends CyclePoint<V, P>,
    StateQuantities {
  /** The first point of `orbit`. */
  state: Record<V, number>;
}

/** A solution over an interval of time. It has no period and no stability. */
export interface ProfilePoint<V extends string = string, P extends string = string>
  extends StateQuantities,
    OrbitQuantities<V> {
  parameters: Record<P, number>;
  /** At the left end. Of a heteroclinic orbit, the equilibrium that it leaves. */
  state: Record<V, number>;
  /** Of a heteroclinic orbit: the equilibrium at which it arrives. */
  target?: Record<V, number>;
  /** Extrema over the whole interval, its ends included. */
  max: Record<V, number>;
  min: Record<V, number>;
  /** From the left end to the right. */
  orbit: Orbit<V>;
}

export type DiagramPoint<V extends string = string, P extends string = string> =
  EquilibriumPoint<V, P> | CyclePoint<V, P>;

export type Criticality = 'subcritical' | 'supercritical' | 'degenerate';

/** The eigenvalues of a saddle that are nearest to the imaginary axis on either side. */
export interface Saddle {
  unstable: Eigenvalue;
  stable: Eigenvalue;
  /** The sum of their real parts. Where it is negative, and the saddle has one unstable direction, the cycles are stable. */
  quantity: number;
}

export interface SpecialPoint<V extends string = string, P extends string = string>
  extends StateQuantities,
    OrbitQuantities<V> {
  /** Counts from 1. */
  id: number;
  type: SpecialType;
  /** The `id` of its branch. */
  branch: number;
  /** Its place in that branch's `points`. For `HOM` and `SNIC`, that of the longest cycle computed. */
  index: number;
  /** For `HOM` and `SNIC`, the limit at infinite period. */
  parameters: Record<P, number>;
  /** An estimate of the absolute error in each of `parameters`, discretisation included. 0 for a value asked for. */
  error: Record<P, number>;
  /** Points of equilibria. For `HOM` and `SNIC`, the equilibrium that the cycles end on. */
  state?: Record<V, number>;
  /** Points of cycles; at `HB`, 2π/ω. */
  period?: number;
  winding?: Winding;
  max?: Record<V, number>;
  min?: Record<V, number>;
  /** Estimates of the absolute errors in the fields of the same names. `extrema` covers `max` and `min`. */
  accuracy: { state?: Record<V, number>; period?: number; extrema?: Record<V, number> };
  /** `UZ` only. */
  stable?: Stability;
  /** `HB`: 1/period, in cycles per unit of time. */
  frequency?: number;
  /** `HB`: the angular frequency ω, the imaginary part of the critical eigenvalue. */
  omega?: number;
  /**
   * `HB`: the first Lyapunov coefficient, for a critical eigenvector of length 1 in the model's units. `PD` and `NS` of
   * cycles: the cubic coefficient, for a critical mode whose mean square is 1.
   */
  lyapunov?: number;
  /** `HB`, `PD` and `NS`. Absent where the coefficient is not defined, as at a multiple point, or not known. */
  criticality?: Criticality;
  /** How many eigenvalues, multipliers or pairs of them cross together, where that is more than one. */
  multiplicity?: number;
  /** `HOM`, and points of homoclinic curves. `state` is then the saddle. */
  saddle?: Saddle;
  /** `TP`: the parameter that turns. */
  of?: P;
  /** Coefficients of the normal form: `c` at `CP`, `a` and `b` at `BT`, `l2` at `GH`. */
  normalForm?: Record<string, number>;
}

/** A special point as the engine finds it: without the `id`, `branch` and `index` that it has in a diagram. */
export type FoundPoint<V extends string = string, P extends string = string> = Omit<
  SpecialPoint<V, P>,
  'id' | 'branch' | 'index'
>;

/** A point of a curve of bifurcations of equilibria. */
export interface CurvePoint<V extends string = string, P extends string = string> extends StateQuantities {
  parameters: Record<P, number>;
  state: Record<V, number>;
  /** By falling real part. */
  eigenvalues: Eigenvalue[];
  /** As on a branch of equilibria. */
  rightmostOnly?: true;
  /** On Hopf curves, as for a special point. `lyapunov` and `criticality` are absent where they are not defined. */
  omega?: number;
  lyapunov?: number;
  criticality?: Criticality;
}

/** A point of a curve of bifurcations of cycles. On a homoclinic curve it is the long cycle that stands for the loop. */
export interface CycleCurvePoint<V extends string = string, P extends string = string>
  extends Omit<CyclePoint<V, P>, 'stable'>,
    StateQuantities {
  /** On homoclinic curves: the saddle, and its leading eigenvalues. */
  state?: Record<V, number>;
  saddle?: Saddle;
  /** On curves of doublings and torus points, as for a special point. */
  lyapunov?: number;
  criticality?: Criticality;
}
