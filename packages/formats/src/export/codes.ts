// How XPPAUT and AUTO number what a result holds.
import {
  type AnyBranch,
  hasStability,
  KINDS,
  type Result,
  type ShapedPoint,
  shapedPoints,
  stepStability,
} from '@bautin/results';

export interface CodedBranch {
  readonly branch: AnyBranch;
  readonly points: readonly ShapedPoint[];
  readonly ofCycles: boolean;
  /** XPPAUT's column `curve`. */
  readonly curve: number;
  /** The tens digit of AUTO's types of point. */
  readonly tens: number;
  /** For each point. Neither program has a code for unknown stability, which counts as not stable. */
  readonly stable: readonly boolean[];
}

/** A bifurcation has the stability of the step that leads to it. */
function stabilities(branch: AnyBranch, { special }: Result): (boolean | null)[] {
  if (!hasStability(branch)) return branch.points.map(() => false);
  const steps = stepStability(branch, special);
  return branch.points.map(({ stable }, index) => stable ?? steps[Math.max(0, index - 1)] ?? null);
}

/** AUTO gives the branch points and folds of a boundary-value problem the types that they have on cycles. */
export function typeOn(point: ShapedPoint | undefined, type: number): number {
  return (point?.shape === 'profile' && ({ 1: 6, 2: 5 } as Record<number, number>)[type]) || type;
}

export function codedBranches(result: Result): CodedBranch[] {
  return result.branches.flatMap((branch) => {
    const { codes } = KINDS[branch.kind];
    if (!codes) return [];
    const stable = stabilities(branch, result).map(Boolean);
    const points = shapedPoints(branch);
    // Both programs count the fixed points of a map as steady states.
    const ofCycles = points.some((point) => point.shape === 'orbit' && !(result.model.discrete && point.period === 1));
    return { ...codes, tens: typeOn(points[0], codes.tens), branch, points, ofCycles, stable };
  });
}

/** What the files of XPPAUT and AUTO cannot say of a result, a sentence each. */
export function lostInCodes(result: Result): string[] {
  return result.branches.flatMap((branch) => {
    const { id, kind } = branch;
    if (!KINDS[kind].codes) return `Branch ${id} is left out: there is no code for ${KINDS[kind].plural}.`;
    const unknown = stabilities(branch, result).filter((stable) => stable === null).length;
    return unknown ? `On branch ${id}, unknown stability is written as unstable (${unknown} of its points).` : [];
  });
}

/** 2π/ω on a Hopf curve, and 0 at any other equilibrium and for a profile. */
export function periodOf(point: ShapedPoint): number {
  if (point.shape === 'orbit') return point.period;
  return point.shape === 'state' && point.omega ? (2 * Math.PI) / point.omega : 0;
}
