// How the numbers of stable states change across each step of a curve.
import {
  type AnyBranch,
  KINDS,
  type Kind,
  type Multiplier,
  type ShapedPoint,
  SPECIAL_TYPES,
  type SpecialPoint,
  shapedPoints,
} from '@bautin/results';

export interface Counts {
  readonly equilibria: number;
  readonly cycles: number;
}

/** Whether a difference between the two sides is possible. Mirror images bifurcate together, so only its signs are judged. */
export type Rule = (difference: Counts) => boolean;

/** Whether a solution counts among the equilibria. */
export type IsRest = (solution: { parameters: Record<string, number>; period?: number }) => boolean;

export const ANY_CHANGE: Rule = () => true;

/** A growth rate below this part of the fastest, or a logarithm of a multiplier below it, has no sure sign. */
const MARGINAL = 1e-6;

/** The eigenvalues or multipliers that are critical all along a curve: how many, and the angle of a real multiplier. */
const CRITICAL: Readonly<Record<string, { count: number; angle?: number }>> = {
  LP: { count: 1, angle: 0 },
  BP: { count: 1, angle: 0 },
  HB: { count: 2 },
  LPC: { count: 1, angle: 0 },
  BPC: { count: 1, angle: 0 },
  PD: { count: 1, angle: Math.PI },
  NS: { count: 2 },
};

/** -1 if the solution attracts in all but its critical directions, 1 if it does not, and 0 if that is not known. */
function signOf(kind: Kind, point: ShapedPoint): number {
  const { count, angle } = CRITICAL[kind];
  const signAfter = (rates: readonly number[], scale: number): number => {
    const leading = Math.max(...rates.slice(count));
    return rates.length >= count && Math.abs(leading) > MARGINAL * scale ? Math.sign(leading) : 0;
  };
  if (point.shape === 'profile') return 0;
  if (point.shape === 'state') {
    const rates = point.eigenvalues.map(({ re }) => re).sort((a, b) => Math.abs(a) - Math.abs(b));
    return signAfter(rates, Math.max(...point.eigenvalues.map(({ re, im }) => Math.hypot(re, im))));
  }
  const miss = (each: Multiplier): number => Math.hypot(each.logModulus, angle === undefined ? 0 : each.angle - angle);
  const rates = point.multipliers.toSorted((a, b) => miss(a) - miss(b)).map(({ logModulus }) => logModulus);
  return signAfter(rates, 1);
}

/** Beside a loop the saddle and the long cycle can disagree on stability, so both must deny it. */
function isRepellingLoop(point: ShapedPoint): boolean {
  return point.shape === 'orbit' && (point.saddle?.quantity ?? 0) > 0 && point.multipliers[0]?.logModulus > 0;
}

/** For a curve of solutions that attract in all other directions. */
function ruleFor(kind: string, isRest: boolean, criticality: string | undefined): Rule {
  if (kind === 'BP' || kind === 'BPC') return ({ equilibria, cycles }) => (isRest ? cycles : equilibria) === 0;
  if (!isRest) {
    const mayStay = kind === 'PD' && criticality !== 'subcritical';
    const mayChange = kind !== 'PD' || criticality !== 'supercritical';
    return ({ equilibria, cycles }) => equilibria === 0 && (cycles === 0 ? mayStay : mayChange);
  }
  // A fold can leave a cycle behind, and a torus point of a map leaves none.
  const mayGiveCycle = kind !== 'NS' && criticality !== 'subcritical';
  const mayGiveNone = kind === 'NS' || kind === 'LP' || criticality !== 'supercritical';
  return ({ equilibria, cycles }) =>
    equilibria !== 0 && (cycles === 0 ? mayGiveNone : mayGiveCycle && cycles * equilibria < 0);
}

/** For each step of a curve, the rule across it; nothing where no stable state takes part. */
export function rulesAlong(branch: AnyBranch, special: readonly SpecialPoint[], isRest: IsRest): (Rule | undefined)[] {
  const points = shapedPoints(branch);
  const { kind } = branch;
  // A `SNIC` lies on a fold, which cuts for it.
  if (kind === 'HOM')
    return points.slice(1).map((point, k) => ([points[k], point].every(isRepellingLoop) ? undefined : ANY_CHANGE));
  if (!(kind in CRITICAL) || KINDS[kind].within !== 'curves') return [];
  const located = new Set(
    special.flatMap((point) => (point.branch === branch.id && !SPECIAL_TYPES[point.type].regular ? point.index : [])),
  );
  const signs = points.map((point, k) => (located.has(k) ? 0 : signOf(kind, point)));
  const criticalities = points.map((point, k) =>
    !located.has(k) && 'criticality' in point ? point.criticality : undefined,
  );
  return points.slice(1).map((point, k) => {
    const sum = signs[k] + signs[k + 1];
    if (sum >= 0) return sum === 0 ? ANY_CHANGE : undefined;
    return ruleFor(kind, isRest(point), criticalities[k] === criticalities[k + 1] ? criticalities[k] : undefined);
  });
}
