import { entryOf, type TotalName } from '@bautin/equations';
import type { Connection as ConnectingOrbit } from '@bautin/orbits';
import { type Connection, type Narrowed, type Range, type Result, widthOf } from '@bautin/results';
import { CONNECTION_KINDS } from '../kinds/loops/from-orbit.ts';
import { parametersOf } from '../naming.ts';
import type { ConnectOptions } from '../options/options.ts';
import type { Problem } from '../options/problem.ts';
import { assemble, resultOf } from '../planner/assemble.ts';
import { type Computation, offering, runToEnd } from '../planner/computation.ts';
import { Planner } from '../planner/planner.ts';
import { present } from '../present.ts';
import { problemFrom } from '../saved/at-point.ts';
import type { SavedPoint } from '../saved/saved-point.ts';
import { type ModelOrResult, type ResultOptions, type Source, sourceOf } from '../saved/source.ts';
import { firstConnection, savedConnection } from './start.ts';

/** The free parameter is shown with this part of its span to spare on either side. */
const MARGIN = 0.05;
/** A span below this part of its scale is that of a constant, with the error of the solver. */
const CONSTANT = 1e-6;

/** The range that a result gives for the free parameter. */
function spanOf({ branches, problem: { names, ranges } }: Planner): Range {
  const values = branches.flatMap(({ entries }) => entries.map(({ record }) => record.parameters[names[0]]));
  if (values.length === 0) return ranges[0];
  const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const scale = ranges[0][1] - ranges[0][0];
  const margin = MARGIN * (high - low > CONSTANT * scale ? high - low : scale);
  return [low - margin, high + margin];
}

function connectionSoFar(planner: Planner): Connection {
  const { problem, branches, stopped } = planner;
  const spanned: Problem = { ...problem, ranges: [spanOf(planner), problem.ranges[1]] };
  return present(resultOf('curves', spanned, assemble(branches)) as Connection, problem, stopped);
}

/** The search for the first orbit, which reports as a branch does. Nothing if it is stopped. */
function* searching(planner: Planner): Computation<ConnectingOrbit | undefined> {
  const { system } = planner.problem;
  const search = firstConnection(planner.problem);
  for (let next = search.next(); ; next = search.next()) {
    if (next.done) return next.value;
    if (!planner.report('search', parametersOf(system, system.start), 1)) return undefined;
    yield;
  }
}

/** At a saved point the free parameter may be 0 but for rounding, which is no scale for it. Its span in the result is one. */
function withSavedScale(problem: Problem, { result }: SavedPoint): Problem {
  const [own, varied] = problem.ranges;
  const saved = entryOf(result.param, problem.names[0]);
  const half = Math.max(widthOf(own), saved ? widthOf(saved) : 0) / 2;
  const middle = (own[0] + own[1]) / 2;
  return { ...problem, ranges: [[middle - half, middle + half], varied] };
}

function* connectionFrom(source: Source): Computation<Connection, () => Connection> {
  const { problem: given, point } = problemFrom(source, 'connect', (moved) => runToEnd(connectionFrom(moved)));
  const problem = point ? withSavedScale(given, point) : given;
  const planner = new Planner(problem, { kinds: CONNECTION_KINDS, rank: () => 0 });
  const soFar = (): Connection => connectionSoFar(planner);
  const origin = point ? savedConnection(problem, point) : yield* offering(searching(planner), soFar);
  if (origin) planner.offer({ kind: origin.family.turns ? 'HOM' : 'HET', origin });
  yield* offering(planner.run(), soFar);
  return soFar();
}

/** As `connect`. After each step it pauses, and offers a function that gives the branch so far. */
export function* connectInSteps(
  model: ModelOrResult,
  options: ConnectOptions & ResultOptions = {},
): Computation<Connection, () => Connection> {
  return yield* connectionFrom(sourceOf(model, options, 'connect'));
}

/**
 * A front or a pulse: the simplest orbit from one equilibrium to another, or to the same, whose value of the `free`
 * parameter is nearest to the model's. It is followed through the range of `param`. Throws an `InputError` for bad
 * options, and if no orbit is found. A saved result may stand for the model, and with `point` its orbit is the start.
 */
export function connect<V extends string, P extends string, C extends NoInfer<P | V> | TotalName, F extends NoInfer<P>>(
  model: ModelOrResult<V, P>,
  options: ConnectOptions<NoInfer<V>, NoInfer<P>, C, F> & ResultOptions,
): Narrowed<Connection<V, C | F>>;
export function connect(model: ModelOrResult, options: ConnectOptions & ResultOptions = {}): Result {
  return runToEnd(connectInSteps(model, options));
}
