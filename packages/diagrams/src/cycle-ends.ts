// What the end of a branch of cycles adds to a result.
import { isStable, type Point } from '@bautin/continuation';
import {
  type Cycle,
  type Limit,
  leadingModes,
  limitOf,
  nearsBifurcation,
  profileOf,
  refinedCycle,
} from '@bautin/orbits';
import type { DiagramPoint, EndReason } from '@bautin/results';
import { describeParameters } from '@bautin/results';
import { REMAINING_ERROR, saddleRecord } from './cycle-records.ts';
import { equilibriumPlace, seedThrough } from './equilibrium-seeds.ts';
import { named, parametersOf, stateErrorOf, stateOf } from './naming.ts';
import type { Problem } from './options/problem.ts';
import type { Stop } from './seed.ts';

/** A branch that can go no further has reached its end at infinite period if this part of the parameter's scale remains. */
const NEARLY_CONVERGED = 1e-5;

/** Beside a loop with one unstable direction, cycles are stable exactly if the saddle quantity is negative. */
function contradictsSaddle({ modes = [] }: Limit, { solution: { spectrum } }: Point<Cycle>): boolean {
  return (
    modes.filter(({ re }) => re > 0).length === 1 &&
    isStable(spectrum) === saddleRecord(leadingModes(modes)).quantity > 0
  );
}

function stopAtInfinitePeriod(
  problem: Problem,
  limit: Limit,
  last: Point<Cycle>,
  previous: Point<Cycle>,
): Stop<DiagramPoint> {
  const { system, tolerance, warnings } = problem;
  const { n } = last.solution.curve.mesh;
  const { scales } = last.solution.curve;
  const z = limit.z.slice();
  let { error } = limit;
  if (limit.type === 'HOM') {
    const finer = refinedCycle(last);
    const change = finer ? finer.u[finer.u.length - 1] - last.u[last.u.length - 1] : 0;
    z[n] += change;
    error += finer ? REMAINING_ERROR * Math.abs(change) + 1e-5 * tolerance * scales[n] : 10 * tolerance * scales[n];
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
  const { period, max, min } = profileOf(last);
  const { variables } = system;
  // The equilibrium moves with the parameter, by as much as the root of its error if a fold is near.
  const stateError = scales.map((scale, i) => (i < n ? scale * Math.sqrt(error / scales[n]) : 0));
  const extrema = max.map((top, i) => (top - min[i]) * (limit.distance + 10 * tolerance));
  const special = {
    type: limit.type,
    parameters,
    error: parametersOf(system, Float64Array.of(error)),
    state: stateOf(system, z),
    ...(limit.modes && { saddle: saddleRecord(leadingModes(limit.modes)) }),
    period,
    max: named(variables, max),
    min: named(variables, min),
    accuracy: {
      state: named(variables, stateErrorOf(system, z, stateError)),
      period: period * tolerance,
      extrema: named(variables, extrema),
    },
  };
  return { reason: limit.type, found: { special, cycle: last } };
}

export function stopOfCycles(
  problem: Problem,
  reason: string,
  last: Point<Cycle>,
  previous: Point<Cycle>,
): Stop<DiagramPoint> {
  const { mesh, scales } = last.solution.curve;
  if (reason === 'hopf') {
    const z = Float64Array.of(...last.u.subarray(0, mesh.n), last.u[mesh.periodAt + 1]);
    const place = equilibriumPlace(
      'HB',
      z,
      scales.map((scale, i) => Math.max(scale, Math.abs(z[i]))),
    );
    return { reason, arrival: { place, seed: () => seedThrough(problem, z) } };
  }
  const limit = ['HOM', 'SNIC', 'failed', 'step-limit'].includes(reason)
    ? limitOf(last, previous, NEARLY_CONVERGED)
    : undefined;
  const reached = limit && (limit.type === reason || limit.remaining < NEARLY_CONVERGED);
  return reached ? stopAtInfinitePeriod(problem, limit, last, previous) : { reason: reason as EndReason };
}
