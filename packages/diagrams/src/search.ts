// Looking for what is not connected to the start.
import { deflatedNewton } from '@bautin/continuation';
import { profileOf } from '@bautin/orbits';
import type { DiagramPoint, Range, Search } from '@bautin/results';
import { attractorFrom } from './attractor.ts';
import { admitCycle, admitEquilibrium, type Station } from './census.ts';
import { seedAtCycle } from './cycle-seeds.ts';
import { seedThrough } from './equilibrium-seeds.ts';
import { marginIn } from './fences.ts';
import { fullState, named } from './naming.ts';
import type { Problem } from './options/problem.ts';
import type { Planner } from './planner.ts';
import { Scatter, searchBox } from './scatter.ts';
import type { Seed } from './seed.ts';

/** At each station. Every start is a new one, so a branch that spans several stations has several times the chance. */
const NEWTON_STARTS = 20;
const FLOW_STARTS = 4;
const FLOW_STEPS = 3000;

function* newEquilibria(
  problem: Problem,
  station: Station,
  box: readonly Range[],
  scatter: Scatter,
): Generator<Seed<DiagramPoint>> {
  for (let count = 0; count < NEWTON_STARTS; count++) {
    const z = deflatedNewton(
      problem.system,
      scatter.next(station.level.value),
      scatter.sizes.map((size) => size / 4),
      station.equilibria,
    );
    const isNew = z && admitEquilibrium(problem, station, z) && marginIn(box, fullState(problem.system, z)) >= 0;
    const seed = isNew && seedThrough(problem, z);
    if (seed) yield seed;
  }
}

function* newAttractors(problem: Problem, station: Station, scatter: Scatter): Generator<Seed<DiagramPoint>> {
  const isAllowed = (low: Float64Array, high?: Float64Array): boolean =>
    !problem.box || marginIn(problem.box, low, high) >= 0;
  for (let count = 0; count < FLOW_STARTS; count++) {
    const found = attractorFrom(problem, scatter.next(station.level.value), FLOW_STEPS);
    // Further starts would most likely spend their steps on the same irregular motion.
    if (found.kind === 'other') return;
    if (
      found.kind === 'equilibrium' &&
      admitEquilibrium(problem, station, found.z) &&
      isAllowed(fullState(problem.system, found.z))
    ) {
      const seed = seedThrough(problem, found.z);
      if (seed) yield seed;
    } else if (found.kind === 'cycle' && admitCycle(problem, station, found.point)) {
      const { min, max } = profileOf(found.point);
      if (isAllowed(min, max)) yield seedAtCycle(problem, found.point);
    }
  }
}

/** Adds to a diagram the equilibria that deflation finds, and then, if cycles are wanted, the attractors that integration finds. */
export function searchBeyond(problem: Problem, planner: Planner<DiagramPoint>, withCycles: boolean): Search {
  const stations = problem.census?.stations ?? [];
  const before = planner.branches.length;
  const box = searchBox(problem, planner.branches);
  const scatter = new Scatter(problem, box);
  const goesOn = ({ level }: Station): boolean => planner.report('search', named(problem.names, [level.value]));
  planner.explore(
    (function* (): Generator<Seed<DiagramPoint>> {
      for (const station of stations) if (goesOn(station)) yield* newEquilibria(problem, station, box, scatter);
      for (const station of withCycles ? stations : [])
        if (goesOn(station)) yield* newAttractors(problem, station, scatter);
    })(),
  );
  problem.warnings.add(
    planner.stopped
      ? 'The search was stopped before its end.'
      : 'A search cannot prove that nothing is left, above all no unstable cycle.',
  );
  return {
    bounds: Object.fromEntries(problem.system.variables.map((name, i) => [name, box[i]])),
    values: stations.map(({ level }) => level.value),
    branches: planner.branches.slice(before).map(({ id }) => id),
  };
}
