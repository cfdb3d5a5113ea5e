// What the curves of branch points have in common: they exist only as far as the branch point persists.
import { APART } from '@bautin/bifurcations';
import { type Curve, Failure, type Point } from '@bautin/continuation';
import { describeParameters } from '@bautin/results';
import type { Problem } from '../options/problem.ts';
import { type Monitor, type Opening, type Refusal, refusal } from '../planner/branch-kind.ts';
import { notStarted, openCurve, trialsNear } from './two-parameters.ts';

/** How far along the curve persistence is tried. At the first, a parting of high order in the parameter still shows. The others serve where that is too wide to solve for. */
const TRIALS = [0.05, 0.01, 2e-3, 4e-4];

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
  const meetsToward = (sign: number): boolean | undefined => {
    for (const trial of trialsNear(
      curve,
      u,
      TRIALS.map((offset) => sign * offset),
    )) {
      if (trial === APART) return false;
      if (!(trial instanceof Failure)) return meet(trial);
    }
    return undefined;
  };
  const isLost = (): boolean => {
    const verdicts = [1, -1].map(meetsToward);
    return verdicts.includes(false) && !verdicts.includes(true);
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
    see: ({ point }) => (meet(point) ? undefined : { reason: 'unresolved', cause: APART.cause, before: true }),
  };
}
