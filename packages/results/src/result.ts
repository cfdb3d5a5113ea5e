import type { SavedModel } from '@bautin/equations';
import type { Attractor } from './attractor.ts';
import type {
  Criticality,
  CurvePoint,
  CycleCurvePoint,
  CyclePoint,
  EquilibriumPoint,
  FixedPoint,
  ProfilePoint,
  SpecialPoint,
} from './points.ts';
import type { Provenance } from './provenance.ts';
import type { Patch, Region } from './regions.ts';
import type { BranchSymmetry, ModelSymmetry } from './symmetry.ts';
import type { BranchEnd } from './tables/ends.ts';
import type { KindWith } from './tables/kinds.ts';

// Results are plain data: what `JSON.parse(JSON.stringify(result))` gives is the same result.
// V stands for the names of the variables, P for those of the continued parameters.

export type Range = readonly [low: number, high: number];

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

export type CycleCurveKind = Exclude<KindWith<{ within: 'curves'; shape: 'orbit' }>, IsoPeriodKind | 'SNIC' | 'BPC'>;

type IsoPeriodKind = KindWith<{ fixedPeriod: true }>;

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
