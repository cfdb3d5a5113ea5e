// The branch of a diagram that passes through a point of a result.

import {
  correct,
  Failure,
  NOT_ISOLATED,
  NUDGE,
  type Point,
  regularStart,
  reversed,
  unlessFailed,
} from '@bautin/continuation';
import { InputError } from '@bautin/equations';
import { unitVector } from '@bautin/linalg';
import { type Cycle, parameterSlopes } from '@bautin/orbits';
import { SPECIAL_TYPES } from '@bautin/results';
import { regularSolutionNear } from '../kinds/boundary/first.ts';
import { boundarySolutions } from '../kinds/boundary/kinds.ts';
import { cycleFingerprint } from '../kinds/cycles/records.ts';
import { NOT_ISOLATED_WARNING } from '../kinds/equilibria/open.ts';
import { equilibriumFingerprint } from '../kinds/equilibria/records.ts';
import { ORBITS_NOT_ISOLATED } from '../kinds/fixed-points/open.ts';
import { orbitFingerprint } from '../kinds/fixed-points/records.ts';
import { cyclesFrom, equilibriaFrom, fixedPointsFrom, solutionsFrom } from '../kinds/origins.ts';
import { pointNear } from '../kinds/two-parameters.ts';
import type { Problem } from '../options/problem.ts';
import type { Place, Start } from '../planner/branch-kind.ts';
import { isInRanges } from '../planner/limits.ts';
import { profileAgain } from './profile-again.ts';
import { describePoint, type SavedPoint } from './saved-point.ts';
import { solveAgain } from './solve-again.ts';

/** Well outside the distance from a branch point within which Newton's method is unreliable. */
const OFF_BIFURCATION: readonly number[] = [4 * NUDGE, -4 * NUDGE];
/** A longer correction has found some other cycle. */
const REACH = 0.1;

function noBranch(saved: SavedPoint, { names }: Problem): InputError {
  return new InputError(
    `No branch in ${names[0]} could be started at ${describePoint(saved)}, which may be a bifurcation whatever ${names[0]} is. Start from a solution beside it.`,
  );
}

/** A cycle a little way along the branch. At a branch point the tangent may be of either branch, or of none. */
function cycleBeside(
  problem: Problem,
  { u, solution: { curve } }: Point<Cycle>,
  isCrossing: boolean,
): Point<Cycle> | undefined {
  const isInside = (point: Point<Cycle> | undefined): boolean =>
    point !== undefined && isInRanges(problem, curve, point);
  if (!isCrossing) return pointNear(curve, u, OFF_BIFURCATION, isInside);
  const { parametersAt, n } = curve.mesh;
  return OFF_BIFURCATION.map((offset) => u.with(parametersAt, u[parametersAt] + offset * curve.scales[n]))
    .map((guess) => unlessFailed(correct(curve, guess, unitVector(u.length, parametersAt), REACH)))
    .find(isInside);
}

/**
 * A start that faces toward larger values of the parameter, and the place of the point. The start is a little way off
 * a bifurcation, which is then found like any other. Throws an `InputError`.
 */
export function branchThrough(problem: Problem, saved: SavedPoint): { start: Start; place: Place } {
  const { system, ranges, work } = problem;
  const row = saved.special && SPECIAL_TYPES[saved.special.type];
  const isBifurcation = row !== undefined && !row.regular && !row.limit;
  const labelled = (kind: string): string => (isBifurcation && saved.special?.type) || kind;
  if (system.boundary) {
    const solution = profileAgain(problem, saved);
    const point = regularSolutionNear(problem, solution, row?.crossing === true);
    if (!point) throw noBranch(saved, problem);
    return {
      start: solutionsFrom({ from: 'solution', point }),
      place: { label: labelled('bvp'), fingerprint: boundarySolutions.identify(solution, problem) },
    };
  }
  const solved = solveAgain(problem, saved);
  if (solved.shape === 'iterates') {
    const { iterate, z } = solved;
    const start = regularStart(iterate, z, ranges[0], work);
    if (start instanceof Failure)
      throw start === NOT_ISOLATED ? new InputError(ORBITS_NOT_ISOLATED) : noBranch(saved, problem);
    return {
      start: fixedPointsFrom({ from: 'orbit', iterate, z, start }),
      place: { label: labelled('fixed-point'), fingerprint: orbitFingerprint(solved) },
    };
  }
  if (solved.shape === 'state') {
    const start = regularStart(system, solved.z, ranges[0], work);
    if (start instanceof Failure)
      throw start === NOT_ISOLATED ? new InputError(NOT_ISOLATED_WARNING) : noBranch(saved, problem);
    const fingerprint = equilibriumFingerprint(
      system,
      solved.z,
      Float64Array.of(...start.sizes, ranges[0][1] - ranges[0][0]),
    );
    return {
      start: equilibriaFrom({ from: 'regular point', start }),
      place: { label: labelled('equilibrium'), fingerprint },
    };
  }
  // Every point of a curve of folds, doublings or torus points is one.
  const isCritical = isBifurcation || (saved.point.stable ?? null) === null;
  const cycle = isCritical ? cycleBeside(problem, solved.point, row?.crossing === true) : solved.point;
  if (!cycle) throw noBranch(saved, problem);
  const point = parameterSlopes(cycle)[0] < 0 ? reversed(cycle.solution.curve, cycle) : cycle;
  return {
    start: cyclesFrom({ from: 'cycle', point }),
    place: { label: labelled('cycle'), fingerprint: cycleFingerprint(solved.point, problem) },
  };
}
