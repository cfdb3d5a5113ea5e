import type { SavedModel } from '@bautin/equations';
import type { Attractor } from './attractor.ts';
import type { BranchEnd } from './ends.ts';
import type { KindWith } from './kinds.ts';
import type { Provenance } from './provenance.ts';
import type { OrbitQuantities, StateQuantities, Winding } from './quantities/fields.ts';
import type { Patch, Region } from './regions.ts';
import type { SpecialType } from './special-types.ts';
import type { BranchSymmetry, ModelSymmetry } from './symmetry.ts';

// Results are plain data: what `JSON.parse(JSON.stringify(result))` gives is the same result.
// V stands for the names of the variables, P for those of the continued parameters.

export type Range = readonly [low: number, high: number];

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

export interface BranchOf<Kind extends string, Point> extends BranchSymmetry {
  /** Counts from 1. */
  id: number;
  kind: Kind;
  /** In order along the branch, the special points among them. */
  points: Point[];
  /** Why there is nothing before the first point, and nothing after the last. */
  ends: [BranchEnd, BranchEnd];
}

/** A branch of a diagram in one parameter, of any kind that the table has. */
export type DiagramBranch<V extends string = string, P extends string = string> =
  | BranchOf<KindWith<{ within: 'diagram'; shape: 'state' }>, EquilibriumPoint<V, P>>
  | BranchOf<Exclude<KindWith<{ within: 'diagram'; shape: 'orbit' }>, 'fixed-point'>, CyclePoint<V, P>>
  | MapBranch<V, P>
  | BoundaryBranch<V, P>;

/** A branch of a boundary-value problem, and a curve of its folds. */
export type BoundaryBranch<V extends string = string, P extends string = string> = BranchOf<'bvp', ProfilePoint<V, P>>;
export type BoundaryCurveBranch<V extends string = string, P extends string = string> = BranchOf<
  'LP',
  ProfilePoint<V, P>
>;

export type HeteroclinicBranch<V extends string = string, P extends string = string> = BranchOf<
  'HET',
  ProfilePoint<V, P>
>;

/** A branch of a map. */
export type MapBranch<V extends string = string, P extends string = string> = BranchOf<'fixed-point', FixedPoint<V, P>>;

/** A branch of an autonomous ODE. It never gains a kind: programs take what is not a cycle for equilibria. */
export type Branch<V extends string = string, P extends string = string> =
  BranchOf<'equilibrium', EquilibriumPoint<V, P>> | BranchOf<'cycle', CyclePoint<V, P>>;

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

/** The work that a result took. No times: the same input gives the same output. */
export interface Statistics {
  steps: number;
  rejectedSteps: number;
  factorisations: number;
  /** What the allowance of work counts, without integration. Older results lack it. */
  arithmetic?: number;
  /** The size of the largest collocation mesh. */
  intervals: number;
}

/** Where a search looked. It cannot prove that nothing is left. */
export interface Search<V extends string = string> {
  /** As given, or inferred. */
  bounds: Record<V, Range>;
  /** The values of the parameter at which it started from scattered states. */
  values: number[];
  /** The `id` of each branch that it added. */
  branches: number[];
  /** In two parameters: every slice that was taken, in order. `values` are those of the first. */
  slices?: SearchedSlice[];
}

/** A diagram in one of two parameters, from whose special points curves were started. */
export interface SearchedSlice {
  /** The other parameter, and its value. */
  held: string;
  value: number;
  /** Whether cycles were followed and the model was integrated. */
  cycles: boolean;
  /** False if its share of work ran out, so that it may have missed special points. */
  whole: boolean;
}

export interface Disagreement<V extends string = string, P extends string = string> {
  /** `irregular` is an attractor that is neither an equilibrium nor a cycle, which is no fault of the diagram. */
  kind: 'stability' | 'period' | 'missing' | 'irregular';
  message: string;
  parameters: Record<P, number>;
  /** A state on the solution in question. */
  state: Record<V, number>;
  branch?: number;
}

/** The diagram, checked by integration. */
export interface Verification<V extends string = string, P extends string = string> {
  /** Points of branches whose stability was confirmed or contradicted, and those that integration could not judge. */
  checked: number;
  undecided: number;
  /** Scattered states that were followed to their attractors. */
  starts: number;
  disagreements: Disagreement<V, P>[];
}

/** B is what its branches are. Another class of problem gives another B, and leaves the default as it is. */
export interface Diagram<V extends string = string, P extends string = string, B = Branch<V, P>> extends Provenance {
  kind: 'diagram';
  /** The model, with the values of `set` and `init` in place. */
  model: SavedModel;
  /** The continued parameter and its range. */
  param: Record<P, Range>;
  variables: V[];
  branches: B[];
  special: SpecialPoint<V, P>[];
  /** What the model does where no branch shows it, by rising parameter. Absent if integration was not used. */
  attractors?: Attractor<V, P>[];
  /** Given if it was used, which `diagram` does. */
  symmetry?: ModelSymmetry;
  search?: Search<V>;
  verification?: Verification<V, P>;
  /** What is missing or uncertain, a sentence each. */
  warnings: string[];
  /** Given if Ctrl-C, the limit on time or the progress callback stopped the run. */
  stopped?: true;
  statistics: Statistics;
}

export type CurveKind = Exclude<KindWith<{ within: 'curves'; shape: 'state' }>, 'BP'>;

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

export type CycleCurveKind = Exclude<KindWith<{ within: 'curves'; shape: 'orbit' }>, IsoPeriodKind | 'SNIC' | 'BPC'>;

type IsoPeriodKind = KindWith<{ fixedPeriod: true }>;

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

export type CurveBranch<V extends string = string, P extends string = string> =
  BranchOf<CurveKind, CurvePoint<V, P>> | BranchOf<CycleCurveKind, CycleCurvePoint<V, P>>;

/** With the kinds that came later. `CurveBranch` never gains one, since programs switch over its kinds. */
export type AnyCurveBranch<V extends string = string, P extends string = string> =
  | CurveBranch<V, P>
  | BranchOf<'BP', CurvePoint<V, P>>
  | BranchOf<'SNIC' | 'BPC', CycleCurvePoint<V, P>>
  | BranchOf<IsoPeriodKind, CycleCurvePoint<V, P> & CyclePoint<V, P>>;

/** A curve of bifurcations of a map. The default kinds never gain one, since programs switch over them. */
export type MapCurveBranch<
  V extends string = string,
  P extends string = string,
  K extends AnyMapCurveKind = 'LP' | 'PD' | 'NS',
> = BranchOf<K, Omit<FixedPoint<V, P>, 'stable'> & { criticality?: Criticality }>;

export type AnyMapCurveKind = 'LP' | 'PD' | 'NS' | 'BP';

/** A two-parameter diagram. `param` has the first parameter first. */
export interface Curves<V extends string = string, P extends string = string, B = CurveBranch<V, P>>
  extends Omit<Diagram<V, P>, 'kind' | 'branches'> {
  kind: 'curves';
  branches: B[];
  /** Given with the option `regions`, by falling area. */
  regions?: Region[];
  /** The parts of the box that are too thin for their stable states to be counted. */
  slivers?: Patch[];
}

/** What `connect` gives. `param` has first the free parameter, with the values that it spans, and then the varied one. */
export type Connection<V extends string = string, P extends string = string> = Curves<
  V,
  P,
  HeteroclinicBranch<V, P> | BranchOf<'HOM', CycleCurvePoint<V, P>>
>;

export type AnyCurves<V extends string = string, P extends string = string> = Curves<V, P, AnyCurveBranch<V, P>>;

export type Result<V extends string = string, P extends string = string> =
  | Diagram<V, P, DiagramBranch<V, P>>
  | Curves<
      V,
      P,
      | AnyCurveBranch<V, P>
      | MapCurveBranch<V, P, AnyMapCurveKind>
      | BoundaryCurveBranch<V, P>
      | HeteroclinicBranch<V, P>
    >;

/** A branch of a diagram, or a curve in two parameters. */
export type AnyBranch = Result['branches'][number];
