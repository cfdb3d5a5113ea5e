// Where the flow takes a state, as a solution from which a branch can start.

import { isStable, type Point, unlessFailed } from '@bautin/continuation';
import { type Cycle, cycleNear } from '@bautin/orbits';
import { settle } from '@bautin/simulation';
import { cycleSettings } from '../kinds/cycles/records.ts';
import { nearestReturn, responseByShooting, responseThrough, settleResponse } from '../kinds/responses/find.ts';
import type { Problem } from '../options/problem.ts';
import { closes } from './recognise.ts';

/** `other` is what cannot be followed: chaos, a torus, a long transient, or a solution that is not isolated. */
export type Attractor =
  | { kind: 'equilibrium'; z: Float64Array }
  | { kind: 'cycle'; point: Point<Cycle> }
  | { kind: 'unbounded' }
  | { kind: 'other'; z: Float64Array };

/** The work for each variable: some fifty thousand steps. */
const WORK = 3e7;

function responseFrom(problem: Problem, start: Float64Array, work: number): Attractor {
  const found = settleResponse(problem, start, work);
  if (found.kind === 'unbounded') return { kind: 'unbounded' };
  const z = Float64Array.of(...found.x, start[found.x.length]);
  let point = found.kind === 'periodic' ? responseThrough(problem, z, found.period) : undefined;
  // Light damping outlasts the work.
  if (found.kind === 'unsettled') point = responseByShooting(problem, z, nearestReturn(problem, found.points));
  return point && isStable(point.solution.spectrum) ? { kind: 'cycle', point } : { kind: 'other', z };
}

/** `share` is the part of the usual work that it may take. */
export function attractorFrom(problem: Problem, start: Float64Array, share: number = 1): Attractor {
  const { system, ranges } = problem;
  if (system.forcing) return responseFrom(problem, start, share * WORK * system.dimension);
  const found = settle(system, start, ranges, { maxWork: share * WORK * system.dimension });
  problem.work.integrated += found.work;
  const { z } = found;
  if (found.kind === 'unbounded') return { kind: 'unbounded' };
  if (found.kind === 'equilibrium' && found.isolated) return { kind: 'equilibrium', z };
  if (found.kind !== 'cycle' || !closes(problem, found)) return { kind: 'other', z };
  const point = unlessFailed(cycleNear(found.turn, z[system.dimension], cycleSettings(problem)));
  return point && isStable(point.solution.spectrum) ? { kind: 'cycle', point } : { kind: 'other', z };
}
