// All that the planner knows of branches. S is the solution of a kind's curve, and P a point of a result.
import type { Curve, Detection, Ending, Point, Step } from '@bautin/continuation';
import type { EndReason, FoundPoint, Stability } from '@bautin/results';
import type { Problem } from '../options/problem.ts';
import type { Fingerprint } from './fingerprint.ts';

/** What the points of every kind have. */
export interface RecordedPoint {
  parameters: Record<string, number>;
  stable?: Stability;
  neutral?: true;
}

/** A solution that several branches may reach. `label` is the type of a special point, or else the name of a kind. */
export interface Place {
  readonly label: string;
  readonly fingerprint: Fingerprint;
}

/** A branch that may be followed. */
export interface Start<Origin = unknown> {
  /** The name of its kind. */
  readonly kind: string;
  /** What that kind needs to open it. */
  readonly origin: Origin;
  /** A place on it. The start is dropped if a branch of its kind is found there first. */
  readonly through?: Place;
  /** Where several of its kind pass through that place: whether a branch with this point there is this one. */
  readonly isAt?: (record: RecordedPoint) => boolean;
  /** The type of the special point that gave rise to it. */
  readonly via?: string;
}

export interface Departure<S> {
  readonly curve: Curve<S>;
  readonly point: Point<S>;
}

export interface Opening<S> extends Departure<S> {
  /** The point is a bifurcation at which the curve's equations are singular, so nothing is solved for there. */
  readonly singular?: boolean;
  /** For a branch that has only the direction 1: why there is nothing behind its first point. */
  readonly behind?: EndReason;
  /** The kind that is to follow it, if that is another of the same name. */
  readonly kind?: BranchKind;
  /** Called at most once for each direction, in either order. */
  toward(direction: 1 | -1): Departure<S>;
}

/** There is no branch to open. The user is warned if one may be missing for that. */
export interface Refusal {
  readonly refused: true;
  readonly warning?: string;
}

/** A special point as it was computed. */
export interface Site<S = unknown> {
  readonly special: FoundPoint;
  readonly point: Point<S>;
  /** Absent for a point that stands for an end. */
  readonly detection?: Detection<S>;
  /** Absent if no other branch can find the point. */
  readonly fingerprint?: Fingerprint;
  /** It could not be held to its definition. It is not listed, and no branch begins there. */
  readonly doubtful?: boolean;
}

export interface End {
  readonly reason: EndReason;
  /** More for the end's message. */
  readonly detail?: string;
  /** Of a failure: what was seen. */
  readonly cause?: string;
  /** A special point that stands for the end itself. */
  readonly site?: Site;
  /** The special point of another branch at which this one ends, and that branch, should it not be known. */
  readonly arrival?: { readonly place: Place; readonly start?: Start };
  /** A branch that the end lies on. It is dropped if it turns out to be known. */
  readonly onward?: Start | undefined;
  /** What was detected at the last point is this end, and is not listed. */
  readonly absorbs?: boolean;
  /** From a monitor: the branch ends before the step that it was shown, which is dropped. */
  readonly before?: boolean;
}

export interface Monitor<S> {
  /** Is shown each step in one direction, with its special points. Gives a reason to go no further. */
  see(step: Step<S>, sites: readonly Site<S>[]): End | undefined;
}

export interface BranchKind<Origin = unknown, S = unknown, P extends RecordedPoint = RecordedPoint> {
  /** As in the table of kinds in `results`. */
  readonly name: string;
  /**
   * The types of special point at which branches meet, and how many of this kind can pass through one.
   * Such a point is listed once, and one branch more than that is a branch already known.
   */
  readonly junctions?: Readonly<Record<string, number>>;
  open(origin: Origin, problem: Problem): Opening<S> | Refusal;
  /** More may be kept of a point that `isSpecial`. */
  record(step: Step<S>, problem: Problem, isSpecial: boolean): P;
  /** Whether a detection is to be reported. Default: yes. One warning covers all that are `doubtful`. */
  confirm?(point: Point<S>, detection: Detection<S>, problem: Problem): boolean | 'doubtful';
  /** The planner adds what the detection itself tells: a value asked for, a multiplicity, the parameter that turns. */
  describe(point: Point<S>, detection: Detection<S>, problem: Problem, record: P): FoundPoint;
  identify(point: Point<S>, problem: Problem, detection?: Detection<S>): Fingerprint;
  /** The sizes against which the entries of x are compared with those of an image. */
  scales?(point: Point<S>): Float64Array;
  /** The least and greatest value of each variable, for the bounds on the state. */
  extent(point: Point<S>, problem: Problem): { min: Float64Array; max: Float64Array };
  /** The branches, of any kind, that begin at a special point. */
  offspring?(site: Site<S>): Pick<Start, 'kind' | 'origin' | 'isAt'>[];
  monitor?(problem: Problem): Monitor<S>;
  /** What the follower's ending means, given the last two points. Nothing if it means just what it says. */
  conclude?(ending: Ending<S>, last: Point<S>, previous: Point<S>, problem: Problem): End | undefined;
}

export function refusal(warning?: string): Refusal {
  return { refused: true, warning };
}

/** Whether a point is a bifurcation, and so neither stable nor unstable. */
export function isBifurcation<S>({ detections }: Step<S>): boolean {
  return detections.some(({ type }) => type !== 'UZ' && type !== 'NF');
}
