// What the end of a branch of cycles adds to a result.

import { type Ending, isStable, type Point, slackAt, spectrumAt } from '@bautin/continuation';
import { inPrincipalTurn, named, stateOf } from '@bautin/equations';
import {
  type Cycle,
  illConditioning,
  type Limit,
  leadingModes,
  limitOf,
  nearsBifurcation,
  parameterValues,
  profileOf,
  refinedCycle,
} from '@bautin/orbits';
import { describeParameters } from '@bautin/results';
import { parametersOf, stateErrorOf } from '../../naming.ts';
import type { Problem } from '../../options/problem.ts';
import type { End, Monitor } from '../../planner/branch-kind.ts';
import { equilibriumFingerprint } from '../equilibria/records.ts';
import { equilibriaFrom } from '../origins.ts';
import { meshError, saddleRecord, UNREFINED_ERROR } from './records.ts';
import { windingOf } from './rotations.ts';

/** A branch that can go no further has reached its end at infinite period if this part of the parameter's scale remains. */
const NEARLY_CONVERGED = 1e-5;
/** It must also pass the saddle within this part of its extent. A canard that adds a spike to a burst can come within 5e-3. */
const NEARLY_ON_SADDLE = 1e-3;

function isNearlyReached({ type, remaining, distance }: Limit): boolean {
  return remaining < NEARLY_CONVERGED && (type === 'SNIC' || distance < NEARLY_ON_SADDLE);
}

/** Beside a loop with one unstable direction, cycles are stable exactly if the saddle quantity is negative. */
function contradictsSaddle({ modes = [] }: Limit, point: Point<Cycle>): boolean {
  return (
    modes.filter(({ re }) => re > 0).length === 1 &&
    isStable(spectrumAt(point.solution.curve, point)) === saddleRecord(leadingModes(modes)).quantity > 0
  );
}

function endAtInfinitePeriod(problem: Problem, limit: Limit, last: Point<Cycle>, previous: Point<Cycle>): End {
  const { system, ranges, tolerance, warnings } = problem;
  const { n } = last.solution.curve.mesh;
  const { scales } = last.solution.curve;
  const profile = profileOf(last);
  const z = profile.turns > 0 ? inPrincipalTurn(system.angles, limit.z) : limit.z.slice();
  let { error } = limit;
  if (limit.type === 'HOM') {
    const finer = refinedCycle(last);
    const change = finer && parameterValues(finer)[0] - parameterValues(last)[0];
    z[n] += change ?? 0;
    error += change === undefined ? NEARLY_CONVERGED * scales[n] : meshError(problem, change, scales[n]);
  }
  const parameters = parametersOf(system, z);
  if (limit.spirals) {
    warnings.add(
      `The HOM at ${describeParameters(parameters)} is on a saddle-focus. Infinitely many further folds and doublings may lie within its error.`,
    );
  } else if (limit.type === 'HOM' && (nearsBifurcation(last, previous) || contradictsSaddle(limit, last))) {
    warnings.add(
      `The cycles seem to change stability once more within the error of the HOM at ${describeParameters(parameters)}, too near to be resolved.`,
    );
  }
  const { period, max, min } = profile;
  const { variables } = system;
  // The equilibrium moves with the parameter, by as much as the root of its error if a fold is near.
  const stateError = scales.map((scale, i) => (i < n ? scale * Math.sqrt(error / scales[n]) : 0));
  const extrema = max.map((top, i) => (top - min[i]) * (limit.distance + UNREFINED_ERROR * tolerance));
  const special = {
    type: limit.type,
    parameters,
    error: parametersOf(system, Float64Array.of(error)),
    state: stateOf(system, z),
    ...(limit.modes && { saddle: saddleRecord(leadingModes(limit.modes)) }),
    period,
    ...windingOf(problem, profile),
    max: named(variables, max),
    min: named(variables, min),
    accuracy: {
      state: named(variables, stateErrorOf(system, z, stateError)),
      period: period * tolerance,
      extrema: named(variables, extrema),
    },
  };
  // No Hopf point links a rotation to the equilibria, so they may not be known. Those of a fold on an edge lie outside.
  const isInside = ranges[0].every((end) => Math.abs(z[n] - end) > error + slackAt(ranges[0], end));
  const onward = profile.turns > 0 && isInside ? equilibriaFrom({ from: 'equilibrium', z }) : undefined;
  return { reason: limit.type, site: { special, point: last }, onward };
}

/**
 * Toward a loop, the errors of the mesh can grow while the way that remains shrinks. Once they make special points that
 * a finer mesh does not have, further cycles say nothing more. Gives a function that ends the branch there.
 */
export function watchForLostLoop(problem: Problem): Monitor<Cycle>['see'] {
  let last: Point<Cycle> | undefined;
  let previous: Point<Cycle> | undefined;
  return ({ point, detections }) => {
    if (last && previous && detections.some(({ level, unrefined }) => !level && unrefined)) {
      const limit = limitOf(last, previous, NEARLY_CONVERGED);
      if (limit && isNearlyReached(limit))
        return { ...endAtInfinitePeriod(problem, limit, last, previous), before: true };
    }
    previous = last;
    last = point;
    return undefined;
  };
}

function endAtHopf(last: Point<Cycle>): End {
  const { mesh, scales, family } = last.solution.curve;
  const z = Float64Array.of(...last.u.subarray(0, mesh.n), ...parameterValues(last));
  const sizes = scales.map((scale, i) => Math.max(scale, Math.abs(z[i])));
  const place = { label: 'HB', fingerprint: equilibriumFingerprint(family.system, z, sizes) };
  return { reason: 'hopf', arrival: { place, start: equilibriaFrom({ from: 'equilibrium', z }) } };
}

export function concludeCycles(
  { reason }: Ending<Cycle>,
  last: Point<Cycle>,
  previous: Point<Cycle>,
  problem: Problem,
): End | undefined {
  if (reason === 'hopf') return endAtHopf(last);
  const limit = ['HOM', 'SNIC', 'failed', 'step-limit'].includes(reason)
    ? limitOf(last, previous, NEARLY_CONVERGED)
    : undefined;
  const reached = limit && (limit.type === reason || isNearlyReached(limit));
  if (reached) return endAtInfinitePeriod(problem, limit, last, previous);
  const cause = reason === 'failed' ? illConditioning(last) : undefined;
  return cause ? { reason: 'unresolved', cause } : undefined;
}
