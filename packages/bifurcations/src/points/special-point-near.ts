import {
  correct,
  type Equilibrium,
  EquilibriumCurve,
  normalTo,
  type Point,
  type Range,
  Scales,
  tangentAt,
  unlessFailed,
  type Work,
  zeroNear,
} from '@bautin/continuation';
import type { System } from '@bautin/equations';
import { genericVector } from '@bautin/linalg';
import { DERIVATIVE_SAFETY } from '../expansion.ts';

/** A branch that is further away than its largest step does not count as near. */
const REACH = 0.1;
/** The length to which the zero is located: a hundred times the resolution of a branch, which rounding allows. */
const TOLERANCE = 1e-11;

/** The zero of `test` on the branch of equilibria that passes near `z`. */
export function specialPointNear(
  system: System,
  z: Float64Array,
  sizes: Float64Array,
  range: Range,
  work: Work,
  test: (point: Point<Equilibrium>) => number,
): { point: Point<Equilibrium>; uncertainty: number } | undefined {
  const curve = new EquilibriumCurve(system, new Scales(sizes, [range], z, system.angles), work);
  // Any border that is not at right angles to the branch gives its direction.
  const border = genericVector(z.length).map((entry, i) => entry / curve.scales.values[i]);
  const direction = tangentAt(curve, z, border);
  const first = direction && unlessFailed(correct(curve, z.slice(), normalTo(curve, direction), REACH));
  return first && zeroNear(curve, first, test, TOLERANCE + DERIVATIVE_SAFETY * system.derivativeError[0]);
}
