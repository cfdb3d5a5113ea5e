// From a saved connecting orbit to the engine's own.
import { Failure } from '@bautin/continuation';
import { entryOf, nearestTurn } from '@bautin/equations';
import { type Connection, type CycleSettings, connectionNear } from '@bautin/orbits';
import { extremaOf } from '@bautin/results';
import { cycleSettings } from '../kinds/cycles/records.ts';
import { connectionProfile } from '../kinds/loops/records.ts';
import { secondAt, sliceOf } from '../kinds/two-parameters.ts';
import type { Problem } from '../options/problem.ts';
import { filledIn } from './fill-in.ts';
import type { SavedPoint } from './saved-point.ts';
import { notSolved, placeIn, SAME_SOLUTION, samplesFor } from './solve-again.ts';

/** Whether a point was computed as a connection. A long cycle that stands for a loop has multipliers, or at least closes. */
export function isConnection({ branch: { kind }, point }: SavedPoint): boolean {
  if (kind !== 'HOM' || point.shape !== 'orbit') return kind === 'HET' || (kind === 'SNIC' && point.shape === 'orbit');
  const { t, values } = point.orbit;
  const closes =
    t.length > 1 &&
    Object.entries(values).every(([name, column]) => point.winding?.[name] || column[0] === column.at(-1));
  return point.multipliers.length === 0 && !closes;
}

function isSaved(problem: Problem, connection: Connection, { point }: SavedPoint, z: Float64Array): boolean {
  const { variables, dimension } = problem.system;
  const [own, { max, min }] = [connectionProfile(problem, connection), extremaOf(point)];
  const { rests, scales } = connection;
  const hasExtrema = (name: string, i: number): boolean => {
    const k = variables.indexOf(name);
    return Math.abs(own.max[k] - max[name]) + Math.abs(own.min[k] - min[name]) <= SAME_SOLUTION * scales[i];
  };
  return (
    problem.system.names.slice(0, dimension).every(hasExtrema) &&
    z.every((value, i) => i < dimension || Math.abs(rests[0].z[i] - value) <= SAME_SOLUTION * scales[i])
  );
}

/**
 * The connection of a point, for a problem in two parameters. At an `NCH` it is taken for an orbit to a saddle-node.
 * Throws an `InputError`.
 */
export function connectionAgain(
  problem: Problem,
  saved: SavedPoint,
  settings: CycleSettings = cycleSettings(problem),
): Connection {
  const { system } = problem;
  const { point, branch, special } = saved;
  const {
    state,
    target = state,
    period,
  } = point as Partial<Record<'state' | 'target', Record<string, number>> & { period: number }>;
  if (point.shape === 'state' || !state || !target) throw notSolved(saved, 'it has no equilibrium');
  const n = system.dimension;
  const z = placeIn(problem, point);
  const kept = samplesFor(problem, saved, point);
  const filled = (): typeof kept =>
    filledIn(sliceOf(problem, false, secondAt(z[n + 1])).system, z[n], kept, period ?? 0);
  const end = branch.ends.find((_, side) => saved.index === side * (branch.points.length - 1));
  const toSaddleNode = branch.kind === 'SNIC' || (branch.kind === 'HOM' && end?.reason === 'saddle-node');
  let cause = 'the result has kept only its first state';
  for (const make of [() => kept, filled]) {
    const samples = make();
    if (samples.times.length < 2) continue;
    const [from, to] = [state, target].map((values, end) => {
      const place = Float64Array.from(system.names.slice(0, n), (name) => entryOf(values, name) ?? Number.NaN);
      return nearestTurn(system.angles, place, samples.states.at(-end) as Float64Array);
    });
    // At a turn of one parameter, only the other can be held.
    for (const held of special?.of === problem.names[1] ? ([-2] as const) : ([-1, -2] as const)) {
      const found = connectionNear({ samples, from, to, parameters: z.subarray(n), toSaddleNode }, settings, held);
      if (!(found instanceof Failure) && isSaved(problem, found.point.solution, saved, z)) return found.point.solution;
      cause = found instanceof Failure ? found.cause : 'its samples lead to another orbit';
    }
  }
  throw notSolved(saved, cause);
}
