// How much work the curves of a plane and its further slices get, and who gets it first.
import { KINDS, type Kind } from '@bautin/results';
import { allowanceOf } from '../behaviour/allowance.ts';
import type { Problem } from '../options/problem.ts';
import type { Standing } from '../planner/agenda.ts';
import type { Plan } from '../planner/plan.ts';

/** Beyond the first slice, a plane gets the work of this many diagrams. */
const DIAGRAMS = 2;
/** A turn is this part of that. Most curves of cycles end within a few. */
const TURN = 1 / 64;
/** One step beside a loop of a stiff model can take more than all the rest. It may have this part. */
const MOST_FOR_STEP = 0.15;
/** The new curves of one slice get this part at once. */
export const FOR_NEW_CURVES: number = 1 / 4;
/** A further slice gets this part of the work of a diagram. Its use is its special points, and the first of them come early. */
export const SLICE_EFFORT: number = 1 / 10;

export function curvesAllowanceOf(problem: Problem): number {
  return DIAGRAMS * allowanceOf(problem);
}

/** The tiers of curves of equilibria, and those down to the curves of cycles that bound a stable state. */
export const EQUILIBRIUM_CURVES: number = 1;
export const BOUNDING_CURVES: number = 2;

/**
 * 0: curves of equilibria, or of a map's orbits, that bound a stable one. 1: other curves of equilibria. 2: curves of cycles that bound a
 * stable one, or that leave a point of codimension two. 3: the rest, and what is too narrow to see.
 */
function tierOf({ start: { kind, via }, nearStable, isNarrow }: Standing, isMap: boolean): number {
  if (KINDS[kind as Kind].shape !== 'orbit' || isMap) return nearStable ? 0 : EQUILIBRIUM_CURVES;
  return (nearStable || via !== undefined) && !isNarrow ? BOUNDING_CURVES : 3;
}

/** For a plane of more than one slice: curves take turns, and a start is recognised anywhere on a known curve. */
export function sharingOf(problem: Problem): Pick<Plan, 'tier' | 'turn' | 'mostForStep' | 'tracks'> {
  const allowance = curvesAllowanceOf(problem);
  return {
    tier: (standing) => tierOf(standing, Boolean(problem.system.discrete)),
    turn: TURN * allowance,
    mostForStep: MOST_FOR_STEP * allowance,
    tracks: true,
  };
}
