// What the curves of branch points have in common: they exist only as far as the branch point persists.
import type { Curve, Point } from '@bautin/continuation';
import { describeParameters } from '@bautin/results';
import type { Problem } from '../options/problem.ts';
import { type Monitor, type Opening, type Refusal, refusal } from '../planner/branch-kind.ts';
import { notStarted, openCurve, pointNear } from './two-parameters.ts';

/** How far along the curve persistence is tried. At the first, a parting of the sixth order in the parameter still shows. */
const TRIALS = [0.05, 0.01];

export interface Branching<S> {
  readonly kind: string;
  readonly parameters: Record<string, number>;
  /** As for `openCurve`. */
  make(): { curve: Curve<S> & { isUnfoldedAt?(u: Float64Array): boolean }; u: Float64Array } | undefined;
  /** Whether the branches meet at a point of the curve's equations. */
  meet(point: Point<S>): boolean;
}

export function openBranching<S>(
  problem: Problem,
  { kind, parameters, make, meet }: Branching<S>,
): Opening<S> | Refusal {
  const made = make();
  if (!made) return notStarted(kind, parameters);
  const { curve, u } = made;
  const isLost = (): boolean => {
    const sides = [TRIALS, TRIALS.map((offset) => -offset)];
    const beside = sides.flatMap((offsets) => pointNear(curve, u, offsets) ?? []);
    return beside.length > 0 && !beside.some(meet);
  };
  if (curve.isUnfoldedAt?.(u) || isLost())
    return refusal(
      `The ${kind} at ${describeParameters(parameters)} does not persist as the other parameter changes, so it has no curve.`,
    );
  return openCurve(problem, make, meet) ?? notStarted(kind, parameters);
}

/** Ends a curve before its first point at which the branches have come apart. */
export function whileMeeting<S>(meet: (point: Point<S>) => boolean): Monitor<S> {
  return {
    see: ({ point }) =>
      meet(point) ? undefined : { reason: 'unresolved', cause: 'the branches come apart', before: true },
  };
}
