// Looking for what is not connected to the start.

import { deflatedNewton } from '@bautin/continuation';
import { fullState, named, nearestTurn } from '@bautin/equations';
import { profileOf } from '@bautin/orbits';
import type { Branch, Range, Search } from '@bautin/results';
import { attractorFrom } from '../behaviour/attractor.ts';
import { cyclesFrom, equilibriaFrom } from '../kinds/origins.ts';
import { responseAboutRest, responseByShooting } from '../kinds/responses/find.ts';
import { assemble } from '../planner/assemble.ts';
import type { Start } from '../planner/branch-kind.ts';
import type { Computation } from '../planner/computation.ts';
import { marginIn } from '../planner/limits.ts';
import type { Planner } from '../planner/planner.ts';
import { newOrbits, newStableOrbits } from './of-maps.ts';
import { REACH_OF_ABSENT, Scatter, searchBox } from './scatter.ts';
import { admitCycle, admitEquilibrium, equilibriaAt, type Station } from './stations.ts';

/** At each station. Every start is a new one, so a branch that spans several stations has several times the chance. */
const NEWTON_STARTS = 20;
const FLOW_STARTS = 4;
const SHOOTING_STARTS = 3;
/** With so many starts, each gets only this part of the usual work. */
const FLOW_SHARE = 1 / 6;

export const NO_PROOF: string = 'A search cannot prove that nothing is left';

function* newEquilibria(planner: Planner, station: Station, box: readonly Range[], scatter: Scatter): Generator<Start> {
  const { system } = planner.problem;
  const sizes = scatter.sizes.map((size) => size / 4);
  let given = station.solutions?.length ?? 0;
  for (const start of scatter.startsAt(station, NEWTON_STARTS, station.solutions)) {
    if (planner.stopped) return;
    // What another slice knows may lie outside the box that is inferred from this one.
    const limits = given-- > 0 ? planner.problem.box : box;
    const known = equilibriaAt(planner, station.value).map((each) => nearestTurn(system.angles, each, start));
    const root = deflatedNewton(system, start, sizes, known);
    const z = root && nearestTurn(system.angles, root, scatter.middle);
    if (z && admitEquilibrium(planner, z) && (!limits || marginIn(limits, fullState(system, z)) >= 0))
      yield equilibriaFrom({ from: 'equilibrium', z });
  }
}

/** Of a forced system, stable or not, with the period that was asked for or one that divides it. A resonance may be far outside the box of starts. */
function* newResponses(planner: Planner, station: Station, _box: readonly Range[], scatter: Scatter): Generator<Start> {
  const { problem } = planner;
  const aboutRest = scatter.next(station.value);
  for (const start of [aboutRest, ...scatter.startsAt(station, SHOOTING_STARTS, station.solutions)]) {
    if (planner.stopped) return;
    const point =
      start === aboutRest ? responseAboutRest(problem, start) : responseByShooting(problem, start, problem.period);
    if (!point || !admitCycle(planner, point)) continue;
    const { min, max } = profileOf(point);
    if (!problem.box || marginIn(problem.box, min, max) >= 0) yield cyclesFrom({ from: 'cycle', point });
  }
}

function* newAttractors(planner: Planner, station: Station, scatter: Scatter): Generator<Start> {
  const { problem } = planner;
  const isAllowed = (low: Float64Array, high?: Float64Array): boolean =>
    !problem.box || marginIn(problem.box, low, high) >= 0;
  for (const start of scatter.startsAt(station, FLOW_STARTS, station.attractors)) {
    if (planner.stopped) return;
    const found = attractorFrom(problem, start, FLOW_SHARE);
    // Further starts would most likely spend their steps on the same irregular motion.
    if (found.kind === 'other') return;
    if (found.kind === 'equilibrium') {
      if (admitEquilibrium(planner, found.z) && isAllowed(fullState(problem.system, found.z)))
        yield equilibriaFrom({ from: 'equilibrium', z: found.z });
    } else if (found.kind === 'cycle' && admitCycle(planner, found.point)) {
      const { min, max } = profileOf(found.point);
      if (isAllowed(min, max)) yield cyclesFrom({ from: 'cycle', point: found.point });
    }
  }
}

/**
 * Adds to a diagram the equilibria that deflation finds, and then, if cycles are wanted, the attractors that
 * integration finds. They are followed until the count of arithmetic is at `limit`.
 */
export function* searchBeyond(
  planner: Planner,
  stations: readonly Station[],
  withCycles: boolean,
  limit: number,
): Computation<Search> {
  const { problem } = planner;
  const before = new Set(planner.branches);
  const known = assemble(planner.branches).branches as Branch[];
  const box = searchBox(problem, known);
  const limits = searchBox(problem, known, REACH_OF_ABSENT);
  const scatter = new Scatter(problem, box);
  function* followAll({ value }: Station, starts: Iterable<Start>): Computation {
    yield;
    if (!planner.report('search', named(problem.names, [value]))) return;
    for (const start of starts) {
      planner.offer(start);
      yield* planner.run(limit);
    }
  }
  const { forcing, discrete } = problem.system;
  const [solved, settled] = discrete
    ? [newOrbits, newStableOrbits]
    : [forcing ? newResponses : newEquilibria, newAttractors];
  for (const station of stations) yield* followAll(station, solved(planner, station, limits, scatter));
  for (const station of withCycles || forcing || discrete ? stations : [])
    yield* followAll(station, settled(planner, station, scatter));
  problem.warnings.add(
    planner.stopped
      ? 'The search was stopped before its end.'
      : `${NO_PROOF}, above all no unstable ${problem.system.discrete ? 'orbit of another period' : 'cycle'}.`,
  );
  return {
    bounds: Object.fromEntries(problem.system.variables.map((name, i) => [name, box[i]])),
    values: stations.map(({ value }) => value),
    branches: planner.branches.flatMap((branch, k) => (before.has(branch) ? [] : k + 1)),
  };
}
