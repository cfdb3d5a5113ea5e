// The first point of a branch of orbits of a map.
import { FixedPointBranch, mapOrbitOf } from '@bautin/bifurcations';
import {
  correct,
  type Equilibrium,
  Failure,
  NOT_ISOLATED,
  NUDGE,
  normalTo,
  regularStart,
  Scales,
  type Start,
  unlessFailed,
} from '@bautin/continuation';
import { type Iterate, iterateOf } from '@bautin/equations';
import { combine, normalised } from '@bautin/linalg';
import type { Problem } from '../../options/problem.ts';
import { type Opening, type Refusal, refusal, type Site } from '../../planner/branch-kind.ts';
import { type BranchMaker, openEquilibria } from '../equilibria/open.ts';
import { cutOff, type EquilibriumOrigin, type FixedPointOrigin } from '../origins.ts';

export const ORBITS_NOT_ISOLATED: string =
  'The map has orbits that are not isolated: they fill a curve or a surface, as a conserved quantity or a symmetry makes them do. No branch of those was followed. To follow them, eliminate a variable, or freeze one.';

/** A start with a multiplier this near to the unit circle counts as on a special point. */
const NEARLY_CRITICAL = 1e-6;

function openOn(
  problem: Problem,
  iterate: Iterate,
  firstPeriod: number,
  origin: EquilibriumOrigin,
): Opening<Equilibrium> | Refusal {
  if (iterate.period > problem.maxPeriod)
    return refusal(`Orbits above the limit on the period, ${problem.maxPeriod}, were not followed.`);
  const make: BranchMaker = (scales) => new FixedPointBranch(iterate, scales, problem.work, firstPeriod);
  return openEquilibria(origin, { ...problem, system: iterate }, make);
}

/** A start that is regular for the iterate may lie on a doubling or a torus point. It is moved off, so that this is found. */
function offCircle({ work, ranges: [[low, high]] }: Problem, iterate: Iterate, start: Start): Start {
  const { u, sizes, range } = start;
  const curve = new FixedPointBranch(iterate, new Scales(sizes, [range], u, iterate.angles), work);
  const tangent = normalised(curve.weights, start.direction);
  for (const distance of [0, NUDGE, -NUDGE]) {
    const point = unlessFailed(correct(curve, combine(u, distance, tangent), normalTo(curve, tangent), 1));
    const value = point?.u[iterate.dimension] ?? Number.NaN;
    const isClear = point && mapOrbitOf(point).growth.modes.every(({ re }) => Math.abs(re) > NEARLY_CRITICAL);
    if (isClear && distance === 0) return start;
    if (isClear && value >= low && value <= high) return { ...start, u: point.u, direction: point.tangent };
  }
  return start;
}

/** Seen from the doubled iterate, a doubling is a pitchfork. Its two sides are the same orbits, half a period apart. */
function openDoubled(problem: Problem, site: Site<Equilibrium>): Opening<Equilibrium> | Refusal {
  const { iterate, firstPeriod } = mapOrbitOf(site.point);
  const { map, period, advance } = iterate;
  if (period >= firstPeriod * 2 ** problem.maxDoublings) return cutOff(problem.maxDoublings);
  const doubled = iterateOf(map, 2 * period, combine(advance, 1, advance));
  const opening = openOn(problem, doubled, firstPeriod, { from: 'BP', site });
  return 'refused' in opening ? opening : { ...opening, behind: 'doubling' };
}

export function openFixedPoints(origin: FixedPointOrigin, problem: Problem): Opening<Equilibrium> | Refusal {
  if (origin.from === 'orbit') {
    const { iterate, z, firstPeriod = iterate.period } = origin;
    const start = origin.start ?? regularStart(iterate, z, problem.ranges[0], problem.work);
    if (start instanceof Failure) return refusal(start === NOT_ISOLATED ? ORBITS_NOT_ISOLATED : undefined);
    return openOn(problem, iterate, firstPeriod, { from: 'regular point', start: offCircle(problem, iterate, start) });
  }
  if (origin.from === 'PD') return openDoubled(problem, origin.site);
  const { iterate, firstPeriod } = mapOrbitOf(origin.site.point);
  return openOn(problem, iterate, firstPeriod, { from: 'BP', site: origin.site });
}
