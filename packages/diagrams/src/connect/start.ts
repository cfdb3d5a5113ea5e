// The first orbit of `connect`: guesses by shooting or by descent, solved by collocation, and the best of those.
import { Failure } from '@bautin/continuation';
import { InputError } from '@bautin/equations';
import { type Connection, type CycleSettings, connectionNear } from '@bautin/orbits';
import { describeParameters, widthOf } from '@bautin/results';
import { cycleSettings } from '../kinds/cycles/records.ts';
import { sliceValue } from '../kinds/two-parameters.ts';
import type { Problem } from '../options/problem.ts';
import type { Computation } from '../planner/computation.ts';
import { connectionAgain, isConnection } from '../saved/connection-again.ts';
import { describePoint, type SavedPoint } from '../saved/saved-point.ts';
import { bestFirst, type Candidate, isPlain, swingsOf } from './choice.ts';
import { deformedShapes } from './deform.ts';
import { type Ends, endsNear, faultOfEnds, stateFrom, withTurns } from './ends.ts';
import { shootFrom } from './scan.ts';
import { aimOf } from './shot.ts';
import type { Guess } from './straddle.ts';

/** If there is no orbit at the model's value of the varied parameter, these parts of the way along its range are tried. */
const STATIONS: readonly number[] = [0, 1 / 3, 2 / 3, 1];
/** No more guesses than this are solved from. */
const MOST_GUESSES = 6;
/** The free parameter is measured against its own size, down to this part of that at the start, so that it can pass 0. */
const LEAST_SIZE = 0.2;
/** It is never this many times that size, so the range that says so limits no scale. */
const WIDEST = 1e9;

/** For a branch that begins at this value of the free parameter. */
function settingsAt(problem: Problem, value: number): CycleSettings {
  const [rough, range] = problem.ranges;
  const size = Math.max(Math.abs(value), widthOf(rough) / 2);
  return { ...cycleSettings(problem), ranges: [[-WIDEST * size, WIDEST * size, LEAST_SIZE * size], range] };
}

function solved(problem: Problem, { ends: { from, to }, times, states }: Guess): Connection | Failure {
  const n = problem.system.dimension;
  const samples = { times, states: states.map((z) => z.subarray(0, n)) };
  const guess = { samples, from: from.z, to: to.z, parameters: from.z.subarray(n) };
  const start = connectionNear(guess, settingsAt(problem, from.z[n]));
  return start instanceof Failure ? start : start.point.solution;
}

function endsAt({ system, options, ranges }: Problem, value: number): Ends {
  const { from = {}, to = from } = options;
  const [first, last] = [stateFrom(system, 'from', from), stateFrom(system, 'to', to)].map((z) => z.with(-1, value));
  const ends = endsNear(system, first, last, ranges);
  const fault = faultOfEnds(system, ends);
  if (fault) throw new InputError(fault);
  return ends;
}

type Found = Candidate & { readonly connection: Connection };

function candidateOf(connection: Connection, sizes: Float64Array): Found {
  const { mesh, u } = connection;
  const nodes = Array.from({ length: mesh.size / mesh.n }, (_, k) => u.subarray(k * mesh.n, (k + 1) * mesh.n));
  return { connection, swings: swingsOf(nodes, sizes), value: u.at(-2) as number };
}

/** The orbits between these ends, or else what was tried. Descent serves where shooting does not apply. */
function* orbitsBetween(problem: Problem, ends: Ends): Computation<Found[] | string> {
  const { system, names } = problem;
  const shots = aimOf(ends) && (yield* shootFrom(system, ends));
  const found: Found[] = [];
  let failure: Failure | undefined;
  for (const guess of (shots?.guesses ?? (yield* deformedShapes(system, ends))).slice(0, MOST_GUESSES)) {
    const connection = solved(problem, guess);
    if (connection instanceof Failure) failure ??= connection;
    else found.push(candidateOf(connection, ends.sizes));
    // Shots come in order, and their values are all but exact.
    if (shots && found.length > 0) break;
    yield;
  }
  if (found.length > 0) return found;
  if (!shots) return 'No step or hump could be deformed into one.';
  if (failure) {
    const where = describeParameters({ [names[0]]: shots.guesses[0].ends.from.z[system.dimension] });
    return `Shooting finds one at ${where}, but it could not be solved for, because ${failure.cause}.`;
  }
  const [low, high] = shots.searched.map((value) => Number(value.toPrecision(3)));
  return shots.isCutShort
    ? `Shooting ran out of work with ${names[0]} from ${low} to ${high}: the orbit may be too stiff, or the flow chaotic.`
    : `Shots with ${names[0]} from ${low} to ${high} all miss.`;
}

/** The best orbit at one value of the varied parameter, or else what was tried. */
function* searchAt(problem: Problem, ends: Ends): Computation<Connection | string> {
  const { system, names, warnings } = problem;
  const outcomes: (Found[] | string)[] = [];
  for (const each of withTurns(system, ends)) outcomes.push(yield* orbitsBetween(problem, each));
  const found = outcomes.flatMap((outcome) => (typeof outcome === 'string' ? [] : outcome));
  const [best] = bestFirst(found, ends.from.z[system.dimension]);
  if (!best) return outcomes[0] as string;
  if (!isPlain(best))
    warnings.add('The orbit swings to and fro more than a plain front or pulse does. No simpler one was found.');
  if (!aimOf(ends))
    warnings.add(
      `Both manifolds have two or more dimensions, so the orbit was found from a plain shape, and not by a search along ${names[0]}. There may be others.`,
    );
  return best.connection;
}

/** Nothing if the equilibria cannot be connected there. */
function otherEnds(problem: Problem, value: number): Ends | undefined {
  try {
    return endsAt(problem, value);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Throws an `InputError` if the ends allow no connection, or if none is found. */
export function* firstConnection(problem: Problem): Computation<Connection> {
  const [name, [low, high]] = [problem.names[1], problem.ranges[1]];
  const own = sliceValue(problem);
  const ends = endsAt(problem, own);
  const first = yield* searchAt(problem, ends);
  if (typeof first !== 'string') return first;
  const here = describeParameters({ [name]: own });
  const others = STATIONS.map((part) => (1 - part) * low + part * high).filter((value) => value !== own);
  for (const value of others.sort((a, b) => Math.abs(a - own) - Math.abs(b - own))) {
    const there = otherEnds(problem, value);
    const found = there && (yield* searchAt(problem, there));
    if (!found || typeof found === 'string') continue;
    problem.warnings.add(
      `No orbit was found at ${here}, so the start is at ${describeParameters({ [name]: value })}. ${first}`,
    );
    return found;
  }
  const what = ends.from === ends.to ? 'from the equilibrium back to itself' : 'between the two equilibria';
  throw new InputError(
    `No orbit ${what} was found at ${here}, nor at ${others.length} other values in its range. ${first} There may be none; or set ${name} and ${problem.names[0]} nearer to one.`,
  );
}

/** The orbit at a point of a saved connection, solved again. The problem's model is at that point. */
export function savedConnection(problem: Problem, saved: SavedPoint): Connection {
  const { system } = problem;
  if (!isConnection(saved) || saved.branch.kind === 'SNIC' || ['BT', 'NCH'].includes(saved.special?.type ?? ''))
    throw new InputError(`There is no orbit between saddles at ${describePoint(saved)} to start from.`);
  return connectionAgain(problem, saved, settingsAt(problem, system.start[system.dimension]));
}
