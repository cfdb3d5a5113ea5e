import type { Angle } from '@bautin/equations';
import type { Complex } from '@bautin/linalg';
import type { Failure } from './failure.ts';

/** A point of a curve. S is what the curve has to say of it: eigenvalues, an orbit, a normal form. */
export interface Point<S> {
  readonly u: Float64Array;
  /** Of length 1, in the direction of travel. */
  readonly tangent: Float64Array;
  readonly solution: S;
  /** The length of Newton's last correction, which bounds the distance from the curve. */
  readonly correction: number;
}

/** A kind of special point, marked by a change of sign. */
export interface Event<S> {
  readonly type: string;
  /** NaN where it is not known. */
  test(point: Point<S>): number;
  /** The size below which the test's sign means nothing. */
  noise?(point: Point<S>): number;
  /** Whether a zero, which lies between two other points, is what it seems to be. One that is not is passed over. */
  confirm?(point: Point<S>, before: Point<S>, after: Point<S>): boolean;
  /** For a test so steep that the curve's resolution may not suffice: whether a point is near enough to its zero. */
  isMet?(point: Point<S>): boolean;
  /** Shorten the step as the test nears zero. Not needed for a test that the spectrum already gives warning of. */
  readonly watch?: boolean;
  /** A real mode crosses the axis here. */
  readonly crossing?: boolean;
  /** The branch folds here. Where a real mode is within its noise, as along a neutral family, the test has no sign. */
  readonly fold?: boolean;
  /** The name of the parameter that turns here, if that is what the test is of. */
  readonly turning?: string;
  /** The curve ends here. */
  readonly ending?: string;
  /** Another curve crosses here, so the corrector is singular. No other event is reported at the same place. */
  readonly singular?: boolean;
  /** For a singular event: another that can lie too near to it for the corrector, and is interpolated as it is. */
  readonly beside?: Event<S>;
  /**
   * For a singular event: the point again, from equations that are regular there; 'apart' if the two curves only
   * pass close to each other; nothing if that cannot be told.
   */
  sharpen?(point: Point<S>): { u: Float64Array; correction: number } | 'apart' | undefined;
}

/** The rates at which perturbations grow: eigenvalues, or the logarithms of multipliers. */
export interface Spectrum {
  /** By falling real part. */
  readonly modes: readonly Complex[];
  /** For each mode, the size below which the sign of its real part means nothing. */
  readonly noise: readonly number[];
  /** Given if `modes` are only the rightmost: a negative real part that stands for the rest, or infinity if some may grow. */
  readonly rest?: number;
}

/** How to read the stability of a curve's points. Every change in it must then be explained by a special point. */
export interface StabilityRule<S> {
  spectrum(solution: S): Spectrum | undefined;
  /** The type of point at which this mode crosses together with another: its conjugate, or its twin by symmetry. */
  crossing(mode: Complex): string;
  isPair(mode: Complex): boolean;
}

/** A point lies on a neutral family if it is within both of these. */
export interface Neutrality {
  /** For each parameter's part of the unit tangent. */
  readonly slope: number;
  /** For the mode nearest to 0, besides its noise. */
  readonly rate: number;
}

/** Lengths along a curve, in its own metric, in which the features of the curve are of size 1. */
export interface Lengths {
  readonly firstStep: number;
  readonly largestStep: number;
  /** An approaching special point does not shorten the step below this. */
  readonly cautiousStep: number;
  /** A step is shortened if a watched test falls below this part of itself without passing 0. At 0, such tests are followed less closely. */
  readonly deepestFall: number;
  /** How close to a singular point the corrector is still reliable. */
  readonly singularGap: number;
  /** Special points are located to this. */
  readonly resolution: number;
}

/** The same curve in other coordinates, and the way there. */
export interface Adaptation<S> {
  readonly curve: Curve<S>;
  /** The point at which it was adapted. */
  readonly u: Float64Array;
  direction(v: Float64Array): Float64Array;
  /** The equations have changed, so the point and its tangent must be solved for again. */
  readonly redefined: boolean;
  /** If the point solves the new equations as it is: a cheaper `linearise` there, to be called before any other. */
  refactor?(border: Float64Array): boolean;
}

export interface Ending<S> {
  readonly reason: string;
  /** For the reasons `failed` and `unresolved`: what went wrong. */
  readonly failure?: Failure;
  /** A last point that the curve itself knows and that no step could reach, as where cycles shrink to nothing. */
  readonly point?: Point<S>;
}

/** Counts of the work done, shared by all curves of one computation. */
export interface Work {
  steps: number;
  rejectedSteps: number;
  factorisations: number;
  /** An estimate from the sizes of the matrices, in units that take about a nanosecond each. */
  arithmetic: number;
  /** With the arithmetic past this, the corrector throws `OutOfWork`. */
  ceiling?: number | undefined;
}

/** A solution as other unknowns give it, with the direction of travel there. */
export type Twin = Pick<Point<unknown>, 'u' | 'tangent'>;

/** An unknown that has a name. */
export interface Coordinate {
  readonly name: string;
  /** As for `Array.at`. One that is counted from the end keeps its place when the length of u changes. */
  readonly index: number;
}

/** The coordinates of names that are the last entries of u. */
export function trailingCoordinates(names: readonly string[]): Coordinate[] {
  return names.map((name, k) => ({ name, index: k - names.length }));
}

/** N − 1 equations F(u) = 0 in N unknowns: all that the follower knows of what it follows. */
export interface Curve<S> {
  /** The metric: |v|² = Σ weights[i] · v[i]². */
  readonly weights: Float64Array;
  readonly lengths: Lengths;
  readonly events: readonly Event<S>[];
  readonly stability?: StabilityRule<S>;
  /** For a curve with a rule of stability that may be a neutral family. */
  readonly neutrality?: Neutrality;
  readonly work: Work;
  /** The free parameters, in the order of their ranges. */
  readonly parameters: readonly Coordinate[];
  /** The place in u of the logarithm of the period, if that is an unknown. */
  readonly logPeriod?: number;
  /** The places in u that keep their meaning as the curve adapts, and so can tell a return to the start. Default: all. */
  readonly comparable?: readonly number[];
  /** The places in u that count only up to whole turns, so that a curve can close a turn on. */
  readonly angles?: readonly Angle[];

  /** Writes F(u) to all but the last entry of `out`. */
  residual(u: Float64Array, out: Float64Array): void;
  /** As `residual`, and factors dF/du with `border` as its last row. False if that is singular or not finite. */
  linearise(u: Float64Array, border: Float64Array, out: Float64Array): boolean;
  /** Solves with the last factorisation, in place. */
  solve(x: Float64Array): void;
  /** Called straight after `linearise` at the same point. If the point cannot be used, why not, or nothing. */
  describe(u: Float64Array, tangent: Float64Array): S | Failure | undefined;

  /** Further smooth quantities whose zeros the steps must not jump in pairs; NaN where they are not known. */
  margins?(point: Point<S>): number[];
  /** A reason of the curve's own to keep the next step short. */
  stepLimit?(point: Point<S>): number;
  /** After a step: new scales, borders or mesh. */
  adapt?(point: Point<S>): Adaptation<S> | undefined;
  /**
   * For a curve whose scales can be far larger than its unknowns, so that the inside of each step must be looked at.
   * The curve at `point` with these sizes for its scales, where that makes them smaller. A size of NaN changes nothing.
   */
  narrow?(point: Point<S>, sizes: Float64Array): Adaptation<S> | undefined;
  /** A finer discretisation, against which the error of a special point is measured. */
  refine?(point: Point<S>): Adaptation<S>;
  /** After a step: whether the curve ends here. */
  end?(point: Point<S>, previous: Point<S>): Ending<S> | undefined;
  /** Where else the solution at `point` lies, as an orbit of a map does at each of its points. The curve closes there too. */
  twins?(point: Point<S>): Twin[];
  /** Whether two points with one coordinate in common are the same, for curves whose other coordinates can drift. */
  coincide?(a: Point<S>, b: Point<S>): boolean;
}

/** A value of one coordinate. */
export interface Level {
  /** As for `Array.at`: parameters are counted from the end, since the length of u can change. */
  readonly index: number;
  readonly value: number;
  /** A point this near to the value counts as on it. */
  readonly slack: number;
  /** A crossing is not refined, and is passed over if it cannot be located. */
  readonly rough?: boolean;
}

/** A level at which the curve ends. */
export interface Bound extends Level {
  /** The sign of (coordinate − value) outside. */
  readonly outside: 1 | -1;
  readonly reason: string;
}

/** What makes a point special. */
export interface Detection<S> {
  readonly type: string;
  /** An estimate of the error in each entry of u, for the discretisation at hand. */
  readonly error: Float64Array;
  readonly multiplicity?: number;
  /** The length of the step in which it was found. */
  readonly step?: number;
  /** As for its event. */
  readonly fold?: boolean;
  /** For `TP`: the name of the parameter that turns. */
  readonly turning?: string;
  /** For `UZ`: which level was crossed. */
  readonly level?: Level;
  /** The curve has a finer discretisation, and the point was not found on it. */
  readonly unrefined?: boolean;
  /** The same point on the coarser discretisation, if the curve has refined it. */
  readonly coarse?: Point<S>;
}

export interface Step<S> {
  readonly point: Point<S>;
  readonly detections: readonly Detection<S>[];
  /** The last parameter changes so fast here that it can be held. Given at the ends of steps. */
  readonly steep?: boolean;
  /** How far along the curve it is from the last point that was no level. */
  readonly distance?: number;
  /** Given on a neutral family: the spectrum, in which the mode along the family has no sign. */
  readonly neutral?: Spectrum;
  /** Stability changed on the way to this point, and no special point was found that explains it. */
  readonly unexplained?: boolean;
  /** For such a step: why none was found. */
  readonly failure?: Failure;
}

export function noWork(): Work {
  return { steps: 0, rejectedSteps: 0, factorisations: 0, arithmetic: 0 };
}

/** The position in u of a level's coordinate. */
export function coordinateOf(level: Pick<Level, 'index'>, u: Float64Array): number {
  return level.index < 0 ? u.length + level.index : level.index;
}
