// What a result says of a neutral family.
import { isStable, parameterScale, type Step } from '@bautin/continuation';
import { describeParameters } from '@bautin/results';
import type { Problem } from '../options/problem.ts';
import type { RecordedPoint } from './branch-kind.ts';

/** Beside a fold or a degenerate Hopf point a few points look neutral. A family is at least this long, in the curve's metric. */
const SHORTEST_FAMILY = 0.1;
/** Along a family the parameter keeps its value to this part of its scale, the error of a mesh included. */
const SAME_VALUE = 1e-8;
/** A parameter that has moved by this part of its scale has left the family's value, by more than any stated error. */
const OTHER_VALUE = 1e-6;

/** Is shown the steps of one branch. */
export class NeutralFamily {
  private readonly problem: Problem;
  /** The length over which the points have been neutral, if the last one was. */
  private length: number | undefined;
  /** The parameters along the family, once there is one. */
  private place: Record<string, number> | undefined;
  private hasLeft: boolean = false;

  constructor(problem: Problem) {
    this.problem = problem;
  }

  /**
   * Whether a point lies on a family. If so its record is marked, and the first such family gives a warning. Beside a
   * branch point or a saddle, errors are magnified until a point no longer looks neutral, and its parameter tells.
   */
  mark({ neutral, distance }: Step<unknown>, record: RecordedPoint): boolean {
    if (distance !== undefined) this.length = neutral && (this.length === undefined ? 0 : this.length + distance);
    const drift = this.driftOf(record);
    if (drift > OTHER_VALUE && !this.hasLeft) this.leave(record);
    if (!neutral && !(drift <= SAME_VALUE)) return false;
    record.neutral = true;
    if (record.stable !== undefined) record.stable = isStable(neutral) === false ? false : null;
    if (!this.place && (this.length ?? 0) >= SHORTEST_FAMILY) this.establish(record.parameters);
    return true;
  }

  /** How far the parameters are from those of the family, in parts of their scales; NaN if there is none. */
  private driftOf({ parameters }: RecordedPoint): number {
    const { place, problem } = this;
    if (!place) return Number.NaN;
    return Math.max(
      ...problem.names.map(
        (name, k) => Math.abs(parameters[name] - place[name]) / parameterScale(problem.ranges[k], place[name]),
      ),
    );
  }

  private establish(place: Record<string, number>): void {
    const { names, ranges, warnings } = this.problem;
    this.place = place;
    const rounded = names.map((name, k) => [
      name,
      Math.abs(place[name]) > SAME_VALUE * parameterScale(ranges[k], 0) ? place[name] : 0,
    ]);
    warnings.add(
      `At ${describeParameters(Object.fromEntries(rounded))} the solutions form a neutral family: the parameter is constant along it, as a conserved quantity or a symmetry makes it. It has no folds, and none of it attracts.`,
    );
  }

  /** In an analytic model, a parameter that is constant along a part of a branch is so along all of it. */
  private leave({ parameters }: RecordedPoint): void {
    this.hasLeft = true;
    this.problem.warnings.add(
      `Near ${describeParameters(parameters)} a branch leaves the value at which it was neutral. Unless the model has a corner there, that is an error of the computation, and the rest of the branch is false.`,
    );
  }
}
