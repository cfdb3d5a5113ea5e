import { unlessFailed } from '@bautin/continuation';
// The first branch of a diagram.
import { entryOf, InputError } from '@bautin/equations';
import { cycleNear } from '@bautin/orbits';
import type { DiagramPoint, Orbit } from '@bautin/results';
import { describeParameters } from '@bautin/results';
import { attractorFrom } from './attractor.ts';
import { cycleSettings } from './cycle-records.ts';
import { seedAtCycle } from './cycle-seeds.ts';
import { firstEquilibriumSeed } from './equilibrium-seeds.ts';
import { marginIn } from './fences.ts';
import type { Problem } from './options/problem.ts';
import type { Seed } from './seed.ts';

/** The model's own value of the parameter, or the nearest in the range. */
function ownValue({ system, ranges: [[low, high]] }: Problem): number {
  return Math.min(high, Math.max(low, system.start[system.dimension]));
}

function firstCycleSeed(problem: Problem, values: readonly number[]): Seed<DiagramPoint> | undefined {
  for (const value of values) {
    const attractor = attractorFrom(problem, problem.system.start.with(-1, value));
    if (attractor.kind === 'cycle') return seedAtCycle(problem, attractor.point);
  }
  return undefined;
}

/** The branch that the model's initial state leads to: of equilibria, or else of cycles, unless `only` rules those out. */
function anyFirstSeed(problem: Problem, only?: 'equilibrium'): Seed<DiagramPoint> {
  const { names, ranges } = problem;
  const own = ownValue(problem);
  if (problem.fromCycle && !only) {
    const seed = firstCycleSeed(problem, [own]);
    if (seed) return seed;
    throw new InputError(
      `At ${names[0]} = ${own} the initial state does not settle on a cycle. Give a value at which it does (set), or another state (init).`,
    );
  }
  const [low, high] = ranges[0];
  const seed =
    firstEquilibriumSeed(problem) ?? (only ? undefined : firstCycleSeed(problem, [own, low + 0.51 * (high - low)]));
  if (seed) return seed;
  throw new InputError(
    `No isolated equilibrium was found for ${names[0]} between ${low} and ${high}${only ? '' : ', and no stable cycle'}. If the model has one there, give an initial state nearer to it (init).`,
  );
}

export function firstSeed(problem: Problem, only?: 'equilibrium'): Seed<DiagramPoint> {
  const seed = anyFirstSeed(problem, only);
  const { point } = seed.first;
  const [low, high] = ('state' in point ? [point.state, point.state] : [point.min, point.max]).map((values) =>
    Object.values(values),
  );
  if (problem.box && marginIn(problem.box, low, high) < 0) {
    throw new InputError(
      `The initial state leads to a solution outside the bounds, at ${describeParameters('state' in point ? point.state : point.max)}. Give another state (init), or search.`,
    );
  }
  return seed;
}

/** The branch through the cycle near a user's own orbit. */
export function seedOnOrbit(problem: Problem, orbit: Orbit): Seed<DiagramPoint> {
  const { system } = problem;

  const times = orbit?.t;
  if (
    !Array.isArray(times) ||
    times.length < 6 ||
    !times.every((time, k) => Number.isFinite(time) && (k === 0 || time > times[k - 1]))
  ) {
    throw new InputError('An orbit needs six or more rising times in "t".');
  }
  const columns = system.names.slice(0, system.dimension).map((name) => {
    const column = entryOf(orbit.values, name);
    if (column?.length === times.length && column.every(Number.isFinite)) return column;
    throw new InputError(`The orbit needs a finite value of "${name}" for each of its ${times.length} times.`);
  });
  const states = times.map((_, k) => Float64Array.from(columns, (column) => column[k]));
  const point = unlessFailed(cycleNear({ times, states }, ownValue(problem), cycleSettings(problem)));
  if (!point)
    throw new InputError(
      `No cycle was found near the orbit at ${problem.names[0]} = ${ownValue(problem)}. Give one whole turn, and no more.`,
    );
  return seedAtCycle(problem, point);
}
