// The first branch of a diagram.
import { firstEquilibrium, unlessFailed } from '@bautin/continuation';
import { entryOf, fullState, InputError, named } from '@bautin/equations';
import { cycleNear, profileOf } from '@bautin/orbits';
import { describeParameters, type Orbit } from '@bautin/results';
import { cycleSettings } from '../kinds/cycles/records.ts';
import { cyclesFrom, equilibriaFrom } from '../kinds/origins.ts';
import type { Problem } from '../options/problem.ts';
import type { Start } from '../planner/branch-kind.ts';
import { marginIn } from '../planner/limits.ts';
import { attractorFrom } from './attractor.ts';

/** A cycle is also sought at this part of the range: near its middle, and on no round number. */
const MIDDLE = 0.51;

/** The model's own value of the parameter, or the nearest in the range. */
function ownValue({ system, ranges: [[low, high]] }: Problem): number {
  return Math.min(high, Math.max(low, system.start[system.dimension]));
}

function assertInBox({ box, system }: Problem, min: Float64Array, max: Float64Array = min): void {
  if (!box || marginIn(box, min, max) >= 0) return;
  throw new InputError(
    `The initial state leads to a solution outside the bounds, at ${describeParameters(named(system.variables, max))}. Give another state (init), or search.`,
  );
}

function firstCycle(problem: Problem, values: readonly number[]): Start | undefined {
  const { system } = problem;
  for (const value of values) {
    const attractor = attractorFrom(problem, system.start.with(system.dimension, value));
    if (attractor.kind !== 'cycle') continue;
    const { min, max } = profileOf(attractor.point);
    assertInBox(problem, min, max);
    return cyclesFrom({ from: 'cycle', point: attractor.point });
  }
  return undefined;
}

/** The branch that the model's initial state leads to: of equilibria, or else of cycles, unless `only` rules those out. */
export function firstStart(problem: Problem, only?: 'equilibrium'): Start {
  const { system, names, ranges, work } = problem;
  const own = ownValue(problem);
  if (problem.fromCycle && !only) {
    const start = firstCycle(problem, [own]);
    if (start) return start;
    throw new InputError(
      `At ${names[0]} = ${own} the initial state does not settle on a cycle. Give a value at which it does (set), or another state (init).`,
    );
  }
  const [low, high] = ranges[0];
  const start = firstEquilibrium(system, ranges[0], work);
  if (start) {
    assertInBox(problem, fullState(system, start.u));
    return equilibriaFrom({ from: 'regular point', start });
  }
  const cycle = only ? undefined : firstCycle(problem, [own, low + MIDDLE * (high - low)]);
  if (cycle) return cycle;
  throw new InputError(
    `No isolated equilibrium was found for ${names[0]} between ${low} and ${high}${only ? '' : ', and no stable cycle'}. If the model has one there, give an initial state nearer to it (init).`,
  );
}

/** The branch through the cycle near a user's own orbit. */
export function startOnOrbit(problem: Problem, orbit: Orbit): Start {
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
  return cyclesFrom({ from: 'cycle', point });
}
