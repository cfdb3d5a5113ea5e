// How XPPAUT and AUTO number what a result holds.
import type { CycleCurvePoint, CyclePoint, Result, SpecialType } from '@bautin/results';
import { type AnyBranch, BRANCH_NAMES } from '../names.ts';
import { stepStability } from '../stability.ts';

export interface BranchCodes {
  readonly ofCycles: boolean;
  /** XPPAUT's column `curve`. */
  readonly curve: number;
  /** The tens digit of AUTO's types of point. */
  readonly tens: number;
}

/** Kinds that are absent, such as node-focus curves, are unknown to both programs. */
const BRANCH_CODES: Readonly<Partial<Record<AnyBranch['kind'], BranchCodes>>> = {
  equilibrium: { ofCycles: false, curve: 0, tens: 0 },
  cycle: { ofCycles: true, curve: 0, tens: 0 },
  LP: { ofCycles: false, curve: 1, tens: 2 },
  HB: { ofCycles: false, curve: 3, tens: 3 },
  LPC: { ofCycles: true, curve: 2, tens: 5 },
  PD: { ofCycles: true, curve: 6, tens: 7 },
  NS: { ofCycles: true, curve: 4, tens: 8 },
  // Both programs follow a homoclinic loop as a cycle of long, fixed period.
  HOM: { ofCycles: true, curve: 7, tens: 0 },
};

/** The sign and units digit of AUTO's type. A point that is absent is regular output. */
export const AUTO_TYPES: Readonly<Partial<Record<SpecialType, number>>> = {
  BP: 1,
  LP: 2,
  TP: 2,
  HB: 3,
  UZ: -4,
  LPC: 5,
  BPC: 6,
  PD: 7,
  NS: 8,
  HOM: 9,
  SNIC: 9,
  BT: -1,
  CP: -2,
  GH: -2,
  ZH: -3,
  CPC: -2,
  R1: -5,
  R2: -6,
  R3: -7,
  R4: -8,
};

export type AnyPoint = AnyBranch['points'][number];

export interface CodedBranch extends BranchCodes {
  readonly branch: AnyBranch;
  /** For each point. Neither program has a code for unknown stability, which counts as not stable. */
  readonly stable: readonly boolean[];
}

/** A bifurcation has the stability of the step that leads to it. */
function stabilities(branch: AnyBranch, { special }: Result): (boolean | null)[] {
  if (branch.kind !== 'equilibrium' && branch.kind !== 'cycle') return branch.points.map(() => false);
  const steps = stepStability(branch, special);
  return branch.points.map(({ stable }, index) => stable ?? steps[Math.max(0, index - 1)] ?? null);
}

export function codedBranches(result: Result): CodedBranch[] {
  return result.branches.flatMap((branch) => {
    const codes = BRANCH_CODES[branch.kind];
    return codes ? { ...codes, branch, stable: stabilities(branch, result).map(Boolean) } : [];
  });
}

/** What the files of XPPAUT and AUTO cannot say of a result, a sentence each. */
export function lostInCodes(result: Result): string[] {
  return result.branches.flatMap((branch) => {
    const { id, kind } = branch;
    if (!BRANCH_CODES[kind]) return `Branch ${id} is left out: there is no code for ${BRANCH_NAMES[kind]}.`;
    const unknown = stabilities(branch, result).filter((stable) => stable === null).length;
    return unknown ? `On branch ${id}, unknown stability is written as unstable (${unknown} of its points).` : [];
  });
}

export function isCycle(point: AnyPoint): point is CyclePoint | CycleCurvePoint {
  return 'orbit' in point;
}

export function extremaOf(point: AnyPoint): Pick<CyclePoint, 'max' | 'min'> {
  return isCycle(point) ? point : { max: point.state, min: point.state };
}

/** 2π/ω on a Hopf curve, and 0 at any other equilibrium. */
export function periodOf(point: AnyPoint): number {
  if (isCycle(point)) return point.period;
  return 'omega' in point && point.omega ? (2 * Math.PI) / point.omega : 0;
}
