// An orbit of which a result has too few samples, filled in by integration.
import { dynamicsOf, type System } from '@bautin/equations';
import { integrate } from '@bautin/integration';
import type { Samples } from '@bautin/orbits';

/** Newton's method does the rest. A tight tolerance also gives the many samples that the first mesh follows. */
const TOLERANCE = 1e-10;
const MOST_STEPS = 100_000;
/** Steps are still growing from the first while each multiplies the time by more than this. */
const WARMING_UP = 2;
/** Samples closer than this part of the run would spoil the cubics through them. */
const SAME_TIME = 1e-9;
/** A run may go round again. The first passage counts that comes within this part of the extent of the nearest one. */
const PASSING = 0.05;

/** From a state at the time `start`. Each step gives a sample, and the start is the first, with the time 0. */
export function runFrom(
  system: System,
  parameter: number,
  state: Float64Array,
  duration: number,
  start: number = 0,
): Samples & { isWhole: boolean } {
  const z = system.start.with(system.dimension, parameter);
  z.set(state);
  const { stretches } = integrate(dynamicsOf(system, z), {
    start,
    duration,
    tolerance: TOLERANCE,
    maxSteps: MOST_STEPS,
  });
  const [times, states]: [number[], Float64Array[]] = [[], []];
  let next = stretches.next();
  for (; !next.done; next = stretches.next()) {
    const { to, after } = next.value;
    // A step that only crosses a landmark of the forcing takes the place of the one before.
    const k = times.length - (times.length > 1 && to - start - times[times.length - 1] < SAME_TIME * duration ? 1 : 0);
    times[k] = to - start;
    states[k] = after.slice(0, system.dimension);
  }
  // The first steps are short only because they are first, and would give the mesh needless intervals.
  let k = 1;
  while (times[k + 1] > WARMING_UP * times[k]) k++;
  return { times: [0, ...times.slice(k)], states: [states[0], ...states.slice(k)], isWhole: next.value === 'time' };
}

/**
 * A lone sample is followed for one period. Otherwise each is followed to where it comes nearest to the next, since
 * beside a saddle a run does not stay for as long as the cycle does.
 */
export function filledIn(system: System, parameter: number, orbit: Samples, period: number): Samples {
  const [first] = orbit.states;
  if (orbit.times.length === 1) return runFrom(system, parameter, first, period);
  const extents = first.map((start, i) => orbit.states.reduce((most, x) => Math.max(most, Math.abs(x[i] - start)), 0));
  const [times, states] = [[0], [first]];
  orbit.states.slice(1).forEach((next, k) => {
    const run = runFrom(
      system,
      parameter,
      orbit.states[k],
      orbit.times[k + 1] - orbit.times[k],
      system.forcing ? orbit.times[k] : 0,
    );
    const distances = run.states.map((x) => Math.hypot(...x.map((value, i) => (value - next[i]) / extents[i] || 0)));
    const near = distances.reduce((least, distance) => Math.min(least, distance)) + PASSING;
    const nearest = system.forcing
      ? distances.length - 1
      : distances.findIndex((distance, j) => distance <= near && !(distances[j + 1] < distance));
    const from = times[times.length - 1];
    for (let j = 1; j <= nearest; j++) {
      times.push(from + run.times[j]);
      states.push(run.states[j]);
    }
  });
  return { times, states };
}
