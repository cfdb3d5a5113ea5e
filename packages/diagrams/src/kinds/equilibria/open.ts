// The first point of a branch of equilibria.
import { crossingDirection, EquilibriumBranch, nodeFocusEvent } from '@bautin/bifurcations';
import {
  correct,
  type Equilibrium,
  Failure,
  NOT_ISOLATED,
  normalTo,
  type Point,
  pointAt,
  type Range,
  rangeFrom,
  regularStart,
  Scales,
  type Start,
} from '@bautin/continuation';
import { combine, weightedNorm } from '@bautin/linalg';
import type { Problem } from '../../options/problem.ts';
import { type Opening, type Refusal, refusal, type Site } from '../../planner/branch-kind.ts';
import { type EquilibriumOrigin, notFollowed } from '../origins.ts';

export const NOT_ISOLATED_WARNING: string =
  'The model has equilibria that are not isolated: they fill a curve or a surface, as a conserved quantity or a symmetry makes them do. No branch of those was followed. To follow them, eliminate a variable, or freeze one.';

/** The step that tells whether a branch leaves the edge of the range: long enough for a pitchfork to curve away from it. */
const EDGE_STEP = 0.03;
/** A parameter within this part of its range of an edge, plus the error of the derivatives, lies on it. */
const ON_EDGE = 1e-12;

/** Where a rate is 0 at the edge of the range, a whole line of equilibria lies there. It is no part of the diagram. */
function runsAlongEdge({ system, ranges, work }: Problem, { u, direction, sizes }: Start): boolean {
  const near = (ON_EDGE + system.derivativeError[0]) * (ranges[0][1] - ranges[0][0]);
  const isOnEdge = (z: Float64Array): boolean => ranges[0].some((edge) => Math.abs(z[system.dimension] - edge) <= near);
  if (!isOnEdge(u)) return false;
  const curve = new EquilibriumBranch(system, new Scales(sizes, ranges, u, system.angles), work);
  const step = EDGE_STEP / weightedNorm(curve.weights, direction);
  const beside = correct(curve, combine(u, step, direction), normalTo(curve, direction), 1);
  return !(beside instanceof Failure) && isOnEdge(beside.u);
}

/** The range for a branch that begins at a point of equilibria. */
export function rangeAt(
  { ranges: [range], system: { dimension } }: Problem,
  { u, solution }: Point<Equilibrium>,
): Range {
  return rangeFrom(range, u[dimension], solution.scales[dimension]);
}

/** The curve to follow, in these scales. */
export type BranchMaker = (scales: Scales) => EquilibriumBranch;

/** The branch through a start. At a branch point, the tests have no sign to begin with. */
function openAt(
  problem: Problem,
  make: BranchMaker,
  { u, direction, sizes, range }: Start,
  junction?: Site<Equilibrium>,
): Opening<Equilibrium> | undefined {
  const { system } = problem;
  const singular = junction !== undefined;
  const depart = (sign: number): { curve: EquilibriumBranch; point: Point<Equilibrium> | undefined } => {
    const curve = make(new Scales(sizes, [range], u, system.angles));
    if (problem.nodeFocus) curve.events.push(nodeFocusEvent);
    if (singular) curve.magnifyTip(u, direction);
    curve.beginWithin(junction?.detection?.step ?? Infinity);
    const length = weightedNorm(curve.weights, direction);
    const tangent = direction.map((entry) => (sign * entry) / length);
    const point = pointAt(curve, u, tangent, 0);
    if (!point || !singular) return { curve, point };
    return { curve, point: { ...point, solution: curve.atJunction(point.solution, junction.special.multiplicity) } };
  };
  const { curve, point } = depart(1);
  if (!point) return undefined;
  return {
    curve,
    point,
    singular,
    toward: (sign) => {
      const own = sign > 0 ? { curve, point } : depart(sign);
      return { curve: own.curve, point: own.point ?? point };
    },
  };
}

function openCrossing(
  problem: Problem,
  make: BranchMaker,
  { site, along }: EquilibriumOrigin & { from: 'BP' },
): Opening<Equilibrium> | Refusal {
  const { point, special } = site;
  const direction = along?.direction ?? (special.multiplicity ? undefined : crossingDirection(problem.system, point));
  const sizes = point.solution.scales.slice(0, problem.system.dimension);
  const start = direction && {
    u: along?.subspace.nearest(point.u) ?? point.u,
    direction,
    sizes,
    range: rangeAt(problem, point),
  };
  if (start && runsAlongEdge(problem, start)) return refusal();
  return (start && openAt(problem, make, start, site)) ?? notFollowed(special);
}

export function openEquilibria(
  origin: EquilibriumOrigin,
  problem: Problem,
  make: BranchMaker = (scales) =>
    new EquilibriumBranch(
      problem.system,
      scales,
      problem.work,
      origin.from === 'BP' ? origin.along?.subspace : undefined,
    ),
): Opening<Equilibrium> | Refusal {
  if (origin.from === 'BP') return openCrossing(problem, make, origin);
  const { system, ranges, work } = problem;
  const start = origin.from === 'regular point' ? origin.start : regularStart(system, origin.z, ranges[0], work);
  if (start instanceof Failure) return refusal(start === NOT_ISOLATED ? NOT_ISOLATED_WARNING : undefined);
  return openAt(problem, make, start) ?? refusal();
}
