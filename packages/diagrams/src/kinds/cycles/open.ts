// The first point of a branch of cycles.
import { type Detection, type Equilibrium, Failure, type Point, reversed } from '@bautin/continuation';
import { rescale } from '@bautin/linalg';
import {
  type Cycle,
  cycleNear,
  cyclesFromBranchPoint,
  cyclesFromDoubling,
  cyclesFromHopf,
  type Samples,
} from '@bautin/orbits';
import type { EndReason, FoundPoint } from '@bautin/results';
import type { Problem } from '../../options/problem.ts';
import { type Opening, type Refusal, refusal, type Site } from '../../planner/branch-kind.ts';
import { rangeAt } from '../equilibria/open.ts';
import { hopfOf } from '../equilibria/records.ts';
import { type CycleOrigin, cutOff, notFollowed } from '../origins.ts';
import { cycleSettings } from './records.ts';

/** The shorter cycles are started this part of the range away from a doubling, so that it is found like any other. */
const BESIDE_DOUBLING = 1e-5;
/** A fold and a doubling whose periods agree to this part, at one value of the parameter, are on one cycle. */
const SAME_PERIOD = 1e-4;

/** The folds of each branch, by the family that its cycles share. */
const foldsOf = new WeakMap<object, FoundPoint[]>();

export function noteFold({ point, special }: Site<Cycle>): void {
  const { family } = point.solution.curve;
  foldsOf.set(family, [...(foldsOf.get(family) ?? []), special]);
}

/** A multiplier that swings from 1 to -1 within the error belongs to cycles whose neighbours are lost in rounding too. */
function coincidesWithFold({ point, special: { parameters, error, period = 0 } }: Site<Cycle>): boolean {
  const [[name, value]] = Object.entries(parameters);
  return (foldsOf.get(point.solution.curve.family) ?? []).some(
    (fold) =>
      Math.abs(fold.parameters[name] - value) <= error[name] && Math.abs((fold.period ?? 0) / period - 1) < SAME_PERIOD,
  );
}

export function isSingular({ solution }: Point<Cycle>): boolean {
  return Number.isNaN(solution.borderedDeterminant);
}

/** The branch through a cycle. `behind` says why there is nothing on its other side. */
function openAt(point: Point<Cycle>, behind?: EndReason): Opening<Cycle> {
  const { curve } = point.solution;
  const singular = isSingular(point);
  const back = (): Point<Cycle> =>
    singular ? { ...point, tangent: rescale(point.tangent.slice(), -1) } : reversed(curve, point);
  return { curve, point, singular, behind, toward: (sign) => ({ curve, point: sign > 0 ? point : back() }) };
}

function openAtHopf(problem: Problem, { site, along }: CycleOrigin & { from: 'HB' }): Opening<Cycle> | Refusal {
  const { point, detection, special } = site;
  if (!special.criticality && !along) return notFollowed(special);
  const hopf = hopfOf(problem, point, detection as Detection<Equilibrium>, along?.direction);
  if (!hopf.criticality) return notFollowed(special);
  const settings = { ...cycleSettings(problem), ranges: [rangeAt(problem, point)], subspace: along?.subspace };
  return openAt(cyclesFromHopf(hopf, settings), 'hopf');
}

function switchAt(
  { maxDoublings }: Problem,
  { site, subspace }: CycleOrigin & { from: 'PD' | 'BPC' },
): Opening<Cycle> | Refusal {
  const { special } = site;
  const point = site.detection?.coarse ?? site.point;
  const doubles = special.type === 'PD';
  if (doubles && point.solution.curve.family.doublings >= maxDoublings) return cutOff(maxDoublings);
  if (doubles && coincidesWithFold(site))
    return refusal('Some period doublings cannot be told from a fold beside them, so no branch was started there.');
  if (special.multiplicity && !subspace) return notFollowed(special);
  const start = doubles ? cyclesFromDoubling(point) : cyclesFromBranchPoint(point, subspace);
  // The two sides of a doubled branch are the same cycles, half a period apart.
  return start instanceof Failure ? notFollowed(special) : openAt(start, doubles ? 'doubling' : undefined);
}

function openHalf(problem: Problem, half: Samples, special: FoundPoint): Opening<Cycle> | Refusal {
  const [low, high] = problem.ranges[0];
  for (const side of [1, -1]) {
    const value = special.parameters[problem.names[0]] + side * BESIDE_DOUBLING * (high - low);
    const point = value > low && value < high ? cycleNear(half, value, cycleSettings(problem)) : undefined;
    if (point && !(point instanceof Failure)) return openAt(point);
  }
  return notFollowed(special);
}

export function openCycles(origin: CycleOrigin, problem: Problem): Opening<Cycle> | Refusal {
  switch (origin.from) {
    case 'cycle':
      return openAt(origin.point);
    case 'HB':
      return openAtHopf(problem, origin);
    case 'half':
      return openHalf(problem, origin.half, origin.special);
    default:
      return switchAt(problem, origin);
  }
}
