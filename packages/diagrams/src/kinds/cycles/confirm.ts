// Holding a special point of cycles to its definition.
import type { Detection, Point } from '@bautin/continuation';
import { type Cycle, hasCriticalMultiplier, parameterSlopes } from '@bautin/orbits';

/** At a fold |dp/ds| is below this part of the parameter's scale. It is off 0 by the error of the multiplier. */
const TURNS = 1e-2;

function turnsAt(point: Point<Cycle>): boolean {
  const { scales, mesh } = point.solution.curve;
  return Math.abs(parameterSlopes(point)[0]) < TURNS * scales[mesh.n];
}

/** A bifurcation is found on two meshes, and has its critical multiplier on the finer one. */
export function confirmCycle(point: Point<Cycle>, { type, level, unrefined }: Detection<Cycle>): boolean | 'doubtful' {
  // A value asked for at the Hopf point itself is listed on the equilibria.
  if (point.solution.atRest) return false;
  if (level) return true;
  return (!unrefined && hasCriticalMultiplier(type, point) && (type !== 'LPC' || turnsAt(point))) || 'doubtful';
}
