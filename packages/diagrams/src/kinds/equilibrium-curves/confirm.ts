// Whether a point that a test function shows on a curve of equilibria meets its definition.
import { type Critical, isUnfolded, relativeDefect } from '@bautin/bifurcations';
import type { Point } from '@bautin/continuation';

/** Relative defects: a point is a zero below the first, and a jump or a pole above the second. */
const ZERO = 0.1;
const NO_ZERO = 0.5;

export function confirmCritical(type: string, point: Point<Critical>): boolean | 'doubtful' {
  const defect = relativeDefect(type, point);
  return defect > NO_ZERO ? false : defect < ZERO || 'doubtful';
}

function hasDoubleZero(point: Point<Critical>): boolean {
  return confirmCritical('BT', point) === true;
}

/** A fold touches a curve of branch points where its quadratic coefficient is 0, and also at some double eigenvalues 0. */
export function confirmOnFolds(type: string, point: Point<Critical>): boolean | 'doubtful' {
  if (type !== 'DBP') return confirmCritical(type, point);
  return !hasDoubleZero(point) && confirmCritical('CP', point);
}

/**
 * A Hopf curve ends at a Bogdanov-Takens point, so it does not turn there, whatever its tangent. It passes a pitchfork
 * into its own mirror image, where both parameters turn, and that is no turning point either.
 */
export function confirmOnHopfCurves(type: string, point: Point<Critical>): boolean | 'doubtful' {
  if (type !== 'TP') return confirmCritical(type, point);
  return !hasDoubleZero(point) && (isUnfolded(point.solution.expansion) || confirmCritical('ZH', point) !== true);
}
