// The end of a branch of any kind where algebraic constraints turn singular.
import type { System } from '@bautin/equations';
import type { CyclePoint, EndReason, EquilibriumPoint } from '@bautin/results';
import type { RecordedPoint } from './branch-kind.ts';

/**
 * A branch that cannot go on has met the singular set if that is within this part of a size. The rates have a square root
 * there, so it is about the square of this, 1e-4, in the variables that the follower sees.
 */
const NEAR = 1e-2;

/** The ends that say only that the follower could not go on. */
export const UNEXPLAINED: readonly EndReason[] = ['failed', 'unresolved', 'jump', 'unbounded'];

/** For a failure elsewhere. The root is a function of the state, so it has a cut where a sheet lies over itself. */
export const OVERLAP: string =
  'The constraints may have several roots there, as beyond a cusp, and only that which is reached straight from the initial ' +
  'state is used. Start from a state and parameters near this place. If that fails too, check that the model is smooth there.';

/** Whether the constraints are nearly singular at a point, or anywhere along its orbit. */
export function touchesSingularSet({ names, isSingularNear }: System, record: RecordedPoint): boolean {
  const { parameters, state, orbit } = record as RecordedPoint & Partial<CyclePoint & EquilibriumPoint>;
  const isNearAt = (k: number): boolean => {
    const z = Float64Array.from(names, (name) => orbit?.values[name]?.[k] ?? state?.[name] ?? parameters[name]);
    return isSingularNear?.(z, NEAR) === true;
  };
  return (orbit?.t ?? [0]).some((_, k) => isNearAt(k));
}
